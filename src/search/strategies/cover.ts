import { bracketBudget, fillBudget } from '../cover/budget.js';
import { listOptions } from '../cover/candidates.js';
import { EarlierViews } from '../cover/earlier.js';
import { openMarket } from '../cover/market.js';
import type { Options } from '../cover/options.js';
import { withOverlappingReads } from '../cover/overlaps.js';
import { type Effort, Solver, TOLERANCE } from '../cover/solve.js';
import { adoptPlans } from '../cover/states.js';
import type { StopReason } from '../outcome.js';
import { isBetter, type SearchRun } from '../run.js';
import type { State } from '../space/state.js';
import { ALL_KINDS } from '../transitions/kinds.js';
import { improvements } from './descent.js';

/** The bound and the cost add the same numbers in different orders. This is more than their rounding can differ by. */
const ROUNDING_ALLOWANCE = 1e-11;
const MAX_WIDENINGS = 8;
/** A widening that lowers the cost by less is the last. */
const WORTHWHILE_GAIN = 1e-3;
/** The part of the time limit after which none begins. */
const WIDENING_TIME = 0.6;

/** The steps are those of docs/cover.md. The bound in `run` always covers the best state in it. */
class CoverSearch {
  /** The budget's multiplier that gave the highest bound. */
  private bytePrice = 0;
  private readonly settled = new Set<number>();

  constructor(
    private readonly run: SearchRun,
    private readonly options: Options,
    private readonly earlier: EarlierViews | undefined,
  ) {
    earlier?.addTo(this.options, run.best);
  }

  search(): void {
    const { run } = this;
    const { budgetBytes, space } = run;
    let state = this.solve(0, 'quick', Number.isFinite(budgetBytes) ? 0.15 : 0.5, this.earlier?.state);
    if (state.bytes > budgetBytes) {
      const bracket = bracketBudget(state, budgetBytes, (bytePrice) => this.solve(bytePrice, 'quick', 0.15));
      if (bracket.fitting.bytes > budgetBytes) return;
      state = fillBudget(bracket, budgetBytes, space);
    }
    // Wider options gain far more than a tighter solution of the present ones, so they come first.
    for (let widening = 0, before = Infinity; widening < MAX_WIDENINGS; widening++) {
      const { cost } = run.best;
      if (before - cost <= WORTHWHILE_GAIN * cost || run.limits.spent > WIDENING_TIME) break;
      before = cost;
      const adopted = this.widen(isBetter(state, run.best, budgetBytes) ? state : run.best, widening === 0);
      const isLast = run.limits.spent > WIDENING_TIME;
      state = this.solve(this.bytePrice, isLast ? 'thorough' : 'quick', isLast ? 1 : 0.5, adopted);
    }
    if (!hasMetBound(run))
      this.solve(
        this.bytePrice,
        'thorough',
        1,
        this.adopt([isBetter(state, run.best, budgetBytes) ? state : run.best]),
      );
  }

  /** Adds the plans that local moves find to the options, and returns the best of their states. */
  private widen(state: State, isFirst: boolean): State {
    const { run, options } = this;
    const found = [afterLocalMoves(run, 0.3, state, this.settled)];
    run.limits.attempt(() => found.push(withOverlappingReads(found[0], options, run.space)), 0.25);
    // Moves only split and fuse, so overlapping views that cut across the chosen ones are found from whole goals alone.
    if (isFirst && run.limits.spent < WIDENING_TIME) found.push(afterLocalMoves(run, 0.3, run.space.startState()));
    return this.adopt(found);
  }

  /** The best of the states comes last, where `solve` starts from. */
  private adopt(states: readonly State[]): State {
    const { budgetBytes, space } = this.run;
    const best = states.reduce((leader, other) => (isBetter(other, leader, budgetBytes) ? other : leader));
    for (const state of [...states.filter((other) => other !== best), best])
      adoptPlans(state, this.options, space.model);
    return best;
  }

  /** The best state at a price on bytes, found in a share of the time left. `adopted` has just joined the options. */
  private solve(bytePrice: number, effort: Effort, share: number, adopted?: State): State {
    const { run } = this;
    const { space, limits, budgetBytes } = run;
    const market = openMarket(this.options, space, bytePrice);
    let best = run.best;
    let waiting = adopted;
    const onState = (state: State): void => {
      best = state;
      run.advance({ state, kind: ALL_KINDS, isStopped: false }, 0);
    };
    const onBound = (priced: number): void => {
      const bound = priced * (1 - ROUNDING_ALLOWANCE) - (bytePrice > 0 ? bytePrice * budgetBytes : 0);
      if (waiting || bound > (run.lowerBound ?? -1)) [run.lowerBound, this.bytePrice] = [Math.max(0, bound), bytePrice];
      if (waiting) run.offer(waiting);
      waiting = undefined;
    };
    const start = adopted && market.planners.map(({ wholePlans }) => wholePlans[wholePlans.length - 1]);
    const solver = new Solver(market, this.options, space, { onState, onBound });
    limits.attempt(() => solver.solve(start, effort), share);
    limits.look();
    return best;
  }
}

/** The paper's transitions reach what the candidates lack: overlapping views, cut cycles, other unions of heads. */
function afterLocalMoves(
  { space, limits, budgetBytes }: SearchRun,
  timeShare: number,
  start: State,
  settled?: Set<number>,
): State {
  let state = start;
  limits.attempt(() => {
    for (const [next] of improvements(space, start, ALL_KINDS, settled)) if (next.bytes <= budgetBytes) state = next;
  }, timeShare);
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
    // The candidates did not fit. Local moves need next to no memory, and give a good state without a bound.
    hold(-heldBytes);
    run.offer(afterLocalMoves(run, 1, run.space.startState()));
  }
  if (earlier) run.best = earlier.restoredIn(run.best, run.budgetBytes);
  return ended === 'COMPLETED' && hasMetBound(run) ? 'BOUND_MET' : ended;
}
