import type { Variable } from '../../query/conjunctive.js';
import type { Budget } from '../budget.js';
import type { Relation } from '../rows/relation.js';
import type { Seeds } from './seeds.js';

/** A compiled step of a plan. It keeps no rows from one run to the next. */
export interface Operator {
  /** Names the columns of the result. None stands twice, and none is a parameter. */
  readonly variables: readonly Variable[];
  /** Rows that are compatible with each of the seeds come with their exact weights. Others may come or not. */
  run(budget: Budget, seeds?: Seeds): Relation;
}
