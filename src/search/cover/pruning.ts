import type { View } from '../space/view.js';
import type { AlonePlans } from './alone.js';
import type { GoalOptions, ReadOption } from './options.js';
import type { Splits } from './subsets.js';

/*
 * Drops what no optimal choice needs, so the optimum over the rest is the optimum over all. The argument is always the
 * same: a plan, or a part of one, can give way to the goal's plan alone, which takes nothing from any other goal.
 */

/** A read with the most that it can save its goal, were the view free. */
export interface UsefulRead {
  readonly option: ReadOption;
  readonly saving: number;
}

export interface UsefulSplit {
  readonly whole: number;
  readonly left: number;
  readonly right: number;
  readonly cost: number;
}

export function readsThatSave(reads: readonly ReadOption[], alone: AlonePlans): UsefulRead[] {
  const useful: UsefulRead[] = [];
  const whole = alone.cost[alone.cost.length - 1];
  for (const option of reads) {
    const saving = Math.min(whole, alone.cost[option.subset]) - option.cost;
    if (saving > 0) useful.push({ option, saving });
  }
  return useful;
}

/** Keeps the reads of the views that could save more than their price, and of those that a whole plan uses. */
export function readsOfViewsThatPay(
  all: readonly GoalOptions[],
  reads: readonly (readonly UsefulRead[])[],
  priceOf: (view: View) => number,
): UsefulRead[][] {
  const savings = new Map<View, number>();
  for (const { wholePlans } of all)
    for (const { uses } of wholePlans) for (const { view } of uses) savings.set(view, Infinity);
  for (const ofGoal of reads) {
    for (const { option, saving } of ofGoal) savings.set(option.view, (savings.get(option.view) ?? 0) + saving);
  }
  return reads.map((ofGoal) => ofGoal.filter(({ option: { view } }) => (savings.get(view) ?? 0) > priceOf(view)));
}

/** The reads and splits that are part of some plan which, with free views, beats the goal's plan alone. */
export function promisingSteps(
  reads: readonly UsefulRead[],
  splits: Splits,
  { cost: alone }: AlonePlans,
): { reads: UsefulRead[]; splits: UsefulSplit[] } {
  const root = alone.length - 1;
  const inside = alone.slice();
  for (const { option } of reads) inside[option.subset] = Math.min(inside[option.subset], option.cost);
  for (let whole = 0, split = 0; whole <= root; whole++) {
    for (; split < splits.end[whole]; split++) {
      const joined = splits.cost[split] + inside[splits.left[split]] + inside[splits.right[split]];
      if (joined < inside[whole]) inside[whole] = joined;
    }
  }

  // What a subset's plan must cost less than, for the plan around it to be worth taking.
  const ceiling = new Float64Array(alone.length);
  ceiling[root] = alone[root];
  const kept: UsefulSplit[] = [];
  for (let whole = root; whole > 0; whole--) {
    ceiling[whole] = Math.min(ceiling[whole], alone[whole]);
    if (inside[whole] >= ceiling[whole]) continue;
    for (let split = splits.end[whole - 1]; split < splits.end[whole]; split++) {
      const left = splits.left[split];
      const right = splits.right[split];
      const cost = splits.cost[split];
      if (cost + inside[left] + inside[right] >= ceiling[whole]) continue;
      kept.push({ whole, left, right, cost });
      ceiling[left] = Math.max(ceiling[left], ceiling[whole] - cost - inside[right]);
      ceiling[right] = Math.max(ceiling[right], ceiling[whole] - cost - inside[left]);
    }
  }
  return {
    reads: reads
      .map(({ option }) => ({ option, saving: Math.min(ceiling[option.subset], alone[option.subset]) - option.cost }))
      .filter(({ saving }) => saving > 0),
    splits: kept.reverse(),
  };
}
