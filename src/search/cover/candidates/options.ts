import type { ViewCost } from '../../../cost/model.js';
import { type CodedQuery, IN_HEAD, NON_LITERAL } from '../../../query/coded/coded.js';
import { hashOf, mix } from '../../../query/coded/hash.js';
import type { PlannedUse } from '../../space/planned-uses.js';
import type { Piece } from '../../space/view.js';
import type { OwnCovers } from '../annealing/own-covers.js';
import type { AlonePlans } from './alone.js';
import { Column } from './columns.js';
import type { Members } from './members.js';
import type { Subsets } from './subsets.js';

/** A head is a set of this many variables, one bit each. Of any further ones, it is part of the body. */
const HEAD_BITS = 30;

/** The `cut` of a read that is part of a whole plan. */
export const IN_WHOLE_PLAN = 255;
/** The `cut` of a read whose view was given, and not made from the subset. */
export const OF_GIVEN_VIEW = 254;

/** A rewriting from a state, which need not be a join of disjoint subsets. */
export interface WholePlan {
  readonly uses: readonly PlannedUse[];
  /** One for each use. */
  readonly reads: readonly number[];
  /** Of evaluation, times the goal's weight. */
  readonly cost: number;
}

export function headOf({ flags }: CodedQuery): number {
  return flags.slice(0, HEAD_BITS).reduce((head, flag, variable) => head | ((flag & IN_HEAD) << variable), 0);
}

export function withHead({ arity, codes, flags }: CodedQuery, head: number): CodedQuery {
  return {
    arity,
    codes,
    flags: flags.map((flag, n) => (n < HEAD_BITS ? (flag & NON_LITERAL) | ((head >> n) & 1) : flag)),
  };
}

/** 53 bits of hash. Views are compared in full when a state is built, so a collision cannot spoil an answer. */
export function bodyKey({ arity, codes, flags }: CodedQuery): number {
  let [low, high] = [hashOf(arity, codes), hashOf(arity + 1, codes)];
  for (let variable = 0; variable < flags.length; variable++) {
    const flag = variable < HEAD_BITS ? flags[variable] & NON_LITERAL : flags[variable];
    if (flag !== 0) [low, high] = [mix(low, variable * 4 + flag), mix(high, variable * 4 + flag)];
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** The plans that COVER considers. Besides the reads listed here, each subset may have a view of its own. */
export class Options {
  /** The candidates: views that more than one read could use. */
  readonly views = {
    bodyKey: new Column(Float64Array),
    head: new Column(Int32Array),
    price: new Column(Float64Array),
    bytes: new Column(Float64Array),
  };
  /** Each says that a subset of a goal can be read from a candidate. */
  readonly reads = {
    view: new Column(Int32Array),
    goal: new Column(Int32Array),
    subset: new Column(Uint16Array),
    /** Which of the subset's constants are variables in the view, one bit each. */
    cut: new Column(Uint8Array),
    /** Times the goal's weight. */
    cost: new Column(Float64Array),
  };
  /** For each read of a given view. */
  readonly givenPieces = new Map<number, Piece>();
  readonly wholePlans: WholePlan[][];
  /** For the reads that existed then, the chance that the last relaxation took them. */
  rememberedUsage: Float32Array = new Float32Array(0);
  /** For each goal, those of the last market. */
  readonly alone: AlonePlans[] = [];
  /** For each goal, those of the last annealing. */
  readonly ownCovers: OwnCovers[] = [];
  /** For the reads that existed then, the share of their view's price at the best bound of the last relaxation. */
  rememberedShares: Float32Array = new Float32Array(0);

  constructor(
    readonly subsets: readonly Subsets[],
    readonly members: Members,
  ) {
    this.wholePlans = subsets.map(() => []);
  }

  addView(key: number, head: number, { storage, maintenance, bytes }: ViewCost): number {
    const { views } = this;
    views.bodyKey.push(key);
    views.head.push(head);
    views.price.push(storage + maintenance);
    views.bytes.push(bytes);
    return views.head.length - 1;
  }

  addRead(view: number, goal: number, subset: number, cut: number, cost: number): number {
    const { reads } = this;
    reads.view.push(view);
    reads.goal.push(goal);
    reads.subset.push(subset);
    reads.cut.push(cut);
    reads.cost.push(cost);
    return reads.view.length - 1;
  }
}
