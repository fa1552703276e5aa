import type { Market } from './market.js';
import { costAt, type Plan } from './planner.js';
import { waterLevel } from './simplex.js';

/** The weight of past rounds in the direction of a step, which damps the zigzag of plain subgradients. */
const MOMENTUM = 0.8;
const STEP_SIZE_PER_ROUND = 0.96;

/** Raises the relaxation's value past the point where bidding gets stuck. Each view's amounts keep their sum. */
export class Subgradient {
  readonly bestAmounts: Float64Array;
  private bestValue = -Infinity;
  private readonly totals: Float64Array;
  /** How often each share has been paid of late. */
  private readonly usage: Float64Array;

  /** `stepSize` is a part of the mean amount of each view, since prices differ by orders of magnitude. */
  constructor(
    private readonly market: Market,
    private readonly amounts: Float64Array,
    private stepSize: number,
  ) {
    this.bestAmounts = amounts.slice();
    this.usage = new Float64Array(amounts.length);
    this.totals = new Float64Array(market.prices.length);
    for (let share = 0; share < amounts.length; share++) this.totals[market.viewOfShare[share]] += amounts[share];
  }

  /** Returns each goal's plan at the present amounts, which then move. */
  round(checkpoint: () => void): Plan[] {
    const { amounts, usage } = this;
    const plans = this.market.planners.map((planner) => {
      checkpoint();
      return planner.plan(amounts);
    });
    for (let share = 0; share < usage.length; share++) usage[share] = usage[share] < 1e-3 ? 0 : usage[share] * MOMENTUM;
    for (const { shares } of plans) for (const share of shares) usage[share] += 1 - MOMENTUM;
    const value = plans.reduce((sum, plan) => sum + costAt(plan, amounts), 0);
    if (value > this.bestValue) {
      this.bestValue = value;
      this.bestAmounts.set(amounts);
    }
    this.step();
    return plans;
  }

  /** Shifts each view's price towards the goals that use it. */
  private step(): void {
    const { amounts, usage, totals } = this;
    const { firstShare } = this.market;
    for (let view = 0; view < totals.length; view++) {
      const first = firstShare[view];
      const end = firstShare[view + 1];
      let payers = 0;
      let used = 0;
      for (let share = first; share < end; share++) {
        if (amounts[share] > 0) payers++;
        used += usage[share];
      }
      if (used === 0 || payers === 0) continue;
      const stride = (this.stepSize * totals[view]) / payers;
      for (let share = first; share < end; share++) amounts[share] += stride * usage[share];
      const level = waterLevel(amounts, first, end, totals[view]);
      for (let share = first; share < end; share++) amounts[share] = Math.max(0, amounts[share] - level);
    }
    this.stepSize *= STEP_SIZE_PER_ROUND;
  }
}
