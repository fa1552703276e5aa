/** The level above which the values from `first` to `end` add up to `total`: a projection on the simplex. */
export function waterLevel(values: Float64Array, first: number, end: number, total: number): number {
  let level = -Infinity;
  for (let above = end - first + 1; ; ) {
    let count = 0;
    let sum = 0;
    for (let at = first; at < end; at++) {
      if (values[at] <= level) continue;
      count++;
      sum += values[at];
    }
    if (count === 0 || count >= above) return level;
    above = count;
    level = (sum - total) / count;
  }
}
