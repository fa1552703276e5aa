type NumberArray = Uint8Array | Int32Array | Float64Array;

/** The array itself if it is long enough, or else a copy at least twice as long. */
export function withCapacity<Numbers extends NumberArray>(array: Numbers, capacity: number): Numbers {
  if (capacity <= array.length) return array;
  const SameKind = array.constructor as new (length: number) => Numbers;
  const larger = new SameKind(Math.max(capacity, 2 * array.length));
  larger.set(array);
  return larger;
}
