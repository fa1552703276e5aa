import type { Use } from '../space/entry.js';
import { isSameView, type View } from '../space/view.js';
import type { Subsets } from './subsets.js';

/** A goal's part in the price of a view, remembered from one relaxation to the next. */
export interface Payer {
  readonly view: View;
  share?: number;
}

/** A view that a subset of a goal can be read from, and that other reads could use too. */
export interface ReadOption extends Payer {
  /** Index into the goal's subsets. */
  readonly subset: number;
  /** The goal's atom for each of the view's. */
  readonly atoms: readonly number[];
  /** Of the read, times the goal's weight. */
  readonly cost: number;
}

export interface PlannedUse extends Payer {
  readonly use: Use;
}

/** A rewriting that local moves found, which need not be a join of disjoint subsets. */
export interface WholePlan {
  readonly uses: readonly PlannedUse[];
  /** Of evaluation, times the goal's weight. */
  readonly cost: number;
}

/** The plans of one goal that COVER considers. Besides these reads, each subset may have a view of its own. */
export interface GoalOptions {
  readonly subsets: Subsets;
  readonly reads: ReadOption[];
  readonly wholePlans: WholePlan[];
}

/** Makes equal views one object. */
export class ViewTable {
  private readonly byHash = new Map<number, View>();

  intern(view: View): View {
    for (let key = view.lowHash >> 2; ; key++) {
      const known = this.byHash.get(key);
      if (!known) this.byHash.set(key, view);
      if (!known || isSameView(known, view)) return known ?? view;
    }
  }
}
