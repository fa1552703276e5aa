import type { State } from '../../space/state.js';
import type { StateSpace } from '../../space/state-space.js';
import type { Options } from '../candidates/options.js';
import { stateOfPlans } from '../states.js';
import { Auction, type Decisions } from './auction.js';
import { byRead, type Market } from './market.js';
import type { Plan } from './planner.js';
import { Selection } from './selection.js';

/** COVER stops once its cost is within this part of its bound. */
export const TOLERANCE = 1e-4;

const ROUNDS_PER_STAGE = 6;
const MAX_BRANCHINGS = 12;
/** As a part of the gap. */
const MIN_STAKE = 0.25;
const MIN_STAGES = 3;
const STAGES_PER_ROUNDING = 5;
const LEAST_HEAT = 2e-5;
/** The chance of being used from which a view is offered to all. */
const WELL_USED = 0.4;

/** The bidders cool from stage to stage. */
interface Schedule {
  readonly firstHeat: number;
  readonly cooling: number;
  readonly stages: number;
  /** A stage is idle if it closes less than this part of the gap, and so many idle ones in a row are the last. */
  readonly progress: number;
  readonly idle: number;
}

/** A quick solution is for options that are about to change anyway. */
export type Effort = 'quick' | 'thorough';

const SCHEDULES: Record<Effort | 'branch', Schedule> = {
  quick: { firstHeat: 0.05, cooling: 0.55, stages: 6, progress: 0.15, idle: 1 },
  thorough: { firstHeat: 0.025, cooling: 0.65, stages: 40, progress: 0.02, idle: 5 },
  branch: { firstHeat: 0.01, cooling: 0.5, stages: 16, progress: 0.02, idle: 3 },
};

/** The states that agree with some decisions. Every state is in one branch, so the lowest of their bounds is a bound. */
interface Branch {
  readonly decisions: Decisions;
  bound: number;
  amounts: Float32Array;
  /** The view that the relaxation most uses only in part, and the part of its price that is in doubt. */
  contested?: { readonly view: number; readonly stake: number };
}

/** Costs and bounds are the market's, so they include its price on bytes. */
export interface SolveListener {
  /** Each state is cheaper than the one before. The first comes after the first bound. */
  onState(state: State): void;
  onBound(bound: number): void;
}

/** Steps 4 to 6 of COVER: bidding, rounding and branching on one market. */
export class Solver {
  private readonly auction: Auction;
  private cost = Infinity;
  private branches: Branch[] = [{ decisions: new Map(), bound: -Infinity, amounts: new Float32Array(0) }];

  constructor(
    private readonly market: Market,
    private readonly options: Options,
    private readonly space: StateSpace,
    private readonly listener: SolveListener,
  ) {
    this.auction = new Auction(market, space.checkpoint);
  }

  /** Goes on until cost and bound meet, or come no closer. It starts from each goal's first whole plan, if it has any. */
  solve(effort: Effort = 'thorough'): void {
    const { market, options, auction } = this;
    const [root] = this.branches;
    try {
      const plans = this.measure(root, SCHEDULES[effort].firstHeat);
      this.select(market.planners.map(({ wholePlans }, goal) => wholePlans[0] ?? plans[goal]));
      this.tighten(root, SCHEDULES[effort]);
    } finally {
      options.rememberedShares = byRead(market, auction.bestAmounts);
      options.rememberedUsage = byRead(market, auction.usage);
    }
    for (let branching = 0; branching < MAX_BRANCHINGS && effort === 'thorough'; branching++) {
      const lowest = this.branches.reduce((low, branch) => (branch.bound < low.bound ? branch : low));
      const { contested, bound, amounts, decisions } = lowest;
      // Where the gap is spread over many views, deciding on one of them does not narrow it.
      if (this.closes(lowest) || !contested || contested.stake < MIN_STAKE * (this.cost - bound)) return;
      const sides = [true, false].map((isChosen) => ({
        bound,
        amounts,
        decisions: new Map(decisions).set(contested.view, isChosen),
      }));
      this.branches = [...this.branches.filter((branch) => branch !== lowest), ...sides];
      for (const side of sides) {
        auction.restart(amounts, side.decisions, this.cost);
        this.measure(side, SCHEDULES.branch.firstHeat);
        this.tighten(side, SCHEDULES.branch);
      }
    }
  }

  private closes({ bound }: Branch): boolean {
    return this.cost - bound <= TOLERANCE * this.cost;
  }

  /** Raises the bound of the branch that the auction is on, and looks for cheaper states on the way. */
  private tighten(branch: Branch, { firstHeat, cooling, stages, progress, idle: mostIdle }: Schedule): void {
    const { auction } = this;
    for (let stage = 1, idle = 0; stage <= stages && idle < mostIdle && !this.closes(branch); stage++) {
      const { bound } = branch;
      for (let round = 0; round < ROUNDS_PER_STAGE; round++) auction.round();
      this.measure(branch, Math.max(LEAST_HEAT, firstHeat * cooling ** stage));
      idle = stage >= MIN_STAGES && branch.bound - bound < progress * (this.cost - bound) ? idle + 1 : 0;
      if (stage % STAGES_PER_ROUNDING === 0 || idle === mostIdle) this.round(branch);
    }
    branch.amounts = auction.bestAmounts.slice();
  }

  private measure(branch: Branch, heat: number): Plan[] {
    const plans = this.auction.measure(heat);
    branch.bound = Math.max(branch.bound, this.auction.bound);
    this.listener.onBound(Math.min(...this.branches.map(({ bound }) => bound)));
    return plans;
  }

  /** Goals that plan at their shares choose scattered views. Offered the same well-used ones, they agree. */
  private round(branch: Branch): void {
    const { prices, viewOfShare, planners } = this.market;
    const usage = this.auction.usageOfViews();
    branch.contested = undefined;
    prices.forEach((price, view) => {
      const stake = price * Math.min(usage[view], 1 - usage[view]);
      if (stake > (branch.contested?.stake ?? 0) && !branch.decisions.has(view)) branch.contested = { view, stake };
    });
    const offers = new Float64Array(viewOfShare.length);
    for (let share = 0; share < offers.length; share++)
      if (usage[viewOfShare[share]] < WELL_USED) offers[share] = prices[viewOfShare[share]];
    this.select(planners.map((planner) => planner.plan(offers)));
  }

  private select(start: readonly Plan[]): void {
    const selection = new Selection(this.market, start, this.space.checkpoint);
    selection.settle();
    const { plans, cost } = selection;
    if (cost >= this.cost) return;
    this.cost = cost;
    this.listener.onState(stateOfPlans(plans, this.options, this.market, this.space.model));
  }
}
