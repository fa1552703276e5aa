import { MAX_SETS } from './subsets.js';

/** Splits in columns, in the order of the subsets that they make. */
export interface PackedSplits {
  readonly whole: Uint16Array;
  readonly left: Uint16Array;
  readonly right: Uint16Array;
  readonly cost: Float64Array;
}

const MAX_SPLITS = MAX_SETS ** 2 / 2;
const [WHOLE, LEFT, RIGHT] = [0, 1, 2].map(() => new Uint16Array(MAX_SPLITS));
const COST = new Float64Array(MAX_SPLITS);

/** Collects splits from the last to the first. All packers share their room, so one must finish before the next begins. */
export class SplitPacker {
  private first = MAX_SPLITS;

  prepend(whole: number, left: number, right: number, cost: number): void {
    const at = --this.first;
    WHOLE[at] = whole;
    LEFT[at] = left;
    RIGHT[at] = right;
    COST[at] = cost;
  }

  pack(): PackedSplits {
    const { first } = this;
    return { whole: WHOLE.slice(first), left: LEFT.slice(first), right: RIGHT.slice(first), cost: COST.slice(first) };
  }
}
