import { type Annealing, anneal } from '../cover/annealing/annealing.js';
import { type Bracket, bracketBudget, fillBudget } from '../cover/budget.js';
import { listOptions } from '../cover/candidates/candidates.js';
import type { Options } from '../cover/candidates/options.js';
import { crossover } from '../cover/crossover.js';
import { EarlierViews } from '../cover/earlier.js';
import { openMarket } from '../cover/market/market.js';
import { type Effort, Solver, TOLERANCE } from '../cover/market/solve.js';
import { adoptPlans } from '../cover/states.js';
import type { StopReason } from '../outcome.js';
import { isBetter, type SearchRun } from '../run/run.js';
import type { State } from '../space/state.js';
import { ALL_KINDS, type Kinds, VIEW_BREAK } from '../transitions/kinds.js';
import { improvements } from './descent.js';

/** The bound and the cost add the same numbers in different orders. This is more than their rounding can differ by. */
const ROUNDING_ALLOWANCE = 1e-11;
/** In goals planned again, for each goal. Each pass anneals `GROWTH` times as long as the one before. */
const FIRST_WORK = 250;
const GROWTH = 3;
const MAX_PASSES = 5;
/** Once annealing gains less than this part of the cost, the paper's descent has its turn. */
const SLOW_GAIN = 0.01;
/** A pass that gains less is the last. */
const WORTHWHILE_GAIN = 1e-3;
/** The least part of the time that is kept for the last bound. */
const TIME_FOR_BOUND = 0.12;

/** The steps are those of docs/cover.md. The bound in `run` always covers the best state in it. */
class CoverSearch {
  /** The budget's multiplier that gave the highest bound. */
  private bytePrice = 0;
  private highestBound = -Infinity;
  private bracket: Bracket | undefined;
  /** The time that a bound takes. */
  private boundSeconds = 0;

  constructor(
    private readonly run: SearchRun,
    private readonly options: Options,
    private readonly earlier: EarlierViews | undefined,
  ) {
    earlier?.addTo(options);
  }

  search(): void {
    const { run } = this;
    const { budgetBytes, limits } = run;
    this.boundSeconds = TIME_FOR_BOUND * limits.secondsLeft;
    const unbounded = this.firstPass(0);
    if (unbounded.bytes > budgetBytes) {
      this.bracket = bracketBudget(unbounded, budgetBytes, (bytePrice) => this.firstPass(bytePrice));
      if (this.bracket.fitting.bytes > budgetBytes) return;
    }

    let state = run.best;
    for (let pass = 1, hasDescended = false; pass <= MAX_PASSES; pass++) {
      const { cost } = state;
      const annealing = { bytePrice: this.bytePrice, work: FIRST_WORK * GROWTH ** pass, share: this.spareShare() };
      state = this.withinBudget(this.anneal(state, annealing), state);
      if (!hasDescended && cost - state.cost <= SLOW_GAIN * cost) {
        state = this.withDescents(state);
        hasDescended = true;
      }
      if (cost - state.cost <= WORTHWHILE_GAIN * cost || limits.secondsLeft < 3 * this.boundSeconds) break;
      this.solve(state, this.bytePrice, 'quick', 0.4);
      state = run.best;
    }
    if (state !== run.best || !hasMetBound(run)) this.solve(state, this.bytePrice, 'thorough', 1);
  }

  /** A good state at a price on bytes, and a first bound. A budget may need many, so each then gets less of the time. */
  private firstPass(bytePrice: number): State {
    const { run, earlier } = this;
    const share = Number.isFinite(run.budgetBytes) ? 0.08 : 0.3;
    const annealing = { bytePrice, work: FIRST_WORK, share };
    const state = this.anneal(earlier?.state ?? run.space.startState(), annealing);
    return this.solve(state, bytePrice, 'quick', 0.1 + share);
  }

  /** The part of the time left that the last bound will not need. */
  private spareShare(): number {
    return Math.max(0, 1 - this.boundSeconds / this.run.limits.secondsLeft);
  }

  /** The descent that DFS begins with finds other plans from whole goals than from a good state, so it starts from both. */
  private withDescents(state: State): State {
    const { run, bytePrice } = this;
    const fromWhole = afterTransitions(run, run.space.startState(), ALL_KINDS, 0.6 * this.spareShare());
    const crossed = this.withinBudget(
      crossover(state, fromWhole, run.space, bytePrice),
      this.bestOf([state, fromWhole]),
    );
    return afterTransitions(run, crossed, ALL_KINDS, 0.4 * this.spareShare());
  }

