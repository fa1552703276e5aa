import type { StateSpace } from '../../space/state-space.js';
import { planAlone } from '../candidates/alone.js';
import { Column, type Groups, groupIndexes, itemsOf } from '../candidates/columns.js';
import { IN_WHOLE_PLAN, type Options, type WholePlan } from '../candidates/options.js';
import { type Plan, Planner } from './planner.js';
import { dropViewsThatCannotPay, keepPromisingSteps } from './pruning.js';

/**
 * The choice of views as a problem of prices. A share is one goal's part in one view, through reads that exclude each
 * other because their subsets overlap. A plan pays a share at most once, so a goal that reads a view twice does so through
 * two shares, which together never exceed the view's price. Shares are numbered goal by goal, as planning reads them.
 */
export interface Market {
  readonly planners: readonly Planner[];
  /** For each view. */
  readonly prices: Float64Array;
  readonly sharesByView: Groups;
  readonly viewOfShare: Int32Array;
  readonly goalOfShare: Int32Array;
  /** For each read of the options; -1 for one that was dropped. */
  readonly shareOfRead: Int32Array;
  /** For each share, a first guess at its part of the view's price, up to a factor. */
  readonly guesses: Float64Array;
}

/** Sorts the reads that can save something into shares, view by view. */
function makeShares(options: Options, savings: Float64Array, allPrices: Float64Array): Omit<Market, 'planners'> {
  const [goals, subsets] = [options.reads.goal.values, options.reads.subset.values];
  const views = options.reads.view.values.slice();
  for (let read = 0; read < views.length; read++) if (savings[read] === 0) views[read] = -1;
  const byView = groupIndexes(views, allPrices.length);
  const { length } = byView.items;
  const [prices, guesses] = [new Column(Float64Array), new Column(Float64Array, length)];
  const [firstShare, viewOfShare, goalOfShare] = [allPrices.length, length, length].map(
    (room) => new Column(Int32Array, room),
  );
  const shareOfRead = new Int32Array(savings.length).fill(-1);
  /** For each goal, its latest shares with the atoms that all their reads have. */
  const latest = options.subsets.map(() => ({ view: -1, shares: [0], common: [0] }));
  const { rememberedShares } = options;

  allPrices.forEach((price, view) => {
    const reads = itemsOf(byView, view);
    if (reads.length === 0) return;
    firstShare.push(viewOfShare.length);
    const isRemembered = rememberedShares.length > 0 && reads.some((read) => rememberedShares[read] > 0);
    for (const read of reads) {
      const ofGoal = latest[goals[read]];
      if (ofGoal.view !== view) [ofGoal.view, ofGoal.shares.length, ofGoal.common.length] = [view, 0, 0];
      const set = options.subsets[goals[read]].sets[subsets[read]];
      let at = 0;
      while (at < ofGoal.shares.length && (ofGoal.common[at] & set) === 0) at++;
      if (at === ofGoal.shares.length) {
        ofGoal.shares.push(viewOfShare.length);
        ofGoal.common.push(set);
        viewOfShare.push(prices.length);
        goalOfShare.push(goals[read]);
        guesses.push(isRemembered ? (rememberedShares[read] ?? 0) : Math.min(savings[read], price));
      }
      ofGoal.common[at] &= set;
      shareOfRead[read] = ofGoal.shares[at];
    }
    prices.push(price);
  });
  firstShare.push(viewOfShare.length);

  const { items: inGoalOrder } = groupIndexes(goalOfShare.values, options.subsets.length);
  const numbers = new Int32Array(inGoalOrder.length);
  for (let share = 0; share < numbers.length; share++) numbers[inGoalOrder[share]] = share;
  for (let read = 0; read < shareOfRead.length; read++)
    if (shareOfRead[read] >= 0) shareOfRead[read] = numbers[shareOfRead[read]];
  return {
    prices: prices.values,
    sharesByView: { first: firstShare.values, items: numbers },
    viewOfShare: viewOfShare.moved(numbers),
    goalOfShare: goalOfShare.moved(numbers),
    shareOfRead,
    guesses: guesses.moved(numbers),
  };
}

/** `bytePrice` is added to the price of every byte stored. */
export function openMarket(options: Options, space: StateSpace, bytePrice: number): Market {
  const { subsets, reads, views } = options;
  const [subsetOf, costOf, cutOf, bytes] = [
    reads.subset.values,
    reads.cost.values,
    reads.cut.values,
    views.bytes.values,
  ];
  const prices = views.price.values.map((price, view) => price + bytePrice * bytes[view]);
  const goalOf = reads.goal.values.slice();
  for (let read = 0; read < goalOf.length; read++) if (cutOf[read] === IN_WHOLE_PLAN) goalOf[read] = -1;
  const byGoal = groupIndexes(goalOf, subsets.length);
  const savings = new Float64Array(cutOf.length);
  for (const plan of options.wholePlans.flat()) for (const read of plan.reads) savings[read] = Infinity;

  const { alone } = options;
  const viewOf = reads.view.values;
  const inFull = ({ cost, reads }: WholePlan): number => reads.reduce((sum, read) => sum + prices[viewOf[read]], cost);

  const toBeat = subsets.map((ofGoal, goal) => {
    space.checkpoint();
    if (alone[goal]?.bytePrice !== bytePrice) alone[goal] = planAlone(ofGoal, space.model, bytePrice);
    const { cost } = alone[goal];
    const whole = Math.min(cost[cost.length - 1], ...options.wholePlans[goal].map(inFull));
    for (const read of itemsOf(byGoal, goal))
      savings[read] = Math.max(0, Math.min(whole, cost[subsetOf[read]]) - costOf[read]);
    return whole;
  });
  dropViewsThatCannotPay(options, savings, prices);
  const splits = subsets.map((ofGoal, goal) => {
    space.checkpoint();
    return keepPromisingSteps(options, itemsOf(byGoal, goal), savings, ofGoal.splits(), alone[goal], toBeat[goal]);
  });
  dropViewsThatCannotPay(options, savings, prices);

  const market = makeShares(options, savings, prices);
  const { shareOfRead } = market;
  const planners = subsets.map((_, goal) => {
    space.checkpoint();
    const id = itemsOf(byGoal, goal).filter((read) => shareOfRead[read] >= 0);
    const [subset, cost, share] = [new Uint16Array(id.length), new Float64Array(id.length), new Int32Array(id.length)];
    for (let at = 0; at < id.length; at++) {
      subset[at] = subsetOf[id[at]];
      cost[at] = costOf[id[at]];
      share[at] = shareOfRead[id[at]];
    }
    const wholePlans = options.wholePlans[goal].map((whole): Plan => {
      const shares = [...new Set(whole.reads.map((read) => shareOfRead[read]))];
      return { cost: whole.cost, shares, reads: whole.reads, joins: [], aloneSubsets: [], whole };
    });
    return new Planner(alone[goal], splits[goal], { id, subset, cost, share }, wholePlans);
  });
  return { ...market, planners };
}

/** For each read of the options, the value of its share. */
export function byRead({ shareOfRead }: Market, ofShares: Float32Array | Float64Array): Float32Array {
  const values = new Float32Array(shareOfRead.length);
  for (let read = 0; read < values.length; read++)
    if (shareOfRead[read] >= 0) values[read] = ofShares[shareOfRead[read]];
  return values;
}
