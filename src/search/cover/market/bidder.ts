import { MAX_SETS, roomForSplits, type Splits } from '../candidates/subsets.js';
import { costAt, type Plan, type Planner } from './planner.js';

/** Weights lie between e to the minus this and e to the `MAX_GAIN`, so that their products stay within a number's range. */
const MAX_EXPONENT = 300;
const MAX_GAIN = 30;
/** Stands in for a weight of 0 under a logarithm. */
const NEGLIGIBLE = Math.exp(-MAX_EXPONENT);
/** Below this chance a read is too rare to count as used. */
const RARE = 1e-3;
const LOG_OF_RARE = Math.log(RARE);
/** In temperatures: how much dearer than the cheapest a plan may be, for its joins to be weighed. */
const IN_PLAY = 5;
const NEARLY_CERTAIN = 1 - 1e-12;

/** The summed weight of each subset's plans, and of the plans around it. */
const INSIDE = new Float64Array(MAX_SETS);
const OUTSIDE = new Float64Array(MAX_SETS);

const STEPS_PER_UNIT = 8;
const POWERS = Float64Array.from({ length: (MAX_EXPONENT + MAX_GAIN) * STEPS_PER_UNIT + 2 }, (_, step) =>
  Math.exp(step / STEPS_PER_UNIT - MAX_EXPONENT),
);
const KEPT = roomForSplits();

/** `Math.exp` from a table, which is several times as fast. The bound does not depend on its accuracy. */
function weightOf(exponent: number): number {
  if (!(exponent > -MAX_EXPONENT)) return 0;
  const place = (Math.min(exponent, MAX_GAIN) + MAX_EXPONENT) * STEPS_PER_UNIT;
  const step = place | 0;
  return POWERS[step] + (place - step) * (POWERS[step + 1] - POWERS[step]);
}

/**
 * A goal that takes each plan with a chance that falls exponentially with its cost. Unlike the cheapest plan, those
 * chances change smoothly with the prices, and say something about every view at once.
 */
export class Bidder {
  /** The difference in cost that makes one plan e times as likely as another. */
  temperature = 1;
  /** The least cost of each subset at the last `anchor`. Weights are relative to it, which keeps them in range. */
  private readonly least: Float64Array;
  private readonly aloneWeights: Float64Array;
  /** Those in play at the last `anchor`, with their weights in the place of their costs. */
  private splits: Splits = roomForSplits(0, 0);
  private best = 0;

  constructor(private readonly planner: Planner) {
    [this.least, this.aloneWeights] = [0, 1].map(() => new Float64Array(planner.alone.cost.length));
  }

  /** Returns the cheapest plan, and sets the temperature to a part of its cost. */
  anchor(amounts: Float64Array, heat: number): Plan {
    const { planner, least, aloneWeights } = this;
    const plan = planner.plan(amounts, least);
    this.best = costAt(plan, amounts);
    this.temperature = Math.max(heat * this.best, 1e-200);
    const coldness = 1 / this.temperature;
    for (let at = 0; at < least.length; at++)
      aloneWeights[at] = weightOf((least[at] - planner.alone.cost[at]) * coldness);
    this.weighSplits();
    return plan;
  }

  /** Keeps the splits in some plan that is nearly the cheapest with one of their three subsets. */
  private weighSplits(): void {
    const { least, temperature } = this;
    const { end, left, right, cost } = this.planner.splits;
    const [root, coldness, margin] = [end.length - 1, 1 / temperature, IN_PLAY * temperature];
    const around = OUTSIDE.fill(Infinity, 0, root);
    around[root] = 0;
    for (let whole = root; whole > 0; whole--) {
      const ofWhole = around[whole];
      for (let split = end[whole - 1], last = end[whole]; split < last; split++) {
        const joined = ofWhole + cost[split];
        const first = left[split];
        const second = right[split];
        if (joined + least[second] < around[first]) around[first] = joined + least[second];
        if (joined + least[first] < around[second]) around[second] = joined + least[first];
      }
    }
    const limit = INSIDE;
    for (let at = 0; at <= root; at++) limit[at] = around[at] + least[at] + margin;
    let count = 0;
    for (let whole = 0, split = 0; whole <= root; whole++) {
      for (const last = end[whole]; split < last; split++) {
        const first = left[split];
        const second = right[split];
        const joined = cost[split] + least[first] + least[second];
        const through = around[whole] + joined;
        if (through > limit[whole] && through > limit[first] && through > limit[second]) continue;
        KEPT.left[count] = first;
        KEPT.right[count] = second;
        KEPT.cost[count++] = weightOf((least[whole] - joined) * coldness);
      }
      KEPT.end[whole] = count;
    }
    // Fewer stay in play as it cools, so the first room nearly always does.
    if (this.splits.end.length === 0 || this.splits.cost.length < count) this.splits = roomForSplits(root + 1, count);
    this.splits.end.set(KEPT.end.subarray(0, root + 1));
    for (const column of ['left', 'right', 'cost'] as const) this.splits[column].set(KEPT[column].subarray(0, count));
  }

