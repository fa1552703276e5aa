import type { Market } from './market.js';
import type { Plan } from './planner.js';

/** The weight of past rounds in the direction of a step, which damps the zigzag of plain subgradients. */
const MOMENTUM = 0.8;
const FIRST_STEP = 0.5;
const ROUNDS_BEFORE_SHRINKING = 12;
const SHRINK = 0.7;
const LAST_STEP = 0.002;

/**
 * Step 3 of COVER: Lagrangian relaxation. Each view's price is split into shares, and each goal plans as if it could have
 * a view for its share alone. However the price is split, the sum of what the goals then pay is a lower bound.
 */
export class Relaxation {
  readonly amounts: Float64Array;
  private readonly bestAmounts: Float64Array;
  /** How often each share has been paid of late. */
  private readonly usage: Float64Array;
  private stepSize = FIRST_STEP;
  private fruitlessRounds = 0;
  private value = 0;
  bound = 0;

  constructor(private readonly market: Market) {
    const { shares, prices, firstShare } = market;
    this.amounts = new Float64Array(shares.length);
    this.usage = new Float64Array(shares.length);
    prices.forEach((price, view) => {
      const ofView = shares.slice(firstShare[view], firstShare[view + 1]);
      const remembered = ofView.map(({ payers }) => payers[0].share ?? 0);
      const keys = remembered.some(Boolean) ? remembered : ofView.map(({ saving }) => Math.max(saving, 1e-9));
      const total = keys.reduce((sum, key) => sum + key);
      this.amounts.set(
        keys.map((key) => price * (key / total)),
        firstShare[view],
      );
    });
    this.bestAmounts = this.amounts.slice();
  }

  /** Whether further rounds would hardly raise the bound. */
  get isSettled(): boolean {
    return this.stepSize < LAST_STEP;
  }

  /** Each goal's plan at the present shares. */
  round(checkpoint: () => void): Plan[] {
    const { amounts, usage, market } = this;
    const plans = market.planners.map((planner) => {
      checkpoint();
      return planner.plan(amounts);
    });
    for (let share = 0; share < usage.length; share++) usage[share] = usage[share] < 1e-3 ? 0 : usage[share] * MOMENTUM;
    let value = 0;
    for (const { cost, shares } of plans) {
      value += cost;
      for (const share of shares) {
        value += amounts[share];
        usage[share] += 1 - MOMENTUM;
      }
    }
    // Shares add up to the price. This term keeps the bound true where rounding has made them add up to more.
    for (let view = 0; view < market.prices.length; view++) {
      let left = market.prices[view];
      for (let share = market.firstShare[view]; share < market.firstShare[view + 1]; share++) left -= amounts[share];
      if (left < 0) value += left;
    }

    this.value = value;
    if (value > this.bound) {
      this.bound = value;
      this.bestAmounts.set(amounts);
      this.fruitlessRounds = 0;
    } else if (++this.fruitlessRounds === ROUNDS_BEFORE_SHRINKING) {
      this.stepSize *= SHRINK;
      this.fruitlessRounds = 0;
    }
    return plans;
  }

  /** Shifts each view's price towards the goals that use it, by Polyak's rule. `target` is the best cost known. */
  step(target: number): void {
    const { amounts, usage } = this;
    const { prices, firstShare } = this.market;
    const contested: number[] = [];
    let norm = 0;
    for (let view = 0; view < prices.length; view++) {
      let [count, sum, squares] = [0, 0, 0];
      for (let share = firstShare[view]; share < firstShare[view + 1]; share++) {
        if (amounts[share] === 0) continue;
        count++;
        sum += usage[share];
        squares += usage[share] ** 2;
      }
      for (let share = firstShare[view]; share < firstShare[view + 1]; share++) {
        if (amounts[share] > 0 || usage[share] * count <= sum) continue;
        count++;
        sum += usage[share];
        squares += usage[share] ** 2;
      }
      const spread = squares - sum ** 2 / count;
      if (spread > 1e-9) {
        contested.push(view);
        norm += prices[view] * spread;
      }
    }
    if (contested.length === 0) this.stepSize = 0;
    // Prices differ by orders of magnitude, so each view's step is in proportion to its own.
    const length = (this.stepSize * (target - this.value)) / norm;
    for (const view of contested) {
      const ofView = amounts.subarray(firstShare[view], firstShare[view + 1]);
      const stride = Math.min(length * prices[view], prices[view]);
      for (let at = 0; at < ofView.length; at++) ofView[at] += stride * usage[firstShare[view] + at];
      lowerToSum(ofView, prices[view]);
    }
  }

  /** Lets the next relaxation over the same options start where this one did best. */
  remember(): void {
    for (const { payers, index } of this.market.shares)
      for (const payer of payers) payer.share = this.bestAmounts[index];
  }
}

/** Projects on the simplex: lowers all amounts alike, none below zero, until they add up to `total`. */
function lowerToSum(amounts: Float64Array, total: number): void {
  for (let hitZero = true; hitZero; ) {
    let [sum, positive] = [0, 0];
    for (const amount of amounts) {
      sum += amount;
      if (amount > 0) positive++;
    }
    const cut = (sum - total) / positive;
    hitZero = false;
    for (let at = 0; at < amounts.length; at++) {
      if (amounts[at] === 0) continue;
      amounts[at] = Math.max(0, amounts[at] - cut);
      hitZero ||= amounts[at] === 0;
    }
  }
}
