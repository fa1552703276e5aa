type NumberArray = Uint8Array | Int32Array | Float64Array;

/** The array itself if it is long enough, or else a copy at least twice as long. */
export function withCapacity<Numbers extends NumberArray>(array: Numbers, capacity: number): Numbers {
  if (capacity <= array.length) return array;
  const SameKind = array.constructor as new (length: number) => Numbers;
  const larger = new SameKind(Math.max(capacity, 2 * array.length));
  larger.set(array);
  return larger;
}

const SLAB_BYTES = 2 ** 17;
const MAX_CUT_LENGTH = 2 ** 12;
let [slab, used] = [new ArrayBuffer(0), 0];

/**
 * Zeros, as `new Int32Array(length)` gives them. A buffer of its own costs as much as a few hundred rows, and a look-up makes
 * hundreds of short arrays, so those are cut from one. No part is used twice.
 */
export function integers(length: number): Int32Array {
  if (length > MAX_CUT_LENGTH) return new Int32Array(length);
  if (used + 4 * length > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  used += 4 * length;
  return new Int32Array(slab, used - 4 * length, length);
}
