import { itemsOf } from '../candidates/columns.js';
import { Bidder } from './bidder.js';
import type { Market } from './market.js';
import { costAt, type Plan } from './planner.js';

/** All views move at once and a plan has several, so each goes only part of its way. */
const STEP = 0.35;
const MAX_MOMENTUM = 0.85;
/** The first rounds move far, and momentum from them would overshoot. */
const ROUNDS_WITHOUT_MOMENTUM = 2;
/** A round that lowers the smoothed bound leaves the momentum of so many. */
const ROUNDS_AFTER_OVERSHOOT = 6;
/** A view whose bids all fall short of their amounts by so many temperatures is left as it is. */
const OUT_OF_PLAY = 10;

/** For some views, whether a state has them. */
export type Decisions = ReadonlyMap<number, boolean>;

/**
 * Step 4 of COVER: Lagrangian relaxation. Each view's price is split among its shares, and each goal plans as if it could
 * have a view for its share alone. However the price is split, the sum of what the goals then pay is a lower bound.
 *
 * The goals bid, and every view's price moves towards the split at which all who pay are equally likely to use it. As
 * the bidders cool, that split approaches the one with the highest bound.
 */
export class Auction {
  readonly amounts: Float64Array;
  /** The highest so far. */
  bound = -Infinity;
  readonly bestAmounts: Float32Array;
  private readonly bidders: Bidder[];
  private readonly temperatures: Float64Array;
  private readonly bids: Float64Array;
  readonly usage: Float64Array;
  private readonly velocity: Float32Array;
  private rounds = 0;
  private smoothed = -Infinity;
  private decisions: Decisions = new Map();

  constructor(
    private readonly market: Market,
    private readonly checkpoint: () => void,
  ) {
    const { prices, viewOfShare, guesses, planners } = market;
    [this.amounts, this.bids, this.usage] = [0, 1, 2].map(() => new Float64Array(guesses.length));
    [this.velocity, this.bestAmounts] = [0, 1].map(() => new Float32Array(guesses.length));
    this.bidders = planners.map((planner) => new Bidder(planner));
    this.temperatures = new Float64Array(planners.length);
    const totals = this.sumByView(guesses);
    for (let share = 0; share < guesses.length; share++) {
      const view = viewOfShare[share];
      if (totals[view] > 0) this.amounts[share] = prices[view] * (guesses[share] / totals[view]);
    }
  }

  /** Starts afresh from `amounts`, to bound only the states that agree with the decisions. No goal would pay `deterrent`. */
  restart(amounts: Float32Array, decisions: Decisions, deterrent: number): void {
    this.amounts.set(amounts);
    for (const [view, isChosen] of decisions) {
      for (const share of itemsOf(this.market.sharesByView, view)) this.amounts[share] = isChosen ? 0 : deterrent;
    }
    [this.decisions, this.bound, this.rounds] = [decisions, -Infinity, 0];
  }

  /** Takes the bound at the present amounts, and returns the plans that give it. The next rounds are at this heat. */
  measure(heat: number): Plan[] {
    const { amounts } = this;
    const plans = this.bidders.map((bidder, goal) => {
      this.checkpoint();
      const plan = bidder.anchor(amounts, heat);
      this.temperatures[goal] = bidder.temperature;
      return plan;
    });
    const value = plans.reduce((sum, plan) => sum + costAt(plan, amounts), this.fixedPart());
    if (value > this.bound) {
      this.bound = value;
      this.bestAmounts.set(amounts);
    }
    this.smoothed = -Infinity;
    return plans;
  }

  round(): void {
    const { amounts, bids, usage } = this;
    bids.fill(-Infinity);
    usage.fill(0);
    let smoothed = 0;
    for (const bidder of this.bidders) {
      this.checkpoint();
      smoothed += bidder.bid(amounts, bids, usage);
    }
    if (smoothed < this.smoothed) this.rounds = Math.min(this.rounds, ROUNDS_AFTER_OVERSHOOT);
    this.smoothed = smoothed;
    this.adjust(Math.min(MAX_MOMENTUM, Math.max(0, this.rounds - ROUNDS_WITHOUT_MOMENTUM) / ++this.rounds));
  }

