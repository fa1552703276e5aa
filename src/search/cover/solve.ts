import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import { Auction } from './auction.js';
import { type Core, coreOf } from './core.js';
import type { OpenedMarket } from './market.js';
import type { Options } from './options.js';
import { type Plan, renumber } from './planner.js';
import { Selection } from './selection.js';
import { stateOf } from './states.js';
import { Subgradient } from './subgradient.js';

/** COVER stops once its cost is within this part of its bound. */
export const TOLERANCE = 1e-4;

// Tuned on generated WatDiv workloads of seed 1, which the benchmarks do not use.
const BIDDING_ROUNDS = 12;
const CORE_READS_PER_GOAL = 150;
const CORE_ROUNDS = 60;
const ROUNDS_PER_SELECTION = 20;
const ANNEALING_MOVES_PER_GOAL = 30;
const FIRST_STEP_SIZE = 0.15;
const STEP_SIZE_PER_CYCLE = 0.7;
/** A cycle is idle if it leaves this much of the gap. So many in a row end the search. */
const IDLE_GAP = 0.98;
const MAX_IDLE_CYCLES = 4;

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

  constructor(
    private readonly market: OpenedMarket,
    private readonly options: Options,
    private readonly space: StateSpace,
    private readonly listener: SolveListener,
  ) {
    this.auction = new Auction(market);
  }

  private get gap(): number {
    return this.cost - this.auction.bound;
  }

  private get isClosed(): boolean {
    return this.gap <= TOLERANCE * this.cost;
  }

  /** Goes on until cost and bound meet, or come no closer. `start` is the plans to beat. */
  solve(start: readonly Plan[] | undefined): void {
    try {
      const first = this.bid(1);
      this.select(start ?? first);
      this.bid(BIDDING_ROUNDS);
      for (let cycle = 0, idle = 0; idle < MAX_IDLE_CYCLES && !this.isClosed; cycle++) {
        const { gap, market, auction, space } = this;
        auction.returnToBest();
        this.searchCore(coreOf(market, auction.amounts, CORE_READS_PER_GOAL, this.best, space.checkpoint), cycle);
        this.select(this.best);
        this.bid(BIDDING_ROUNDS);
        idle = this.gap > IDLE_GAP * gap ? idle + 1 : 0;
      }
    } finally {
      this.options.rememberedShares = this.auction.bestAmountsByRead();
    }
  }

  private bid(rounds: number): Plan[] {
    for (let round = 1; ; round++) {
      const plans = this.auction.round(this.space.checkpoint);
      this.listener.onBound(this.auction.bound);
      if (round === rounds || (this.best.length > 0 && this.isClosed)) return plans;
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

  private searchCore(core: Core, cycle: number): void {
    const { checkpoint } = this.space;
    const { amounts } = this.auction;
    const inCore = Float64Array.from(core.outerShare, (share) => amounts[share]);
    const ascent = new Subgradient(core, inCore, FIRST_STEP_SIZE * STEP_SIZE_PER_CYCLE ** cycle);
    const wantedViews: number[] = [];
    const incumbent = this.best.map((plan) => renumber(plan, core.innerShare));
    let selection = new Selection(core, incumbent, checkpoint);
    for (let round = 1; round <= CORE_ROUNDS; round++) {
      const plans = ascent.round(checkpoint);
      for (const { shares } of plans) for (const share of shares) wantedViews.push(core.viewOfShare[share]);
      if (round % ROUNDS_PER_SELECTION !== 0) continue;
      const fresh = new Selection(core, plans, checkpoint);
      fresh.settle();
      if (fresh.cost < selection.cost) selection = fresh;
    }
    for (const [inner, share] of core.outerShare.entries()) amounts[share] = ascent.bestAmounts[inner];

    const keep = (): void =>
      this.consider(
        selection.plans.map((plan) => renumber(plan, core.outerShare)),
        selection.cost,
      );
    keep();
    selection.anneal(wantedViews, ANNEALING_MOVES_PER_GOAL * core.planners.length, cycle);
    selection.settle();
    keep();
  }
}
