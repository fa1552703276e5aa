import type { AlonePlans } from './alone.js';
import type { GoalOptions, ReadOption, WholePlan } from './options.js';
import type { UsefulSplit } from './pruning.js';

/** A goal's rewriting. Subsets that it neither reads nor joins take their plan alone. */
export interface Plan {
  /** Evaluation, and the price of the views that are the goal's alone. */
  readonly cost: number;
  /** The shares of the views that it may have in common with other plans. */
  readonly shares: readonly number[];
  readonly reads: readonly ReadOption[];
  readonly joins: readonly (readonly [left: number, right: number])[];
  readonly aloneSubsets: readonly number[];
  readonly whole?: WholePlan;
}

/** Splits in columns, in the order of the subsets that they make. */
export interface PackedSplits {
  readonly whole: Uint16Array;
  readonly left: Uint16Array;
  readonly right: Uint16Array;
  readonly cost: Float64Array;
}

export function packSplits(splits: readonly UsefulSplit[]): PackedSplits {
  const [whole, left, right] = [0, 1, 2].map(() => new Uint16Array(splits.length));
  const cost = new Float64Array(splits.length);
  splits.forEach((split, index) => {
    whole[index] = split.whole;
    left[index] = split.left;
    right[index] = split.right;
    cost[index] = split.cost;
  });
  return { whole, left, right, cost };
}

/** A read's index, `~n` for split `n`, or this for the plan alone. */
const ALONE = 0x3fffffff;
const MAX_SUBSETS = 2_048;
const COSTS = new Float64Array(MAX_SUBSETS);
const CHOICES = new Int32Array(MAX_SUBSETS);

/** Step 2 of COVER: a goal's cheapest plan at given prices, by dynamic programming over its subsets. */
export class Planner {
  private readonly readSubset: Uint16Array;
  private readonly readCost: Float64Array;
  /** Every share that a plan of this goal may pay. */
  readonly shares: readonly number[];

  constructor(
    readonly options: GoalOptions,
    readonly alone: AlonePlans,
    private readonly splits: PackedSplits,
    private readonly reads: readonly ReadOption[],
    private readonly readShare: Int32Array,
    /** For each whole plan, the share of each of its views, once. */
    private readonly wholeShares: readonly (readonly number[])[],
  ) {
    this.readSubset = Uint16Array.from(reads, ({ subset }) => subset);
    this.readCost = Float64Array.from(reads, ({ cost }) => cost);
    this.shares = [...new Set([...readShare, ...wholeShares.flat()])];
  }

  /** `prices` has one for each share. */
  plan(prices: Float64Array): Plan {
    const { readSubset, readCost, readShare } = this;
    const { whole, left, right, cost } = this.splits;
    const root = this.alone.cost.length - 1;
    COSTS.set(this.alone.cost);
    CHOICES.fill(ALONE, 0, root + 1);
    for (let read = 0; read < readCost.length; read++) {
      const paid = readCost[read] + prices[readShare[read]];
      if (paid < COSTS[readSubset[read]]) {
        COSTS[readSubset[read]] = paid;
        CHOICES[readSubset[read]] = read;
      }
    }
    for (let split = 0; split < cost.length; split++) {
      const joined = cost[split] + COSTS[left[split]] + COSTS[right[split]];
      if (joined < COSTS[whole[split]]) {
        COSTS[whole[split]] = joined;
        CHOICES[whole[split]] = ~split;
      }
    }

    let [least, chosen] = [COSTS[root], -1];
    this.wholeShares.forEach((shares, index) => {
      const paid = shares.reduce((sum, share) => sum + prices[share], this.options.wholePlans[index].cost);
      if (paid < least) [least, chosen] = [paid, index];
    });
    return chosen < 0 ? this.unfold(root) : this.wholePlan(chosen);
  }

  wholePlan(index: number): Plan {
    const whole = this.options.wholePlans[index];
    return { cost: whole.cost, shares: this.wholeShares[index], reads: [], joins: [], aloneSubsets: [], whole };
  }

  private unfold(root: number): Plan {
    const shares: number[] = [];
    const reads: ReadOption[] = [];
    const joins: [number, number][] = [];
    const aloneSubsets: number[] = [];
    let cost = 0;
    const pending = [root];
    for (const subset of pending) {
      const choice = CHOICES[subset];
      if (choice === ALONE) {
        cost += this.alone.cost[subset];
        aloneSubsets.push(subset);
      } else if (choice >= 0) {
        cost += this.readCost[choice];
        shares.push(this.readShare[choice]);
        reads.push(this.reads[choice]);
      } else {
        cost += this.splits.cost[~choice];
        joins.push([this.splits.left[~choice], this.splits.right[~choice]]);
        pending.push(this.splits.left[~choice], this.splits.right[~choice]);
      }
    }
    return { cost, shares, reads, joins, aloneSubsets, whole: undefined };
  }
}
