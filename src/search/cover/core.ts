import type { Decisions } from './auction.js';
import { Column } from './columns.js';
import type { Market } from './market.js';
import type { Plan } from './planner.js';

/** The small part of a market that is in play at given amounts. Its rounds take a fraction of the time, but bound nothing. */
export interface Core extends Market {
  /** For each of its shares, the whole market's. */
  readonly outerShare: Int32Array;
  /** For each share of the whole market, the core's, or -1. */
  readonly innerShare: Int32Array;
}

/** The core holds the shares of the `kept` plans in any case. */
export function coreOf(
  market: Market,
  amounts: Float64Array,
  readsPerGoal: number,
  kept: readonly Plan[],
  checkpoint: () => void,
): Core {
  const narrowed = market.planners.map((planner) => {
    checkpoint();
    return planner.narrowed(amounts, readsPerGoal);
  });
  const innerShare = new Int32Array(amounts.length).fill(-1);
  for (const { reads } of narrowed) for (const share of reads.share) innerShare[share] = 0;
  for (const { shares } of [...kept, ...narrowed.flatMap(({ wholePlans }) => wholePlans)]) {
    for (const share of shares) innerShare[share] = 0;
  }

  const prices = new Column(Float64Array);
  const [firstShare, viewOfShare, outerShare] = [0, 1, 2].map(() => new Column(Int32Array));
  for (let share = 0, view = -1; share < innerShare.length; share++) {
    if (innerShare[share] < 0) continue;
    if (market.viewOfShare[share] !== view) {
      view = market.viewOfShare[share];
      firstShare.push(outerShare.length);
      prices.push(market.prices[view]);
    }
    innerShare[share] = outerShare.length;
    outerShare.push(share);
    viewOfShare.push(prices.length - 1);
  }
  firstShare.push(outerShare.length);
  return {
    planners: narrowed.map((planner) => planner.renumbered(innerShare)),
    prices: prices.values,
    firstShare: firstShare.values,
    viewOfShare: viewOfShare.values,
    goalOfShare: outerShare.values.map((share) => market.goalOfShare[share]),
    outerShare: outerShare.values,
    innerShare,
  };
}

/** A view of the whole market that the relaxation uses only in part, and the part of its price that is in doubt. */
export interface Contested {
  readonly view: number;
  readonly stake: number;
}

/** For each view, the part of so many rounds in which its most used share was among those `paid`. */
export function usageOf({ prices, viewOfShare }: Market, paid: readonly number[], rounds: number): Float64Array {
  const ofShare = new Float64Array(viewOfShare.length);
  const usage = new Float64Array(prices.length);
  for (const share of paid) {
    ofShare[share] += 1 / rounds;
    usage[viewOfShare[share]] = Math.max(usage[viewOfShare[share]], ofShare[share]);
  }
  return usage;
}

export function mostContested(
  core: Core,
  market: Market,
  usage: Float64Array,
  decisions: Decisions,
): Contested | undefined {
  let most: Contested | undefined;
  core.prices.forEach((price, view) => {
    const stake = price * Math.min(usage[view], 1 - usage[view]);
    const outer = market.viewOfShare[core.outerShare[core.firstShare[view]]];
    if (stake > (most?.stake ?? 0) && !decisions.has(outer)) most = { view: outer, stake };
  });
  return most;
}
