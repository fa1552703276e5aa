import { bracketBudget, fillBudget } from '../cover/budget.js';
import { listOptions } from '../cover/candidates.js';
import { EarlierViews } from '../cover/earlier.js';
import { openMarket } from '../cover/market.js';
import type { Options } from '../cover/options.js';
import { Solver, TOLERANCE } from '../cover/solve.js';
import { adoptPlans } from '../cover/states.js';
import type { StopReason } from '../outcome.js';
import { isBetter, type SearchRun } from '../run.js';
import type { State } from '../space/state.js';
import { ALL_KINDS } from '../transitions/kinds.js';
import { improvements } from './descent.js';

/** The bound and the cost add the same numbers in different orders. This is more than their rounding can differ by. */
const ROUNDING_ALLOWANCE = 1e-11;
const MAX_WIDENINGS = 3;

/** The steps are those of docs/cover.md. The bound in `run` always covers the best state in it. */
class CoverSearch {
  /** The budget's multiplier that gave the highest bound. */
  private bytePrice = 0;
  private wasCutShort = false;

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
    let state = this.solve(0, Number.isFinite(budgetBytes) ? 0.15 : 0.6, this.earlier?.state);
    if (state.bytes > budgetBytes) {
      const bracket = bracketBudget(state, budgetBytes, (bytePrice) => this.solve(bytePrice, 0.15));
      if (bracket.fitting.bytes > budgetBytes) return;
      state = fillBudget(bracket, budgetBytes, space);
    }
    for (let widening = 0; widening < MAX_WIDENINGS; widening++) {
      const found = [afterLocalMoves(run, 0.4, isBetter(state, run.best, budgetBytes) ? state : run.best)];
      // Moves only split and fuse, so overlapping views that cut across the chosen ones are found from whole goals alone.
      if (widening === 0 && !this.wasCutShort) found.push(afterLocalMoves(run, 0.4, space.startState()));
      state = found.reduce((best, other) => (isBetter(other, best, budgetBytes) ? other : best));
      if (found.length === 1 && state === run.best) break;
      for (const other of found) if (other !== state) adoptPlans(other, this.options, space.model);
      adoptPlans(state, this.options, space.model);
      this.solve(this.bytePrice, 0.7, state);
    }
    if (!hasMetBound(run) && this.wasCutShort) this.solve(this.bytePrice, 1);
  }

  /** The best state at a price on bytes, found in a share of the time left. `adopted` has just joined the options. */
  private solve(bytePrice: number, share: number, adopted?: State): State {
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
    const ended = limits.attempt(
      () => new Solver(market, this.options, space, { onState, onBound }).solve(start),
      share,
    );
    this.wasCutShort = ended !== 'COMPLETED';
    limits.look();
    return best;
  }
}

/** The paper's transitions reach what the candidates lack: overlapping views, cut cycles, other unions of heads. */
function afterLocalMoves({ space, limits, budgetBytes }: SearchRun, timeShare: number, start: State): State {
  let state = start;
  limits.attempt(() => {
    for (const [next] of improvements(space, start, ALL_KINDS)) if (next.bytes <= budgetBytes) state = next;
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