  /**
   * For each of its shares, adds the chance of paying it to `usage`, and raises `bids` to the amount at which that
   * chance would be a half. Returns the smoothed cost.
   */
  bid(amounts: Float64Array, bids: Float64Array, usage: Float64Array): number {
    const { planner, least, temperature, best } = this;
    const { subset, cost, share } = planner.reads;
    const coldness = 1 / temperature;
    const root = least.length - 1;
    INSIDE.set(this.aloneWeights);
    for (let read = 0; read < share.length; read++)
      INSIDE[subset[read]] += weightOf((least[subset[read]] - cost[read] - amounts[share[read]]) * coldness);
    this.sumInside();

    // In logarithms, since a whole plan may be far cheaper than any join.
    const ofJoins = Math.log(INSIDE[root] + NEGLIGIBLE) + (best - least[root]) * coldness;
    const ofWholes = planner.wholePlans.map((plan) => (best - costAt(plan, amounts)) * coldness);
    const top = Math.max(ofJoins, ...ofWholes);
    const total = ofWholes.reduce((sum, exponent) => sum + Math.exp(exponent - top), Math.exp(ofJoins - top));
    const ofAll = top + Math.log(total);
    this.sumOutside();
    const scale = (best - least[root]) * coldness - ofAll;
    for (let at = 0; at <= root; at++)
      OUTSIDE[at] = least[at] + temperature * (Math.log(OUTSIDE[at] + NEGLIGIBLE) + scale);

    const used: number[] = [];
    const offer = (at: number, bid: number): void => {
      if (bid > bids[at]) bids[at] = bid;
      const exponent = (bid - amounts[at]) * coldness;
      if (exponent < LOG_OF_RARE) return;
      usage[at] += Math.exp(Math.min(0, exponent));
      used.push(at);
    };
    const rare = LOG_OF_RARE * temperature;
    for (let read = 0; read < share.length; read++) {
      const bid = OUTSIDE[subset[read]] - cost[read];
      const at = share[read];
      if (bid - amounts[at] >= rare) offer(at, bid);
      else if (bid > bids[at]) bids[at] = bid;
    }
    planner.wholePlans.forEach(({ shares }, plan) => {
      for (const at of shares) offer(at, amounts[at] + temperature * (ofWholes[plan] - ofAll));
    });
    for (const at of used) {
      const chance = Math.min(usage[at], NEARLY_CERTAIN);
      bids[at] = amounts[at] + temperature * Math.log(chance / (1 - chance));
    }
    return best - temperature * ofAll;
  }

  private sumInside(): void {
    const { end, left, right, cost: weights } = this.splits;
    for (let whole = 0, split = 0; whole < end.length; whole++) {
      let sum = INSIDE[whole];
      for (const last = end[whole]; split < last; split++)
        sum += weights[split] * INSIDE[left[split]] * INSIDE[right[split]];
      INSIDE[whole] = sum;
    }
  }

  private sumOutside(): void {
    const { end, left, right, cost: weights } = this.splits;
    OUTSIDE.fill(0, 0, end.length);
    OUTSIDE[end.length - 1] = 1;
    for (let whole = end.length - 1; whole > 0; whole--) {
      const around = OUTSIDE[whole];
      if (around < NEGLIGIBLE) continue;
      for (let split = end[whole - 1], last = end[whole]; split < last; split++) {
        const weight = around * weights[split];
        const first = left[split];
        const second = right[split];
        OUTSIDE[first] += weight * INSIDE[second];
        OUTSIDE[second] += weight * INSIDE[first];
      }
    }
  }
}
