import type { Market } from './market.js';
import type { Plan } from './planner.js';

/** A change must gain this part of the cost that it touches, so that rounding errors cannot go round in circles. */
const MIN_GAIN = 1e-12;

/** Step 5 of COVER: a plan for every goal, with each view paid in full once. */
export class Selection {
  readonly plans: Plan[];
  /** For each view, the shares of it that the plans pay. */
  private readonly readers: Int32Array;
  private readonly offers: Float64Array;

  constructor(
    private readonly market: Market,
    plans: readonly Plan[],
    private readonly checkpoint: () => void,
  ) {
    this.plans = [...plans];
    this.readers = new Int32Array(market.prices.length);
    this.offers = new Float64Array(market.viewOfShare.length);
    for (const plan of plans) this.count(plan, 1);
  }

  get cost(): number {
    const views = this.market.prices.reduce((sum, price, view) => sum + (this.readers[view] > 0 ? price : 0), 0);
    return this.plans.reduce((sum, { cost }) => sum + cost, views);
  }

  /** Re-plans one goal at a time, with the views that the others have chosen for free, until none gains. */
  settle(): void {
    for (let goal = 0, unchanged = 0; unchanged < this.plans.length; goal = (goal + 1) % this.plans.length) {
      unchanged = this.replan(goal) ? 1 : unchanged + 1;
    }
  }

  /** Tells whether the goal gained. */
  private replan(goal: number): boolean {
    const { market, plans, readers, offers } = this;
    const planner = market.planners[goal];
    const offer = (share: number): void => {
      const view = market.viewOfShare[share];
      offers[share] = readers[view] > 0 ? 0 : market.prices[view];
    };
    this.checkpoint();
    const freed = this.count(plans[goal], -1);
    for (const share of planner.reads.share) offer(share);
    for (const { shares } of planner.wholePlans) shares.forEach(offer);
    const plan = planner.plan(offers);
    if (this.count(plan, 1) < freed * (1 - MIN_GAIN)) {
      plans[goal] = plan;
      return true;
    }
    this.count(plan, -1);
    this.count(plans[goal], 1);
    return false;
  }

  /** Adds or removes a plan, and returns its cost with the price of the views that come or go with it. */
  private count({ cost, shares }: Plan, change: 1 | -1): number {
    let total = cost;
    for (const share of shares) {
      const view = this.market.viewOfShare[share];
      this.readers[view] += change;
      if (this.readers[view] === Math.max(change, 0)) total += this.market.prices[view];
    }
    return total;
  }
}
