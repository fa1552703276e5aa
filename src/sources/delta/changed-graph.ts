import DataLoader from 'dataloader';
import { rowKeys } from '../../engine/rows/row-keys.js';
import type { Triple } from '../../rdf/term.js';
import type { TripleChange } from './triple-change.js';
import { type Pattern, TripleIndex } from './triple-index.js';

export type Moment = 'before' | 'after';

export interface LookUp {
  readonly pattern: Pattern;
  /** So many of its triples are enough. It may be infinite. */
  readonly limit: number;
}

/** The triples of each look-up. It may stop once it has found more than `maxTriples` in all. */
export type FindTriples = (lookUps: readonly LookUp[], maxTriples: number) => Promise<Triple[][]>;

/** The views are better built afresh. */
export class TooMuchWork extends Error {}

/**
 * A graph before and after a change, of which the store holds only the later state. Look-ups that are asked for together
 * go to the store together, and none goes twice.
 */
export class ChangedGraph {
  readonly added: TripleIndex;
  readonly removed: TripleIndex;
  private readonly stored: DataLoader<LookUp, Triple[], string>;

  /** `work` is how many look-ups, triples and rows may be handled. */
  constructor(
    change: TripleChange,
    find: FindTriples,
    private work: number,
  ) {
    this.added = new TripleIndex(change.added);
    this.removed = new TripleIndex(change.removed);
    const load = async (lookUps: readonly LookUp[]): Promise<Triple[][]> => {
      this.spend(lookUps.length);
      const found = await find(lookUps, this.work);
      for (const triples of found) this.spend(triples.length);
      return found;
    };
    const keyOf = rowKeys();
    this.stored = new DataLoader(load, { cacheKeyFn: ({ pattern, limit }) => `${limit} ${keyOf(pattern)}` });
  }

  spend(work: number): void {
    this.work -= work;
    if (this.work < 0) throw new TooMuchWork();
  }

  /** All the pattern's triples at that moment, or at least `enough` of them. */
  async matching(pattern: Pattern, moment: Moment, enough = Number.POSITIVE_INFINITY): Promise<readonly Triple[]> {
    const added = this.added.matching(pattern).length;
    const after = await this.stored.load({ pattern, limit: enough + added });
    this.spend(after.length);
    if (moment === 'after') return after;
    const kept = added === 0 ? after : after.filter((triple) => this.added.matching(triple).length === 0);
    const removed = this.removed.matching(pattern).slice(0, enough);
    this.spend(removed.length);
    return [...kept, ...removed];
  }
}
