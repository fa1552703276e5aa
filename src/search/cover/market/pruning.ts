import type { AlonePlans } from '../candidates/alone.js';
import type { Options } from '../candidates/options.js';
import { roomForSplits, type Splits } from '../candidates/subsets.js';

/*
 * Drops what no optimal choice needs, so the optimum over the rest is the optimum over all. The argument is always the
 * same: a plan, or a part of one, can give way to one that pays for its views in full, which takes nothing from others.
 * `savings` holds, for each read, the most that it can save its goal were the view free. A read is dropped by a 0.
 */

const KEPT = roomForSplits();

/** Drops the reads of each view that cannot save as much as its price. */
export function dropViewsThatCannotPay({ reads }: Options, savings: Float64Array, prices: Float64Array): void {
  const views = reads.view.values;
  const unpaid = prices.slice();
  for (let read = 0; read < views.length; read++) unpaid[views[read]] -= savings[read];
  for (let read = 0; read < views.length; read++) if (unpaid[views[read]] >= 0) savings[read] = 0;
}

/** Keeps the splits, and those of a goal's `reads`, that are in some plan which costs less than `toBeat` if views are free. */
export function keepPromisingSteps(
  options: Options,
  reads: Int32Array,
  savings: Float64Array,
  splits: Splits,
  { cost: alone }: AlonePlans,
  toBeat: number,
): Splits {
  const [subsets, costs] = [options.reads.subset.values, options.reads.cost.values];
  const root = alone.length - 1;
  const inside = alone.slice();
  for (const read of reads) if (savings[read] > 0) inside[subsets[read]] = Math.min(inside[subsets[read]], costs[read]);
  for (let whole = 0, split = 0; whole <= root; whole++) {
    for (; split < splits.end[whole]; split++) {
      const joined = splits.cost[split] + inside[splits.left[split]] + inside[splits.right[split]];
      if (joined < inside[whole]) inside[whole] = joined;
    }
  }

  // What a subset's plan must cost less than, for the plan around it to be worth taking.
  const ceiling = new Float64Array(alone.length);
  ceiling[root] = toBeat;
  const end = new Int32Array(alone.length);
  let first = KEPT.cost.length;
  for (let whole = root; whole >= 0; whole--) {
    const limit = Math.min(ceiling[whole], alone[whole]);
    ceiling[whole] = limit;
    end[whole] = first;
    if (inside[whole] >= limit || whole === 0) continue;
    for (let split = splits.end[whole - 1]; split < splits.end[whole]; split++) {
      const left = splits.left[split];
      const right = splits.right[split];
      const cost = splits.cost[split];
      if (cost + inside[left] + inside[right] >= limit) continue;
      KEPT.left[--first] = left;
      KEPT.right[first] = right;
      KEPT.cost[first] = cost;
      if (limit - cost - inside[right] > ceiling[left]) ceiling[left] = limit - cost - inside[right];
      if (limit - cost - inside[left] > ceiling[right]) ceiling[right] = limit - cost - inside[left];
    }
  }
  for (const read of reads) if (savings[read] > 0) savings[read] = Math.max(0, ceiling[subsets[read]] - costs[read]);
  return {
    end: end.map((at) => at - first),
    left: KEPT.left.slice(first),
    right: KEPT.right.slice(first),
    cost: KEPT.cost.slice(first),
  };
}
