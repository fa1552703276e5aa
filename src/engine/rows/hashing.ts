/** Folds one more 32-bit value into a hash. Quick rather than thorough, since a collision only costs a probe. */
export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** The power of two that keeps an open-addressed table of so many entries at most half full. */
export function slotCount(entries: number): number {
  let count = 16;
  while (count < 2 * entries) count *= 2;
  return count;
}
