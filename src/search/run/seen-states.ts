import type { State } from '../space/state.js';
import { ALL_KINDS, type Kinds } from '../transitions/kinds.js';

const SHARDS = 256;
const FIRST_SLOTS = 16;
const MAX_LOAD = 0.8;
const OCCUPIED = 16;
const FLAG_BITS = OCCUPIED | ALL_KINDS;

/**
 * The states reached so far, in eight bytes each: a hash, and the kinds of transition already tried from the state.
 * A collision can only hide a state from the search. Shards grow one by one, so growth never needs twice the memory.
 */
export class SeenStates {
  private readonly shards = Array.from({ length: SHARDS }, () => new Int32Array(FIRST_SLOTS * 2));
  private readonly sizes = new Int32Array(SHARDS);
  bytes = SHARDS * FIRST_SLOTS * 8;

  /** Adds `kinds` to those claimed for the state. Returns those claimed before, or undefined for a new state. */
  claim({ lowHash, highHash }: State, kinds: Kinds): Kinds | undefined {
    const shard = highHash & (SHARDS - 1);
    const mark = (highHash & ~FLAG_BITS) | OCCUPIED;
    const table = this.shards[shard];
    const slot = find(table, lowHash, mark);
    const before = table[slot + 1];
    table[slot] = lowHash;
    table[slot + 1] = before | mark | kinds;
    if (before !== 0) return before & ALL_KINDS;
    if (++this.sizes[shard] * 2 > table.length * MAX_LOAD) this.grow(shard);
    return undefined;
  }

  private grow(shard: number): void {
    const old = this.shards[shard];
    const table = new Int32Array(old.length * 2);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const slot = find(table, old[from], old[from + 1] & ~ALL_KINDS);
      table[slot] = old[from];
      table[slot + 1] = old[from + 1];
    }
    this.shards[shard] = table;
    this.bytes += old.byteLength;
  }
}

function find(table: Int32Array, lowHash: number, mark: number): number {
  const last = table.length - 1;
  let slot = (lowHash << 1) & last;
  while (table[slot + 1] !== 0 && (table[slot] !== lowHash || (table[slot + 1] & ~ALL_KINDS) !== mark)) {
    slot = (slot + 2) & last;
  }
  return slot;
}
