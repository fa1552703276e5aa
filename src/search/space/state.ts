import { type Kinds, VIEW_FUSION } from '../transitions/kinds.js';
import type { Entry } from './entry.js';

const NO_ENTRIES: readonly Entry[] = [];

/**
 * Definition 2.3: views and rewritings, as an immutable multiset of entries. It is a binary trie on the hash of each
 * view's body, whose nodes are states themselves and keep their own sums. A change copies one path and shares the rest,
 * and no cost is ever subtracted, so a huge view that has left leaves no rounding error behind.
 */
export class State {
  static readonly EMPTY = State.leaf(NO_ENTRIES);

  private constructor(
    /** A leaf's entries, whose bodies have one hash. */
    private readonly bucket: readonly Entry[],
    private readonly left: State | undefined,
    private readonly right: State | undefined,
    readonly size: number,
    readonly cost: number,
    readonly bytes: number,
    /** Sums of the views' hashes: equal for states with the same views up to renaming. */
    readonly lowHash: number,
    readonly highHash: number,
    /** The kinds of transition that may apply somewhere in it. */
    private readonly kinds: Kinds,
  ) {}

  private static leaf(entries: readonly Entry[]): State {
    let [cost, bytes, lowHash, highHash] = [0, 0, 0, 0];
    let kinds = entries.length > 1 ? VIEW_FUSION : 0;
    for (const entry of entries) {
      kinds |= entry.view.kinds;
      cost += entry.cost;
      bytes += entry.view.bytes;
      lowHash = (lowHash + entry.view.lowHash) | 0;
      highHash = (highHash + entry.view.highHash) | 0;
    }
    return new State(entries, undefined, undefined, entries.length, cost, bytes, lowHash, highHash, kinds);
  }

  private static branch(left: State, right: State): State {
    if (left.size === 0 && !right.left) return right;
    if (right.size === 0 && !left.left) return left;
    return new State(
      NO_ENTRIES,
      left,
      right,
      left.size + right.size,
      left.cost + right.cost,
      left.bytes + right.bytes,
      (left.lowHash + right.lowHash) | 0,
      (left.highHash + right.highHash) | 0,
      left.kinds | right.kinds,
    );
  }

  /** The entries whose views' bodies have this hash. */
  withBodyHash(hash: number): readonly Entry[] {
    let node: State = this;
    for (let bits = hash; node.left && node.right; bits >>>= 1) node = bits & 1 ? node.right : node.left;
    return node.size > 0 && node.bucket[0].view.bodyHash === hash ? node.bucket : NO_ENTRIES;
  }

  /** `replaced`, if given, is an entry of this state with the same body, which leaves. */
  with(entry: Entry, replaced?: Entry): State {
    const { bodyHash } = entry.view;
    const others = this.withBodyHash(bodyHash);
    const entries = replaced ? others.with(others.indexOf(replaced), entry) : [...others, entry];
    return this.put(bodyHash, State.leaf(entries), 0);
  }

  without(entry: Entry): State {
    const { bodyHash } = entry.view;
    const entries = this.withBodyHash(bodyHash);
    const leaf = entries.length === 1 ? State.EMPTY : State.leaf(entries.filter((other) => other !== entry));
    return this.put(bodyHash, leaf, 0);
  }

  has(entry: Entry): boolean {
    return this.withBodyHash(entry.view.bodyHash).includes(entry);
  }

  at(index: number): Entry {
    if (!this.left || !this.right) return this.bucket[index];
    return index < this.left.size ? this.left.at(index) : this.right.at(index - this.left.size);
  }

  /** The first index from `from` on of a view that the kind of transition can relax, or else the size. */
  nextFor(kind: Kinds, from: number): number {
    const { left, right } = this;
    if (from >= this.size || !(this.kinds & kind)) return this.size;
    if (!left || !right) return from;
    const inLeft = left.nextFor(kind, from);
    return inLeft < left.size ? inLeft : left.size + right.nextFor(kind, Math.max(0, from - left.size));
  }

  entries(): Entry[] {
    return Array.from({ length: this.size }, (_, index) => this.at(index));
  }

  /** The groups of several entries with one body hash: all that view fusion has to look at. */
  *crowds(): Generator<readonly Entry[]> {
    if (!(this.kinds & VIEW_FUSION)) return;
    if (!this.left || !this.right) yield this.bucket;
    else for (const child of [this.left, this.right]) yield* child.crowds();
  }

  private put(hash: number, leaf: State, depth: number): State {
    let { left, right } = this;
    if (!left || !right) {
      if (this.size === 0 || this.bucket[0].view.bodyHash === hash) return leaf;
      [left, right] = (this.bucket[0].view.bodyHash >>> depth) & 1 ? [State.EMPTY, this] : [this, State.EMPTY];
    }
    return (hash >>> depth) & 1
      ? State.branch(left, right.put(hash, leaf, depth + 1))
      : State.branch(left.put(hash, leaf, depth + 1), right);
  }
}
