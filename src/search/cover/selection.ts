import { mix } from '../../query/hash.js';
import type { Market } from './market.js';
import type { Plan } from './planner.js';

/** A change must gain this part of the cost that it touches, so that rounding errors cannot go round in circles. */
const MIN_GAIN = 1e-12;
/** The loss that annealing first accepts on average, as a part of the price of the view that it tries. */
const FIRST_HEAT = 0.05;
/** The part of the moves after which it accepts no loss. */
const COOLING = 0.85;
const REMOVALS = 0.2;
/** In goals planned again. */
const COST_OF_A_DRAW = 0.1;
const PATIENCE = 4;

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
      unchanged = this.tryChange([goal]) ? 1 : unchanged + 1;
    }
  }

  /**
   * Simulated annealing: adds one of the `promising` views or does without a chosen one, and at first also accepts changes
   * that cost a small part of that view's price. It ends with changes that gain, but need not end below its start.
   */
  anneal(promising: readonly number[], replans: number, seed: number): void {
    const { goalOfShare, firstShare, viewOfShare, prices } = this.market;
    let draws = 0;
    const random = (): number => ((mix(seed, draws++) >>> 0) + 0.5) / 2 ** 32;
    const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
    const wasted = new Float64Array(prices.length);
    for (let done = 0; done < replans && promising.length > 0; done += COST_OF_A_DRAW) {
      const { shares } = pick(this.plans);
      const isRemoval = shares.length > 0 && random() < REMOVALS;
      const view = isRemoval ? viewOfShare[pick(shares)] : pick(promising);
      // A popular view is drawn often and is dear to try, so the work that it has wasted counts against it.
      if ((!isRemoval && this.readers[view] > 0) || random() * (PATIENCE + wasted[view]) > PATIENCE) continue;
      const goals = new Set<number>();
      const [first, holders] = [firstShare[view], firstShare[view + 1] - firstShare[view]];
      for (let turn = 0, start = Math.floor(random() * holders); turn < holders; turn++) {
        const share = first + ((start + turn) % holders);
        if (!isRemoval || this.plans[goalOfShare[share]].shares.includes(share)) goals.add(goalOfShare[share]);
      }
      const heat = FIRST_HEAT * Math.max(0, 1 - done / (COOLING * replans));
      const allowance = -heat * prices[view] * Math.log(random());
      if (!this.tryChange([...goals], view, isRemoval ? Infinity : 0, allowance)) wasted[view] += goals.size;
      done += goals.size;
    }
  }

  /** Re-plans the goals in turn as if `view` had the given price, and keeps the result if it really costs less than `allowance` more. */
  private tryChange(goals: readonly number[], view = -1, price = 0, allowance = 0): boolean {
    const { market, plans, readers, offers } = this;
    const before = goals.map((goal) => plans[goal]);
    const offer = (share: number): void => {
      const offered = market.viewOfShare[share];
      offers[share] = offered === view ? price : readers[offered] > 0 ? 0 : market.prices[offered];
    };
    let [freed, spent] = [0, 0];
    for (const goal of goals) {
      this.checkpoint();
      freed += this.count(plans[goal], -1);
      for (const share of market.planners[goal].reads.share) offer(share);
      for (const { shares } of market.planners[goal].wholePlans) shares.forEach(offer);
      plans[goal] = market.planners[goal].plan(offers);
      spent += this.count(plans[goal], 1);
    }
    if (spent < freed * (1 - MIN_GAIN) + allowance) return true;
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