  /** For each view, the chance that its keenest goal took it in the last round. */
  usageOfViews(): Float64Array {
    const { prices, viewOfShare } = this.market;
    const ofViews = new Float64Array(prices.length);
    for (let share = 0; share < viewOfShare.length; share++)
      if (this.usage[share] > ofViews[viewOfShare[share]]) ofViews[viewOfShare[share]] = Math.min(1, this.usage[share]);
    return ofViews;
  }

  /** The prices of the views decided on, less what the other amounts exceed their prices by, through rounding. */
  private fixedPart(): number {
    const { decisions } = this;
    const { prices } = this.market;
    const paid = this.sumByView(this.amounts);
    let total = 0;
    for (let view = 0; view < prices.length; view++)
      if (paid[view] > prices[view] && !decisions.has(view)) total -= paid[view] - prices[view];
    for (const [view, isChosen] of decisions) if (isChosen) total += prices[view];
    return total;
  }

  private sumByView(ofShares: Float64Array): Float64Array {
    const { prices, viewOfShare } = this.market;
    const sums = new Float64Array(prices.length);
    for (let share = 0; share < ofShares.length; share++) sums[viewOfShare[share]] += ofShares[share];
    return sums;
  }

  private adjust(momentum: number): void {
    const { amounts, bids, velocity, temperatures, decisions } = this;
    const { prices, sharesByView, viewOfShare, goalOfShare } = this.market;
    const { first, items } = sharesByView;
    const isInPlay = new Uint8Array(prices.length);
    for (let share = 0; share < bids.length; share++)
      if (bids[share] > amounts[share] - OUT_OF_PLAY * temperatures[goalOfShare[share]])
        isInPlay[viewOfShare[share]] = 1;
    for (const view of decisions.keys()) isInPlay[view] = 0;

    let [wishes, scales] = [new Float64Array(0), new Float64Array(0)];
    for (let view = 0; view < prices.length; view++) {
      if (!isInPlay[view]) continue;
      const start = first[view];
      const count = first[view + 1] - start;
      if (count > wishes.length) [wishes, scales] = [new Float64Array(2 * count), new Float64Array(2 * count)];
      for (let at = 0; at < count; at++) {
        wishes[at] = bids[items[start + at]];
        scales[at] = temperatures[goalOfShare[items[start + at]]];
      }
      if (!fitToPrice(wishes, scales, count, prices[view])) continue;
      for (let at = 0; at < count; at++) {
        const share = items[start + at];
        wishes[at] = amounts[share] + STEP * (wishes[at] - amounts[share]) + momentum * velocity[share];
      }
      if (!fitToPrice(wishes, scales, count, prices[view])) continue;
      for (let at = 0; at < count; at++) {
        const share = items[start + at];
        velocity[share] = wishes[at] - amounts[share];
        amounts[share] = wishes[at];
      }
    }
  }
}

/** Moves the first `count` values by one multiple of their scales, none below zero, so that they add up to the price. */
function fitToPrice(values: Float64Array, scales: Float64Array, count: number, price: number): boolean {
  let level = -Infinity;
  for (let before = count + 1; ; ) {
    let above = 0;
    let sum = 0;
    let scale = 0;
    for (let at = 0; at < count; at++) {
      if (values[at] <= level * scales[at]) continue;
      above++;
      sum += values[at];
      scale += scales[at];
    }
    if (above === 0 || above >= before) break;
    before = above;
    level = (sum - price) / scale;
  }
  for (let at = 0; at < count; at++) {
    values[at] = Math.max(0, values[at] - level * scales[at]);
  }
  return Number.isFinite(level);
}
