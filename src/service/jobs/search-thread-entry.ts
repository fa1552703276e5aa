import { parentPort } from 'node:worker_threads';
import type { Statistics } from '../../cost/statistics.js';
import { InputError, type InputErrorCode } from '../../rdf/input-error.js';
import type { SearchOutcome, SearchProgress } from '../../search/outcome.js';
import { recommend, type SearchRequest } from '../../search/recommend.js';

export interface ThreadTask {
  readonly request: SearchRequest;
  readonly statistics: Statistics;
  /** One shared cell, not 0 once the search should stop. */
  readonly cancelled: Int32Array;
}

/** An `InputError` travels as data, since an error loses its class between threads. */
export type ThreadResult =
  { readonly outcome: SearchOutcome } | { readonly code: InputErrorCode; readonly message: string };

const PROGRESS_MILLISECONDS = 200;

export default function search({ request, statistics, cancelled }: ThreadTask): ThreadResult {
  const now = (): number => performance.now();
  const signal = {
    get aborted(): boolean {
      return Atomics.load(cancelled, 0) !== 0;
    },
  };
  let nextReport = 0;

  function onProgress(progress: SearchProgress): void {
    if (now() < nextReport) return;
    nextReport = now() + PROGRESS_MILLISECONDS;
    parentPort?.postMessage(progress);
  }

  try {
    return { outcome: recommend(request, statistics, { now, signal, onProgress }) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { code: error.code, message: error.message };
  }
}
