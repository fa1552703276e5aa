import { membersOf } from '../../query/coded/atom-graph.js';
import { offerOfSubset } from '../given/offers.js';
import { NARROW_WIDTH, planGoal } from '../given/planning.js';
import { type Cost, estimatedBytesOf, type Recommendation } from '../outcome.js';
import type { Problem } from '../problem/problem.js';
import { isAsStored } from '../space/entry.js';
import { unitedState } from '../space/planned-uses.js';
import type { State } from '../space/state.js';
import { costOf } from './costs.js';

/** Every search costs the atoms after its time is up, so the join order of a larger goal is chosen nearly greedily. */
const MAX_ATOMS_OF_EVERY_ORDER = 5;
const GREEDY_WIDTH = 2;
const FIGURE = new Intl.NumberFormat('en', { maximumSignificantDigits: 4 });

/** Whether each goal is a view of the state just as it is. */
export function keepsGoalsWhole(state: State): boolean {
  return state
    .entries()
    .every(({ view, uses }) =>
      uses.every(({ goal, subgoal }) => subgoal.set === goal.graph.all && isAsStored(view, subgoal)),
    );
}

/** The other extreme: a view for each atom, joined on every run. */
export function costOfAtoms({ goals, model }: Problem): Cost {
  const uses = goals.flatMap((goal) => {
    const offers = membersOf(goal.graph.all).map((atom) => offerOfSubset(goal, 1 << atom, 0, model));
    return planGoal(goal, offers, model, offers.length <= MAX_ATOMS_OF_EVERY_ORDER ? NARROW_WIDTH : GREEDY_WIDTH) ?? [];
  });
  return costOf(unitedState(uses, model));
}

function figure(value: number): string {
  return value < 1e12 ? FIGURE.format(value) : value.toExponential(2);
}

function inParts({ total, storage, evaluation, maintenance }: Cost): string {
  return `${figure(total)} (storage ${figure(storage)}, evaluation ${figure(evaluation)}, maintenance ${figure(maintenance)})`;
}

/** Says so, and why, if the advice is to materialize each query as it is. */
export function adviceOf({ cost, costOfAtomsInstead: atoms, lowerBound, views }: Recommendation): string | undefined {
  if (!atoms || views.length === 0) return undefined;
  const bytes = Math.ceil(estimatedBytesOf(views));
  const alternative = views.some((view) => view.atoms.length > 1)
    ? `A view for each triple pattern, joined on every run, would cost ${inParts(atoms)}.`
    : 'No query has a join, so there is no smaller part to share.';
  return [
    `Materialize each query as it is: the results take an estimated ${figure(bytes)} bytes, and cost ${inParts(cost)}.`,
    alternative,
    lowerBound === undefined
      ? 'This search gives no lower bound, so cheaper views may exist that it did not reach.'
      : `No way of splitting and sharing that the search considered costs less than ${figure(lowerBound)}.`,
  ].join(' ');
}
