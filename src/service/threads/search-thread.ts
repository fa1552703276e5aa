import type { Piscina } from 'piscina';
import type { Statistics } from '../../cost/statistics.js';
import { InputError } from '../../rdf/input-error.js';
import type { SearchOutcome, SearchProgress } from '../../search/outcome.js';
import type { SearchRequest } from '../../search/problem/problem.js';
import { resultOf } from './outcome.js';
import { isOutOfMemory, threadPool } from './pool.js';
import type { Results, ThreadResult, ThreadTask, Work } from './search-entry.js';

/** The search keeps to its limit by an estimate. The heap also holds garbage, the request and the statistics. */
const HEAP_PER_LIMIT = 1.25;
const BASE_HEAP_MEBIBYTES = 128;

/** A thread for one search alone, so that the search's memory goes back to the system with it. It starts at once. */
export class SearchThread {
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly heapMebibytes: number;
  private readonly pool: Piscina<ThreadTask, ThreadResult>;
  private startFailure: unknown;

  constructor(memoryLimitBytes: number) {
    this.heapMebibytes = Math.ceil((HEAP_PER_LIMIT * memoryLimitBytes) / 2 ** 20) + BASE_HEAP_MEBIBYTES;
    this.pool = threadPool('service/threads/search-entry.js', this.heapMebibytes, { minThreads: 1, maxThreads: 1 });
    this.pool.on('error', (error) => {
      this.startFailure ??= error;
    });
  }

  /** The signal kills the thread, and the best state is lost. */
  run(
    request: SearchRequest,
    statistics: Statistics,
    onProgress: (progress: SearchProgress) => void,
    signal: AbortSignal,
  ): Promise<SearchOutcome> {
    this.pool.removeAllListeners('message').on('message', onProgress);
    return this.perform({ kind: 'search', request, statistics }, signal);
  }

  /** Asks the search to end with its best state. A busy thread reads no messages, hence the shared memory. */
  cancel(): void {
    Atomics.store(this.cancelled, 0, 1);
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  /** The signal kills the thread. */
  async perform<Asked extends Work>(work: Asked, signal: AbortSignal): Promise<Results[Asked['kind']]> {
    if (this.startFailure) throw this.startFailure;
    const outcome = await this.pool.run({ work, cancelled: this.cancelled }, { signal }).catch((error) => {
      if (!isOutOfMemory(error)) throw error;
      const message = `The search needed more than its ${this.heapMebibytes} MiB of memory. Split the workload.`;
      throw new InputError('LIMIT_EXCEEDED', message);
    });
    return resultOf(outcome) as Results[Asked['kind']];
  }
}
