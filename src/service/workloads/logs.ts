import { ReadableStream } from 'node:stream/web';
import type { Settings } from '../settings.js';
import type { FoldedLogs } from '../threads/input-tasks.js';
import { InputThreads, type Sender } from '../threads/input-threads.js';

/** Threads of their own, many and without a time limit, since a log comes as slowly as its sender likes. */
const threads = new InputThreads(16);

/** Throws what reading one of the logs throws. */
export async function foldLogs(
  sender: Sender,
  logs: readonly AsyncIterable<Uint8Array>[],
  { limits, prefixes }: Settings,
): Promise<FoldedLogs> {
  if (logs.length === 0) return { summaries: [], queries: [] };
  // An error would lose its class on the way to the thread and back.
  let fault: unknown;
  async function* noteFault(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    try {
      yield* bytes;
    } catch (error) {
      fault = error;
      throw error;
    }
  }
  const streams = logs.map((bytes) => ReadableStream.from(noteFault(bytes)));
  const folding = threads.run<'foldLogs'>(sender, ['foldLogs', streams, limits, prefixes], streams);
  await Promise.allSettled([folding]);
  if (fault) throw fault;
  return folding;
}
