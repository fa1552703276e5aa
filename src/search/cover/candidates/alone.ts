import type { CostModel } from '../../../cost/model.js';
import type { Subsets } from './subsets.js';

/** For each subset of a goal, its cheapest plan over views that nothing else helps to pay for. */
export interface AlonePlans {
  /** The multiplier of a storage budget. */
  readonly bytePrice: number;
  readonly cost: Float64Array;
  /** The two subsets that the plan joins, or -1 where it reads the subset's own view. */
  readonly left: Int16Array;
  readonly right: Int16Array;
}

export function planAlone(subsets: Subsets, model: CostModel, bytePrice: number): AlonePlans {
  const { sets, rows, bytes, price, goal } = subsets;
  const splits = subsets.splits();
  const cost = new Float64Array(sets.length);
  const left = new Int16Array(sets.length).fill(-1);
  const right = new Int16Array(sets.length).fill(-1);
  for (let subset = 0, split = 0; subset < sets.length; subset++) {
    const read = goal.query.weight * model.read(rows[subset], rows[subset], true);
    let best = price[subset] + bytePrice * bytes[subset] + read;
    for (; split < splits.end[subset]; split++) {
      const joined = splits.cost[split] + cost[splits.left[split]] + cost[splits.right[split]];
      if (joined < best) {
        best = joined;
        left[subset] = splits.left[split];
        right[subset] = splits.right[split];
      }
    }
    cost[subset] = best;
  }
  return { bytePrice, cost, left, right };
}
