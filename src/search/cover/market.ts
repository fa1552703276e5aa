import type { StateSpace } from '../space/state-space.js';
import type { View } from '../space/view.js';
import { planAlone } from './alone.js';
import type { GoalOptions, Payer } from './options.js';
import { Planner, packSplits } from './planner.js';
import { promisingSteps, readsOfViewsThatPay, readsThatSave } from './pruning.js';

/**
 * Reads of one view by one goal that exclude each other, because their subsets overlap. A plan pays a share at most once,
 * so a goal that reads a view twice does so through two shares, which together never exceed the view's price.
 */
export interface Share {
  readonly goal: number;
  readonly payers: Payer[];
  readonly sets: number[];
  /** The most that the view can save the goal through this share. */
  saving: number;
  index: number;
}

/** The choice of views as a problem of prices: what the goals could share, and how each plans at given prices. */
export interface Market {
  readonly planners: readonly Planner[];
  readonly views: readonly View[];
  readonly prices: Float64Array;
  /** The shares of view `n` lie from `firstShare[n]` to `firstShare[n + 1]`. */
  readonly firstShare: Int32Array;
  readonly shares: readonly Share[];
  readonly viewOfShare: Int32Array;
}

/** `bytePrice` is added to the price of every byte stored. */
export function openMarket(all: readonly GoalOptions[], space: StateSpace, bytePrice: number): Market {
  const priceOf = (view: View): number => view.storage + view.maintenance + bytePrice * view.bytes;
  const alone = all.map(({ subsets }) => {
    space.checkpoint();
    return planAlone(subsets, subsets.splits(), space.model, bytePrice);
  });
  const saving = all.map(({ reads }, goal) => readsThatSave(reads, alone[goal]));
  const steps = readsOfViewsThatPay(all, saving, priceOf).map((reads, goal) => {
    space.checkpoint();
    const promising = promisingSteps(reads, all[goal].subsets.splits(), alone[goal]);
    return { reads: promising.reads, splits: packSplits(promising.splits) };
  });
  const reads = readsOfViewsThatPay(
    all,
    steps.map((step) => step.reads),
    priceOf,
  );

  const byView = new Map<View, Share[]>();
  const shareFor = (goal: number, payer: Payer, set: number, saving: number): Share => {
    const shares = byView.get(payer.view) ?? [];
    let at = shares.length;
    while (shares[at - 1]?.goal === goal) at--;
    let share = shares.slice(at).find(({ sets }) => sets.every((other) => other & set));
    if (!share) {
      share = { goal, payers: [], sets: [], saving: 0, index: 0 };
      shares.push(share);
      byView.set(payer.view, shares);
    }
    share.payers.push(payer);
    share.sets.push(set);
    share.saving = Math.max(share.saving, saving);
    return share;
  };
  const paid = all.map(({ subsets, wholePlans }, goal) => {
    space.checkpoint();
    const [whole, wholeCost] = [subsets.goal.graph.all, alone[goal].cost[subsets.sets.length - 1]];
    return {
      byRead: reads[goal].map(({ option, saving }) => shareFor(goal, option, subsets.sets[option.subset], saving)),
      byPlan: wholePlans.map(({ uses, cost }) => uses.map((use) => shareFor(goal, use, whole, wholeCost - cost))),
    };
  });

  const views = [...byView.keys()];
  const shares = [...byView.values()].flat();
  const firstShare = new Int32Array(views.length + 1);
  const viewOfShare = new Int32Array(shares.length);
  [...byView.values()].forEach(({ length }, view) => {
    firstShare[view + 1] = firstShare[view] + length;
    viewOfShare.fill(view, firstShare[view], firstShare[view + 1]);
  });
  for (const [index, share] of shares.entries()) share.index = index;
  const planners = all.map(
    (options, goal) =>
      new Planner(
        options,
        alone[goal],
        steps[goal].splits,
        reads[goal].map(({ option }) => option),
        Int32Array.from(paid[goal].byRead, ({ index }) => index),
        paid[goal].byPlan.map((ofPlan) => [...new Set(ofPlan.map(({ index }) => index))]),
      ),
  );
  return { planners, views, prices: Float64Array.from(views, priceOf), firstShare, shares, viewOfShare };
}
