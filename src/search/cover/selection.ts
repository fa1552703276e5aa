import type { Market } from './market.js';
import type { Plan } from './planner.js';

/** A change must gain this part of the cost that it touches, so that rounding errors cannot go round in circles. */
const MIN_GAIN = 1e-12;

/** Step 4 of COVER: a plan for every goal, with each view paid in full once. */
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
    this.readers = new Int32Array(market.views.length);
    this.offers = new Float64Array(market.shares.length);
    for (const plan of plans) this.count(plan, 1);
  }

  get cost(): number {
    const views = this.market.prices.reduce((sum, price, view) => sum + (this.readers[view] > 0 ? price : 0), 0);
    return this.plans.reduce((sum, { cost }) => sum + cost, views);
  }

  /** Re-plans one goal at a time, with the views that the others have chosen for free, until none gains. */
  settle(): void {
    for (let goal = 0, unchanged = 0; unchanged < this.plans.length; goal = (goal + 1) % this.plans.length) {
      unchanged = this.tryChange([goal]) ? 1 : unchanged + 1;
    }
  }

  /** Tries to do without each chosen view, and to add each of `promising`. Tells whether anything gained. */
  exchange(promising: Iterable<number>): boolean {
    const { shares, firstShare, viewOfShare, views } = this.market;
    const holders = (view: number): number[] => [
      ...new Set(shares.slice(firstShare[view], firstShare[view + 1]).map(({ goal }) => goal)),
    ];
    let hasGained = false;
    for (const view of promising) {
      if (this.readers[view] === 0 && this.tryChange(holders(view), view, 0)) hasGained = true;
    }
    for (let view = 0; view < views.length; view++) {
      if (this.readers[view] < 2) continue;
      const users = holders(view).filter((goal) =>
        this.plans[goal].shares.some((share) => viewOfShare[share] === view),
      );
      if (this.tryChange(users, view, Infinity)) hasGained = true;
    }
    return hasGained;
  }

  /** Re-plans the goals in turn as if `view` had the given price, and keeps the result only if it is really cheaper. */
  private tryChange(goals: readonly number[], view = -1, price = 0): boolean {
    const { market, plans, readers, offers } = this;
    const before = goals.map((goal) => plans[goal]);
    let [freed, spent] = [0, 0];
    for (const goal of goals) {
      this.checkpoint();
      freed += this.count(plans[goal], -1);
      for (const share of market.planners[goal].shares) {
        const offered = market.viewOfShare[share];
        offers[share] = offered === view ? price : readers[offered] > 0 ? 0 : market.prices[offered];
      }
      plans[goal] = market.planners[goal].plan(offers);
      spent += this.count(plans[goal], 1);
    }
    if (spent < freed * (1 - MIN_GAIN)) return true;
    goals.forEach((goal, at) => {
      this.count(plans[goal], -1);
      plans[goal] = before[at];
      this.count(plans[goal], 1);
    });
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
