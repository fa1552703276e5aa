import type { AlonePlans } from '../candidates/alone.js';
import type { WholePlan } from '../candidates/options.js';
import { MAX_SETS, type Splits } from '../candidates/subsets.js';

/** A goal's rewriting. Subsets that it neither reads nor joins take their plan alone. */
export interface Plan {
  /** Evaluation, and the price of the views that are the goal's alone. */
  readonly cost: number;
  /** The shares of the views that it may have in common with other plans. */
  readonly shares: readonly number[];
  readonly reads: readonly number[];
  readonly joins: readonly (readonly [left: number, right: number])[];
  readonly aloneSubsets: readonly number[];
  readonly whole: WholePlan | undefined;
}

/** A goal's reads in columns. `id` is the index among all options. */
export interface PackedReads {
  readonly id: Int32Array;
  readonly subset: Uint16Array;
  readonly cost: Float64Array;
  readonly share: Int32Array;
}

/** A choice is a read's index, `~n` for split `n`, or this for the plan alone. */
const ALONE = 0x3fffffff;
const CHOICES = new Int32Array(MAX_SETS);
const LEAST = new Float64Array(MAX_SETS);

/** Step 3 of COVER: a goal's cheapest plan at given prices, one for each share, by dynamic programming over subsets. */
export class Planner {
  constructor(
    readonly alone: AlonePlans,
    readonly splits: Splits,
    readonly reads: PackedReads,
    readonly wholePlans: readonly Plan[],
  ) {}

  /** Leaves the least cost of each subset in `least`. */
  plan(prices: Float64Array, least: Float64Array = LEAST): Plan {
    const { subset, cost: readCost, share } = this.reads;
    const { end, left, right, cost } = this.splits;
    least.set(this.alone.cost);
    CHOICES.fill(ALONE, 0, end.length);
    for (let read = 0; read < share.length; read++) {
      const paid = readCost[read] + prices[share[read]];
      if (paid < least[subset[read]]) {
        least[subset[read]] = paid;
        CHOICES[subset[read]] = read;
      }
    }
    for (let whole = 0, split = 0; whole < end.length; whole++) {
      let best = least[whole];
      for (const last = end[whole]; split < last; split++) {
        const joined = cost[split] + least[left[split]] + least[right[split]];
        if (joined < best) {
          best = joined;
          CHOICES[whole] = ~split;
        }
      }
      least[whole] = best;
    }
    return this.wholePlans.reduce(
      (best, plan) => (costAt(plan, prices) < costAt(best, prices) ? plan : best),
      this.unfold(),
    );
  }

  private unfold(): Plan {
    const shares: number[] = [];
    const reads: number[] = [];
    const joins: [number, number][] = [];
    const aloneSubsets: number[] = [];
    let cost = 0;
    const pending = [this.splits.end.length - 1];
    for (const subset of pending) {
      const choice = CHOICES[subset];
      if (choice === ALONE) {
        cost += this.alone.cost[subset];
        aloneSubsets.push(subset);
      } else if (choice >= 0) {
        cost += this.reads.cost[choice];
        shares.push(this.reads.share[choice]);
        reads.push(this.reads.id[choice]);
      } else {
        cost += this.splits.cost[~choice];
        joins.push([this.splits.left[~choice], this.splits.right[~choice]]);
        pending.push(this.splits.left[~choice], this.splits.right[~choice]);
      }
    }
    return { cost, shares, reads, joins, aloneSubsets, whole: undefined };
  }
}

export function costAt({ cost, shares }: Plan, prices: Float64Array): number {
  let paid = cost;
  for (const share of shares) paid += prices[share];
  return paid;
}
