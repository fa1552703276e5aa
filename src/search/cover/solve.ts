import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import type { Market } from './market.js';
import type { Plan } from './planner.js';
import { Relaxation } from './relaxation.js';
import { Selection } from './selection.js';
import { stateOf } from './states.js';

/** COVER stops once its cost is within this part of its bound. */
export const TOLERANCE = 1e-4;

const ROUNDS_PER_SELECTION = 10;
const ROUNDS_PER_EXCHANGE = 50;

/** Costs and bounds are the market's, so they include its price on bytes. */
export interface SolveListener {
  /** Each state is cheaper than the one before. */
  onState(state: State): void;
  onBound(bound: number): void;
}

/** Steps 3 and 4 in turn, until cost and bound meet or the bound has stopped rising. `start` is the plans to beat. */
export function solveMarket(market: Market, space: StateSpace, listener: SolveListener, start?: readonly Plan[]): void {
  const relaxation = new Relaxation(market);
  const recentViews = new Set<number>();
  let best: Selection | undefined;
  let bestCost = Infinity;
  const consider = (selection: Selection): void => {
    const { cost } = selection;
    if (cost >= bestCost) return;
    [best, bestCost] = [selection, cost];
    listener.onState(stateOf(selection.plans, market.planners, space.model));
  };
  const improve = (selection: Selection): void => {
    if (!selection.exchange(recentViews)) return;
    selection.settle();
    consider(selection);
  };

  try {
    for (let round = 0; !relaxation.isSettled; round++) {
      const plans = relaxation.round(space.checkpoint);
      listener.onBound(relaxation.bound);
      if (start && round === 0) consider(new Selection(market, start, space.checkpoint));
      for (const { shares } of plans) for (const share of shares) recentViews.add(market.viewOfShare[share]);
      if (round % ROUNDS_PER_SELECTION === 0) {
        const selection = new Selection(market, plans, space.checkpoint);
        selection.settle();
        consider(selection);
        if (round % ROUNDS_PER_EXCHANGE === ROUNDS_PER_EXCHANGE - ROUNDS_PER_SELECTION) {
          if (best && best !== selection) improve(best);
          improve(selection);
        }
        recentViews.clear();
      }
      if (bestCost - relaxation.bound <= TOLERANCE * bestCost) return;
      relaxation.step(bestCost);
    }
  } finally {
    relaxation.remember();
  }
}
