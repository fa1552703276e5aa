import type { OpenedMarket } from './market.js';
import { costAt, type Plan } from './planner.js';
import { waterLevel } from './simplex.js';

/** All views move at once and a plan has several, so each goes only part of its way. */
const STEP = 0.5;
const MAX_MOMENTUM = 0.85;
/** The first rounds move far, and momentum from them would overshoot. */
const ROUNDS_WITHOUT_MOMENTUM = 2;

/** For some views, whether a state has them. */
export type Decisions = ReadonlyMap<number, boolean>;

/**
 * Step 3 of COVER: Lagrangian relaxation. Each view's price is split among its shares, and each goal plans as if it could
 * have a view for its share alone. However the price is split, the sum of what the goals then pay is a lower bound.
 *
 * Here the goals bid, and every view's price moves towards the highest bidders. One round so mends all views at once,
 * where a subgradient would touch only the few that are in some plan.
 */
export class Auction {
  readonly amounts: Float64Array;
  /** The highest so far. */
  bound = -Infinity;
  readonly bestAmounts: Float64Array;
  private readonly bids: Float64Array;
  private readonly velocity: Float32Array;
  private rounds = 0;
  private isRising = true;
  private decisions: Decisions = new Map();

  constructor(private readonly market: OpenedMarket) {
    const { prices, firstShare, guesses } = market;
    [this.amounts, this.bestAmounts, this.bids] = [0, 1, 2].map(() => new Float64Array(guesses.length));
    this.velocity = new Float32Array(guesses.length);
    prices.forEach((price, view) => {
      let total = 0;
      for (let share = firstShare[view]; share < firstShare[view + 1]; share++) total += guesses[share];
      for (let share = firstShare[view]; share < firstShare[view + 1]; share++) {
        this.amounts[share] = total > 0 ? price * (guesses[share] / total) : 0;
      }
    });
  }

  /** Starts afresh from `amounts`, to bound only the states that agree with the decisions. No goal would pay `deterrent`. */
  restart(amounts: Float32Array, decisions: Decisions, deterrent: number): void {
    const { firstShare } = this.market;
    this.amounts.set(amounts);
    for (const [view, isChosen] of decisions) {
      this.amounts.fill(isChosen ? 0 : deterrent, firstShare[view], firstShare[view + 1]);
    }
    [this.decisions, this.bound, this.rounds] = [decisions, -Infinity, 0];
  }

  /** Returns each goal's plan at the present amounts, which then move. */
  round(checkpoint: () => void): Plan[] {
    const { amounts, bids, market } = this;
    bids.fill(-Infinity);
    const plans = market.planners.map((planner) => {
      checkpoint();
      return planner.bid(amounts, bids);
    });
    const value = plans.reduce((sum, plan) => sum + costAt(plan, amounts), this.fixedPart());
    this.isRising = value > this.bound;
    if (this.isRising) {
      this.bound = value;
      this.bestAmounts.set(amounts);
    }
    this.adjust(Math.min(MAX_MOMENTUM, Math.max(0, this.rounds - ROUNDS_WITHOUT_MOMENTUM) / ++this.rounds));
    return plans;
  }

  /** Unless the last round raised the bound, goes back to the amounts that did, and starts from rest. */
  returnToBest(): void {
    if (this.isRising) return;
    this.amounts.set(this.bestAmounts);
    this.rounds = 0;
  }

  /** The prices of the views decided on, less what the other amounts exceed their prices by, through rounding. */
  private fixedPart(): number {
    const { amounts, decisions } = this;
    const { prices, firstShare } = this.market;
    let total = 0;
    for (let view = 0; view < prices.length; view++) {
      let excess = -prices[view];
      for (let share = firstShare[view]; share < firstShare[view + 1]; share++) excess += amounts[share];
      if (excess > 0 && !decisions.has(view)) total -= excess;
    }
    for (const [view, isChosen] of decisions) if (isChosen) total += prices[view];
    return total;
  }

  /** Moves each view's amounts towards those at which all who pay are equally keen. */
  private adjust(momentum: number): void {
    const { amounts, bids, velocity } = this;
    const { prices, firstShare } = this.market;
    for (let view = 0; view < prices.length; view++) {
      const first = firstShare[view];
      const end = firstShare[view + 1];
      const level = waterLevel(bids, first, end, prices[view]);
      if (!Number.isFinite(level) || this.decisions.has(view)) continue;
      for (let share = first; share < end; share++) {
        const target = Math.max(0, bids[share] - level);
        bids[share] = amounts[share] + STEP * (target - amounts[share]) + momentum * velocity[share];
      }
      const excess = waterLevel(bids, first, end, prices[view]);
      if (!Number.isFinite(excess)) continue;
      for (let share = first; share < end; share++) {
        const amount = Math.max(0, bids[share] - excess);
        velocity[share] = amount - amounts[share];
        amounts[share] = amount;
      }
    }
  }
}
