// Plain JavaScript, since the client's process runs without a loader.
const WARM_UP_MS = 200;
const BATCH_MS = 60;
const BATCHES = 9;

/**
 * Milliseconds a call: the median of several batches, each long enough to bear its share of garbage collection.
 * `repeat(count)` makes so many calls, and may be asynchronous.
 */
export async function timePerCall(repeat) {
  const timed = async (count) => {
    const start = performance.now();
    await repeat(count);
    return (performance.now() - start) / count;
  };
  let count = 1;
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end; ) {
    count = Math.min(2 * count, Math.ceil(BATCH_MS / (await timed(count))));
  }
  const batches = [];
  while (batches.length < BATCHES) batches.push(await timed(count));
  return batches.sort((a, b) => a - b)[BATCHES >> 1];
}
