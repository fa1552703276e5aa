import { clamp } from '../../cost/model.js';
import { anneal } from '../cover/annealing/annealing.js';
import { listOptions } from '../cover/candidates/candidates.js';
import { EarlierViews } from '../cover/earlier.js';
import { openMarket } from '../cover/market/market.js';
import { Solver } from '../cover/market/solve.js';
import { adoptPlans } from '../cover/states.js';
import type { Cost } from '../outcome.js';
import { costOf, sumOfCosts } from '../report/costs.js';
import type { Limits } from '../run/limits.js';
import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import type { View } from '../space/view.js';

export interface CurvePoint {
  readonly bytes: number;
  /** Under the search's own weights. */
  readonly cost: Cost;
  readonly views: number;
  /** The price on a byte at which COVER chose these views. Null for the recommended and the initial views. */
  readonly storageWeight: number | null;
  readonly recommended: boolean;
}

const MAX_PRICES = 16;
const ANNEALING_WORK = 100;
/** Of the time left, for one price. */
const TIME_SHARE = 0.2;
/** At this many times the cost per byte of the recommendation, size alone decides. */
const SIZE_FIRST = 1e6;
/** Sums of the same numbers in different orders differ by less. */
const ROUNDING = 1e-9;

/** By size, without the points that another matches on both size and evaluation. Of equals, the first stays. */
function paretoPoints(points: readonly CurvePoint[]): CurvePoint[] {
  const matches = (one: CurvePoint, other: CurvePoint): boolean =>
    one.bytes <= other.bytes * (1 + ROUNDING) && one.cost.evaluation <= other.cost.evaluation * (1 + ROUNDING);
  const isBeaten = (point: CurvePoint, at: number): boolean =>
    points.some((other, place) => matches(other, point) && (place < at || !matches(point, other)));
  return points.filter((point, at) => !isBeaten(point, at)).sort((a, b) => a.bytes - b.bytes);
}

/** The prices at which two neighbours cost the same, which is where a point between them would win. Wide gaps first. */
function pricesBetween(curve: readonly CurvePoint[]): number[] {
  const apart = (low: number, high: number): number => Math.log((high + 1) / (low + 1));
  const gaps = curve.slice(1).map(({ bytes, cost }, at) => {
    const smaller = curve[at];
    const saved = smaller.cost.evaluation + smaller.cost.maintenance - cost.evaluation - cost.maintenance;
    const width = apart(smaller.bytes, bytes) + apart(cost.evaluation, smaller.cost.evaluation);
    return { price: saved / (bytes - smaller.bytes), width };
  });
  return gaps.sort((a, b) => b.width - a.width).flatMap(({ price }) => (price > 0 ? [price] : []));
}

/**
 * Storage against evaluation, from COVER's markets at several prices on a byte. `space` must put no weight on storage,
 * so that the price is all that a byte costs. Reaching a limit ends the work, with the points found so far.
 * `sizeOf` gives a state's size to report, given a state with the recommended views.
 */
export function traceCurve(
  space: StateSpace,
  limits: Limits,
  storageWeight: number,
  recommended: CurvePoint,
  recommendedViews: readonly View[],
  sizeOf: (state: State, ofRecommended: State) => number,
): { curve: CurvePoint[]; isComplete: boolean } {
  const pointOf = (state: State, price: number | null, bytes: number): CurvePoint => {
    const cost = sumOfCosts([costOf(state), { storage: clamp(storageWeight * bytes) }]);
    return { bytes, cost, views: state.size, storageWeight: price, recommended: false };
  };
  // The next price depends on the sizes that the markets see.
  const [asPriced, points] = [[recommended], [recommended]];
  const start = space.startState();
  let ofRecommended = start;
  const add = (state: State, price: number | null): void => {
    asPriced.push(pointOf(state, price, state.bytes));
    points.push(pointOf(state, price, sizeOf(state, ofRecommended)));
  };
  let wasCutShort = false;
  const ended = limits.attempt(() => {
    const options = listOptions(space);
    // The recommendation may have views that are no candidates.
    const known = new EarlierViews(recommendedViews, space);
    known.addTo(options);
    ofRecommended = known.state;
    const sizeFirst = (SIZE_FIRST * Math.max(1, recommended.cost.total)) / Math.max(1, recommended.bytes);
    const tried = new Set<number>();
    while (tried.size < MAX_PRICES) {
      const prices = [sizeFirst, 0, storageWeight, ...pricesBetween(paretoPoints(asPriced))];
      const price = prices.find((next) => !tried.has(next));
      if (price === undefined) return;
      tried.add(price);
      let found: State | undefined;
      const solve = (): void => {
        found = anneal(known.state, options, space, limits, { bytePrice: price, work: ANNEALING_WORK, share: 0.4 });
        adoptPlans([found, known.state], options, space.model);
        const onState = (state: State): void => {
          found = state;
        };
        new Solver(openMarket(options, space, price), options, space, { onState, onBound: () => {} }).solve('quick');
      };
      if (limits.attempt(solve, TIME_SHARE) !== 'COMPLETED') wasCutShort = true;
      if (found) add(found, price);
      limits.look();
    }
  });
  add(start, null);
  return { curve: paretoPoints(points), isComplete: ended === 'COMPLETED' && !wasCutShort };
}
