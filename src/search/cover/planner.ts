import type { AlonePlans } from './alone.js';
import type { WholePlan } from './options.js';
import { type PackedSplits, SplitPacker } from './packed-splits.js';
import { MAX_SETS } from './subsets.js';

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
/** The least cost of each subset, and of the rest of a plan around it. */
const INSIDE = new Float64Array(MAX_SETS);
const OUTSIDE = new Float64Array(MAX_SETS);
const AS_LEAF = new Float64Array(MAX_SETS);

/** Step 2 of COVER: a goal's cheapest plan at given prices, one for each share, by dynamic programming over subsets. */
export class Planner {
  private readonly root: number;

  constructor(
    private readonly sets: Int32Array,
    readonly alone: AlonePlans,
    private readonly splits: PackedSplits,
    readonly reads: PackedReads,
    readonly wholePlans: readonly Plan[],
  ) {
    this.root = sets.length - 1;
  }

  plan(prices: Float64Array): Plan {
    const { subset, cost: readCost, share } = this.reads;
    const { whole, left, right, cost } = this.splits;
    INSIDE.set(this.alone.cost);
    CHOICES.fill(ALONE, 0, this.root + 1);
    for (let read = 0; read < share.length; read++) {
      const paid = readCost[read] + prices[share[read]];
      if (paid < INSIDE[subset[read]]) {
        INSIDE[subset[read]] = paid;
        CHOICES[subset[read]] = read;
      }
    }
    for (let split = 0; split < cost.length; split++) {
      const joined = cost[split] + INSIDE[left[split]] + INSIDE[right[split]];
      if (joined < INSIDE[whole[split]]) {
        INSIDE[whole[split]] = joined;
        CHOICES[whole[split]] = ~split;
      }
    }
    return this.wholePlans.reduce(
      (best, plan) => (costAt(plan, prices) < costAt(best, prices) ? plan : best),
      this.unfold(),
    );
  }

  /** As `plan`, and raises each share's entry in `bids` to the amount at which the goal would just as soon do without. */
  bid(prices: Float64Array, bids: Float64Array): Plan {
    const plan = this.plan(prices);
    const least = costAt(plan, prices);
    const { sets, root } = this;
    const { subset, cost, share } = this.reads;
    this.fillOutside();
    for (let at = 0; at <= root; at++) AS_LEAF[at] = OUTSIDE[at] + this.alone.cost[at];
    const taken: number[] = [];
    for (let read = 0; read < share.length; read++) {
      const withRead = OUTSIDE[subset[read]] + cost[read];
      if (least - withRead > bids[share[read]]) bids[share[read]] = least - withRead;
      if (CHOICES[subset[read]] === read && !plan.whole && plan.shares.includes(share[read])) taken.push(read);
      else if (withRead + prices[share[read]] < AS_LEAF[subset[read]])
        AS_LEAF[subset[read]] = withRead + prices[share[read]];
    }
    let otherWhole = Infinity;
    for (const other of this.wholePlans) {
      const paid = costAt(other, prices);
      if (other !== plan) otherWhole = Math.min(otherWhole, paid);
      const gain = other === plan ? (INSIDE[root] - least) / other.shares.length : least - paid;
      for (const at of other.shares) bids[at] = Math.max(bids[at], prices[at] + gain);
    }
    for (const read of taken) {
      // Any plan without this read has another leaf that holds its first atom.
      const atom = sets[subset[read]] & -sets[subset[read]];
      let without = otherWhole;
      for (let at = 0; at <= root; at++) if (sets[at] & atom && AS_LEAF[at] < without) without = AS_LEAF[at];
      bids[share[read]] = prices[share[read]] + without - least;
    }
    return plan;
  }

  /** The planner with only about `count` reads: those that come closest to being in the best plan. */
  narrowed(prices: Float64Array, count: number): Planner {
    const { id, subset, cost, share } = this.reads;
    if (id.length <= count) return this;
    this.plan(prices);
    this.fillOutside();
    const through = cost.map((ofRead, read) => OUTSIDE[subset[read]] + ofRead + prices[share[read]]);
    const limit = through.toSorted()[count] * (1 + 1e-9);
    const isKept = (_: number, read: number): boolean => through[read] <= limit;
    const kept = new SplitPacker();
    const { whole, left, right, cost: joinCost } = this.splits;
    for (let at = whole.length - 1; at >= 0; at--) {
      if (OUTSIDE[whole[at]] + joinCost[at] + INSIDE[left[at]] + INSIDE[right[at]] <= limit) {
        kept.prepend(whole[at], left[at], right[at], joinCost[at]);
      }
    }
    const reads = {
      id: id.filter(isKept),
      subset: subset.filter(isKept),
      cost: cost.filter(isKept),
      share: share.filter(isKept),
    };
    return new Planner(this.sets, this.alone, kept.pack(), reads, this.wholePlans);
  }

  /** The same planner where shares have other numbers. */
  renumbered(numbers: Int32Array): Planner {
    const reads = { ...this.reads, share: this.reads.share.map((share) => numbers[share]) };
    return new Planner(
      this.sets,
      this.alone,
      this.splits,
      reads,
      this.wholePlans.map((plan) => renumber(plan, numbers)),
    );
  }

  private fillOutside(): void {
    const { whole, left, right, cost } = this.splits;
    OUTSIDE.fill(Infinity, 0, this.root);
    OUTSIDE[this.root] = 0;
    for (let split = cost.length - 1; split >= 0; split--) {
      const around = OUTSIDE[whole[split]] + cost[split];
      const first = left[split];
      const second = right[split];
      if (around + INSIDE[second] < OUTSIDE[first]) OUTSIDE[first] = around + INSIDE[second];
      if (around + INSIDE[first] < OUTSIDE[second]) OUTSIDE[second] = around + INSIDE[first];
    }
  }

  private unfold(): Plan {
    const shares: number[] = [];
    const reads: number[] = [];
    const joins: [number, number][] = [];
    const aloneSubsets: number[] = [];
    let cost = 0;
    const pending = [this.root];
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

export function renumber(plan: Plan, numbers: Int32Array): Plan {
  return { ...plan, shares: plan.shares.map((share) => numbers[share]) };
}
