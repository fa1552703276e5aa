import type { CostModel } from '../../cost/model.js';
import { AtomGraph, type AtomSet } from '../../query/coded/atom-graph.js';
import { columnCount, type TermCodes } from '../../query/coded/coded.js';
import type { GoalQuery } from '../problem/decompose.js';

/** Some of a goal's atoms, projected on the variables that the rest of the goal needs. */
export interface Subgoal {
  readonly set: AtomSet;
  readonly rows: number;
  readonly variables: number;
  readonly columns: number;
}

const MAX_KEPT_SUBGOALS = 2_048;

/** A goal query in the form that the search works on. */
export class Goal {
  readonly graph: AtomGraph;
  private readonly subgoals = new Map<AtomSet, Subgoal>();

  constructor(
    readonly query: GoalQuery,
    terms: TermCodes,
    private readonly model: CostModel,
  ) {
    this.graph = new AtomGraph(terms.encode(query));
  }

  subgoal(set: AtomSet): Subgoal {
    let subgoal = this.subgoals.get(set);
    if (!subgoal) {
      const query = this.graph.subquery(set);
      subgoal = { set, rows: this.model.rows(query), variables: query.flags.length, columns: columnCount(query) };
      if (this.subgoals.size === MAX_KEPT_SUBGOALS) this.subgoals.clear();
      this.subgoals.set(set, subgoal);
    }
    return subgoal;
  }
}
