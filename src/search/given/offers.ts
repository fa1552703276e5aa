import type { CostModel } from '../../cost/model.js';
import { type AtomSet, membersOf } from '../../query/coded/atom-graph.js';
import { IN_HEAD } from '../../query/coded/coded.js';
import { Subsets } from '../cover/candidates/subsets.js';
import type { StopCondition } from '../settings.js';
import { readCost } from '../space/entry.js';
import type { Goal } from '../space/goal.js';
import { makeView, type Piece, type View } from '../space/view.js';
import { type Match, matchView } from './matching.js';

/** A read that a goal's plan may take. */
export interface Offer extends Omit<Match, 'atoms'> {
  /** Of the read, times the goal's weight, and of the view if it has yet to be made. */
  readonly cost: number;
  piece(): Piece;
}

/** The reads of views that exist anyway. The `uncounted` have lost their duplicates, which some goals need. */
export function offersOfViews(
  views: readonly View[],
  goal: Goal,
  model: CostModel,
  uncounted?: ReadonlySet<View>,
): Offer[] {
  return views.flatMap((view) =>
    matchView(view, goal)
      .filter(({ sealed }) => sealed === 0 || !goal.query.bag || !uncounted?.has(view))
      .map(({ atoms, set, sealed }) => ({
        set,
        sealed,
        cost: goal.query.weight * readCost(view, goal.subgoal(set), model),
        piece: () => ({ view, atoms }),
      })),
  );
}

/** A new view of just these atoms. */
export function offerOfSubset(goal: Goal, set: AtomSet, cost: number, model: CostModel): Offer {
  const { graph } = goal;
  const seal = (sealed: AtomSet, holders: AtomSet, variable: number): AtomSet =>
    (holders & ~set) !== 0 || graph.query.flags[variable] & IN_HEAD ? sealed : sealed | holders;
  const piece = (): Piece => makeView(graph.subquery(set), model, membersOf(set));
  return { set, sealed: graph.holders.reduce(seal, 0), cost, piece };
}

/** A new view, at its full price, for each subset that COVER would consider. */
export function offersOfNewViews(goal: Goal, model: CostModel, stopConditions: readonly StopCondition[]): Offer[] {
  const { sets, rows, price } = new Subsets(goal, model, stopConditions);
  const costOf = (at: number): number => price[at] + goal.query.weight * model.read(rows[at], rows[at], true);
  return [...sets].map((set, at) => offerOfSubset(goal, set, costOf(at), model)).filter(({ cost }) => cost < Infinity);
}
