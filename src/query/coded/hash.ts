/** Folds one more 32-bit value into a hash. */
export function mix(hash: number, value: number): number {
  let bits = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + value;
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return bits ^ (bits >>> 16);
}

export function hashOf(seed: number, values: readonly number[]): number {
  let hash = seed;
  for (const value of values) hash = mix(hash, value);
  return hash;
}
