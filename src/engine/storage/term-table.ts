import { InputError } from '../../rdf/input-error.js';
import type { Term } from '../../rdf/term.js';
import { withCapacity } from '../rows/growth.js';
import { mix, slotCount } from '../rows/hashing.js';

export const ABSENT = -1;

/** Hashing all terms takes about as long as so many scans, and memory that a few constants do not justify. */
const SCANS_BEFORE_HASHING = 16;

const LONE_SURROGATE = /\p{Surrogate}/u;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = mix(hash, bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
  }
  for (; at < end; at++) hash = mix(hash, bytes[at]);
  return mix(hash, 0);
}

/** Terms numbered from 0 and kept as UTF-8, with no JavaScript string or object for any of them. */
export class TermTable {
  private count: number;
  /** Each slot holds an id plus one, or 0. Built when first needed. */
  private slots = new Int32Array(0);
  private scans = 0;
  private encoded = new Uint8Array(256);

  /** Term `id` is the text from `bounds[id]` up to `bounds[id + 1]`. */
  constructor(
    private bounds: Int32Array = new Int32Array(1),
    private bytes: Uint8Array = new Uint8Array(0),
  ) {
    this.count = bounds.length - 1;
  }

  get size(): number {
    return this.count;
  }

  get offsets(): Int32Array {
    return this.bounds.subarray(0, this.count + 1);
  }

  get text(): Uint8Array {
    return this.bytes.subarray(0, this.textBytes);
  }

  get textBytes(): number {
    return this.bounds[this.count];
  }

  term(id: number): Term {
    return decoder.decode(this.utf8(id));
  }

  utf8(id: number): Uint8Array {
    return this.bytes.subarray(this.bounds[id], this.bounds[id + 1]);
  }

  bytesOf(id: number): number {
    return this.bounds[id + 1] - this.bounds[id];
  }

  /** The term's id, or ABSENT. */
  find(term: Term): number {
    const length = this.encode(term);
    if (this.slots.length === 0 && this.scans++ < SCANS_BEFORE_HASHING) return this.scanForEncoded(length);
    const slot = this.slotOfEncoded(length);
    return this.slots[slot] - 1;
  }

  /** The term's id, which is the next free one if the term is new. */
  add(term: Term): number {
    const length = this.encode(term);
    const slot = this.slotOfEncoded(length);
    if (this.slots[slot] === 0) {
      const start = this.textBytes;
      this.bytes = withCapacity(this.bytes, start + length);
      this.bytes.set(this.encoded.subarray(0, length), start);
      this.bounds = withCapacity(this.bounds, this.count + 2);
      this.bounds[++this.count] = start + length;
      this.slots[slot] = this.count;
    }
    return this.slots[slot] - 1;
  }

  private encode(term: Term): number {
    this.encoded = withCapacity(this.encoded, 3 * term.length);
    const { written } = encoder.encodeInto(term, this.encoded);
    // The encoder writes U+FFFD for half a pair, which would make different terms equal.
    if (written !== term.length && LONE_SURROGATE.test(term)) {
      const shown = JSON.stringify(term.slice(0, 100));
      throw new InputError(
        'INVALID_VALUE',
        `The term ${shown} holds half a surrogate pair, which is not Unicode text.`,
      );
    }
    return written;
  }

  private scanForEncoded(length: number): number {
    for (let id = 0; id < this.count; id++) if (this.equalsEncoded(id, length)) return id;
    return ABSENT;
  }

  /** The slot that holds the term last encoded, or the free one where it belongs. */
  private slotOfEncoded(length: number): number {
    if (this.slots.length < 2 * (this.count + 1)) this.rehash();
    const mask = this.slots.length - 1;
    let slot = hashBytes(this.encoded, 0, length) & mask;
    while (this.slots[slot] !== 0 && !this.equalsEncoded(this.slots[slot] - 1, length)) slot = (slot + 1) & mask;
    return slot;
  }

  private equalsEncoded(id: number, length: number): boolean {
    if (this.bytesOf(id) !== length) return false;
    const { bytes, encoded } = this;
    const start = this.bounds[id];
    // IRIs share their beginnings, so a difference shows sooner from the end.
    for (let at = length - 1; at >= 0; at--) if (bytes[start + at] !== encoded[at]) return false;
    return true;
  }

  private rehash(): void {
    const slots = new Int32Array(slotCount(this.count + 1));
    const mask = slots.length - 1;
    for (let id = 0; id < this.count; id++) {
      let slot = hashBytes(this.bytes, this.bounds[id], this.bounds[id + 1]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = id + 1;
    }
    this.slots = slots;
  }
}
