import { offerOfSubset, offersOfViews } from '../given/offers.js';
import { planGoal } from '../given/planning.js';
import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import { unitedState } from './ledger.js';
import type { Options } from './options.js';
import { entriesByGoal } from './states.js';

/** Partial plans kept for each number of atoms. */
const WIDTH = 30;

/**
 * Each goal planned again with reads that may overlap, over the other goals' views for free and new ones at their price.
 * Every goal counts on the others to stay as they are, so the result is a store of plans rather than a good state.
 */
export function withOverlappingReads(state: State, options: Options, { goals, model, checkpoint }: StateSpace): State {
  const entries = state.entries();
  const uses = entriesByGoal(state, goals, model).flatMap((plan, at) => {
    checkpoint();
    const { goal, sets, rows, price } = options.subsets[at];
    const others = entries.filter((entry) => entry.uses.some((use) => use.goal !== goal)).map(({ view }) => view);
    const now = plan.reduce((sum, { view, cost, evaluation }) => sum + (others.includes(view) ? evaluation : cost), 0);
    const ofNewViews = [...sets].map((set, subset) => {
      const read = goal.query.weight * model.read(rows[subset], rows[subset], true);
      return offerOfSubset(goal, set, price[subset] + read, model);
    });
    const offers = [...offersOfViews(others, goal, model), ...ofNewViews].filter(({ cost }) => cost < now);
    return planGoal(goal, offers, model, WIDTH) ?? plan.map(({ view, uses: [use] }) => ({ view, use }));
  });
  return unitedState(uses, model);
}
