import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import { Auction, type Decisions } from './auction.js';
import { type Contested, type Core, coreOf, mostContested, usageOf } from './core.js';
import { amountsByRead, type OpenedMarket } from './market.js';
import type { Options } from './options.js';
import { type Plan, renumber } from './planner.js';
import { Selection } from './selection.js';
import { stateOf } from './states.js';
import { Subgradient } from './subgradient.js';

/** COVER stops once its cost is within this part of its bound. */
export const TOLERANCE = 1e-4;

// Tuned on generated WatDiv workloads of seeds 1 and 7, which `bench:cover` does not use.
const BIDDING_ROUNDS = 12;
const CORE_READS_PER_GOAL = 150;
const CORE_ROUNDS = 60;
const ANNEALING_REPLANS_PER_GOAL = 120;
/** The part of a core's rounds in which a view must be used to be offered to all. */
const WELL_USED = 0.4;
const FIRST_STEP_SIZE = 0.15;
const STEP_SIZE_PER_CYCLE = 0.7;
/** A cycle is idle if it leaves this much of the gap. */
const IDLE_GAP = 0.98;
const QUICK_CYCLES: Cycles = { most: 40, idle: 1, gap: 0.03 };
const ROOT_CYCLES: Cycles = { most: 40, idle: 3, gap: 0 };
const BRANCH_CYCLES: Cycles = { most: 4, idle: 1, gap: 0 };
const MAX_BRANCHINGS = 12;
/** As a part of the gap. */
const MIN_STAKE = 0.25;

/** A quick solution is for options that are about to be widened anyway. */
export type Effort = 'quick' | 'thorough';

interface Cycles {
  readonly most: number;
  /** In a row. */
  readonly idle: number;
  /** As a part of the cost. A cycle that leaves less is the last. */
  readonly gap: number;
}

/** The states that agree with some decisions. Every state is in one branch, so the lowest of their bounds is a bound. */
interface Branch {
  readonly decisions: Decisions;
  bound: number;
  amounts: Float32Array;
  contested?: Contested;
}

/** Costs and bounds are the market's, so they include its price on bytes. */
export interface SolveListener {
  /** Each state is cheaper than the one before. */
  onState(state: State): void;
  onBound(bound: number): void;
}

/** Steps 3 and 4 of COVER in turn: bidding over all options, then subgradients and annealing on the core. */
export class Solver {
  private readonly auction: Auction;
  private best: readonly Plan[] = [];
  private cost = Infinity;
  private branches: Branch[] = [{ decisions: new Map(), bound: -Infinity, amounts: new Float32Array(0) }];
  private annealings = 0;

  constructor(
    private readonly market: OpenedMarket,
    private readonly options: Options,
    private readonly space: StateSpace,
    private readonly listener: SolveListener,
  ) {
    this.auction = new Auction(market);
  }

  /** Goes on until cost and bound meet, or come no closer. `start` is the plans to beat. */
  solve(start: readonly Plan[] | undefined, effort: Effort = 'thorough'): void {
    const root = this.branches[0];
    try {
      const first = this.bid(root, 1);
      this.select(start ?? first);
      this.tighten(root, effort === 'quick' ? QUICK_CYCLES : ROOT_CYCLES);
    } finally {
      this.options.rememberedShares = amountsByRead(this.market, this.auction.bestAmounts);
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
        this.auction.restart(amounts, side.decisions, this.cost);
        this.tighten(side, BRANCH_CYCLES);
      }
    }
  }

  private closes({ bound }: Branch): boolean {
    return this.cost - bound <= TOLERANCE * this.cost;
  }

  /** Raises the bound of the branch that the auction is on, and looks for cheaper states on the way. */
  private tighten(branch: Branch, { most, idle: mostIdle, gap: enough }: Cycles): void {
    const { market, auction, space } = this;
    this.bid(branch, BIDDING_ROUNDS);
    for (let cycle = 0, idle = 0; cycle < most && idle < mostIdle && !this.closes(branch); cycle++) {
      const gap = this.cost - branch.bound;
      auction.returnToBest();
      this.searchCore(branch, coreOf(market, auction.amounts, CORE_READS_PER_GOAL, this.best, space.checkpoint), cycle);
      this.select(this.best);
      this.bid(branch, BIDDING_ROUNDS);
      idle = this.cost - branch.bound > IDLE_GAP * gap ? idle + 1 : 0;
      if (this.cost - branch.bound <= enough * this.cost) break;
    }
    branch.amounts = Float32Array.from(auction.bestAmounts);
  }

  private bid(branch: Branch, rounds: number): Plan[] {
    for (let round = 1; ; round++) {
      const plans = this.auction.round(this.space.checkpoint);
      branch.bound = Math.max(branch.bound, this.auction.bound);
      this.listener.onBound(Math.min(...this.branches.map(({ bound }) => bound)));
      if (round === rounds || (this.best.length > 0 && this.closes(branch))) return plans;
    }
  }

  private select(plans: readonly Plan[]): void {
    const selection = new Selection(this.market, plans, this.space.checkpoint);
    selection.settle();
    this.consider(selection.plans, selection.cost);
  }

  private consider(plans: readonly Plan[], cost: number): void {
    if (cost >= this.cost) return;
    [this.best, this.cost] = [plans, cost];
    this.listener.onState(stateOf(plans, this.options, this.market, this.space.model));
  }

  private searchCore(branch: Branch, core: Core, cycle: number): void {
    const { checkpoint } = this.space;
    const { amounts } = this.auction;
    const inCore = Float64Array.from(core.outerShare, (share) => amounts[share]);
    const ascent = new Subgradient(core, inCore, FIRST_STEP_SIZE * STEP_SIZE_PER_CYCLE ** cycle);
    const wanted: number[] = [];
    for (let round = 0; round < CORE_ROUNDS; round++) {
      for (const { shares } of ascent.round(checkpoint)) wanted.push(...shares);
    }
    for (const [inner, share] of core.outerShare.entries()) amounts[share] = ascent.bestAmounts[inner];
    const usage = usageOf(core, wanted, CORE_ROUNDS);
    branch.contested = mostContested(core, this.market, usage, branch.decisions);
    // Goals that planned at their shares chose scattered views. Offered the same well-used ones, they agree.
    const offers = Float64Array.from(core.viewOfShare, (view) => (usage[view] > WELL_USED ? 0 : core.prices[view]));
    const rounded = new Selection(
      core,
      core.planners.map((planner) => planner.plan(offers)),
      checkpoint,
    );
    rounded.settle();
    const incumbent = this.best.map((plan) => renumber(plan, core.innerShare));
    const selection =
      rounded.cost < this.cost || cycle % 2 === 1 ? rounded : new Selection(core, incumbent, checkpoint);

    const keep = (): void =>
      this.consider(
        selection.plans.map((plan) => renumber(plan, core.outerShare)),
        selection.cost,
      );
    keep();
    const wantedViews = wanted.map((share) => core.viewOfShare[share]);
    selection.anneal(wantedViews, ANNEALING_REPLANS_PER_GOAL * core.planners.length, this.annealings++);
    selection.settle();
    keep();
  }
}