  private bestOf(states: readonly State[]): State {
    return states.reduce((best, other) => (isBetter(other, best, this.run.budgetBytes) ? other : best));
  }

  /** The best that fits of a state, the one before it, and their mixes that use up a budget. */
  private withinBudget(state: State, before: State): State {
    const { budgetBytes, space } = this.run;
    const brackets = this.bracket ? [this.bracket] : [];
    if (state.bytes > budgetBytes) brackets.push({ fitting: before, tooLarge: state });
    else if (this.bracket) brackets.push({ fitting: state, tooLarge: this.bracket.tooLarge });
    return this.bestOf([before, state, ...brackets.map((bracket) => fillBudget(bracket, budgetBytes, space))]);
  }

  /** Annealing, and then the cuts that it lacks, unless bytes have a price: the transitions know of none. */
  private anneal(start: State, annealing: Annealing): State {
    const { run, options } = this;
    const state = anneal(start, options, run.space, run.limits, annealing);
    return annealing.bytePrice > 0 ? state : afterTransitions(run, state, ALL_KINDS & ~VIEW_BREAK, 0.1);
  }

  /** Bounds the candidates and the state's plans, in a share of the time left. Returns their best mix at the price. */
  private solve(start: State, bytePrice: number, effort: Effort, share: number): State {
    const { run, options, earlier } = this;
    const { space, limits, budgetBytes } = run;
    const began = limits.seconds;
    // The state waits for a bound that covers it, unless there is none to lose, or nothing that fits.
    const isUrgent = run.lowerBound === undefined || run.best.bytes > budgetBytes;
    if (isUrgent && isBetter(start, run.best, budgetBytes)) [run.best, run.lowerBound] = [start, undefined];
    const covered = [start, this.bestOf([start, run.best]), ...(earlier ? [earlier.state] : [])];
    adoptPlans(covered, options, space.model);
    const market = openMarket(options, space, bytePrice);
    let [best, bound] = [start, 0];
    const offer = (state: State): void => {
      // An earlier bound did not know this state's plans.
      if (isBetter(state, run.best, budgetBytes)) [run.best, run.lowerBound] = [state, bound];
    };
    const onState = (state: State): void => {
      best = state;
      offer(state);
      run.reach({ state, isStopped: false }, 0);
    };
    const onBound = (priced: number): void => {
      bound = Math.max(0, priced * (1 - ROUNDING_ALLOWANCE) - (bytePrice > 0 ? bytePrice * budgetBytes : 0));
      offer(start);
      run.lowerBound = Math.max(bound, run.lowerBound ?? 0);
      if (bound > this.highestBound) [this.highestBound, this.bytePrice] = [bound, bytePrice];
    };
    limits.attempt(() => new Solver(market, options, space, { onState, onBound }).solve(effort), share);
    limits.look();
    this.boundSeconds = Math.max(this.boundSeconds, limits.seconds - began);
    return best;
  }
}

/** The paper's transitions, while they lower the cost. They reach what annealing lacks, such as cut cycles. */
function afterTransitions({ space, limits, budgetBytes }: SearchRun, start: State, kinds: Kinds, share: number): State {
  let state = start;
  limits.attempt(() => {
    for (const [next] of improvements(space, start, kinds)) if (next.bytes <= budgetBytes) state = next;
  }, share);
  return state;
}

function hasMetBound({ best, lowerBound, budgetBytes }: SearchRun): boolean {
  return lowerBound !== undefined && best.bytes <= budgetBytes && best.cost - lowerBound <= TOLERANCE * best.cost;
}

/** Chooses among all connected subsets at once, and bounds how far from the best that choice can be. */
export function cover(run: SearchRun): StopReason {
  let earlier: EarlierViews | undefined;
  let heldBytes = 0;
  const hold = (bytes: number): void => {
    heldBytes += bytes;
    run.limits.hold(bytes);
  };
  const ended = run.limits.attempt(() => {
    if (run.earlierViews.length > 0) {
      earlier = new EarlierViews(run.earlierViews, run.space);
      run.offer(earlier.state);
    }
    const options = listOptions(run.space, hold);
    run.limits.look();
    new CoverSearch(run, options, earlier).search();
  });
  if (ended === 'MEMORY_LIMIT' && run.lowerBound === undefined) {
    // The candidates did not fit. The descent needs next to no memory, and gives a good state without a bound.
    hold(-heldBytes);
    run.offer(afterTransitions(run, run.space.startState(), ALL_KINDS, 1));
  }
  if (earlier) run.best = earlier.restoredIn(run.best, run.budgetBytes);
  return ended === 'COMPLETED' && hasMetBound(run) ? 'BOUND_MET' : ended;
}
