import type { Variable } from '../../query/conjunctive.js';
import type { Budget } from '../budget.js';
import type { Relation } from '../relation.js';

/** A compiled step of a plan. It keeps no rows from one run to the next. */
export interface Operator {
  /** Names the columns of the result. None stands twice. */
  readonly variables: readonly Variable[];
  run(budget: Budget): Relation;
}

/** What the rest of a plan needs of a step. */
export interface Demand {
  /** The step gives those of them that it binds, and no others. */
  readonly variables: ReadonlySet<Variable>;
  /** False where duplicates cannot show. The step then gives no weights. */
  readonly weighted: boolean;
}
