import { availableParallelism } from 'node:os';
import type { Statistics } from '../../cost/statistics.js';
import type { SearchOutcome, SearchProgress } from '../../search/outcome.js';
import { mergeOutcomes, mergeProgress } from '../../search/parallel/merge.js';
import { type Part, splitRequest } from '../../search/parallel/split.js';
import type { SearchRequest } from '../../search/problem/problem.js';
import { SearchThread } from './search-thread.js';

/** Subsets of atoms, as in four queries of ten. Fewer are searched in about the time that a thread takes to start. */
const MIN_WORK_OF_A_THREAD = 4_096;

/** The threads of one search: one, or one for each part of a workload that falls apart. */
export class SearchThreads {
  private threads: SearchThread[];
  private isCancelled = false;

  constructor(
    memoryLimitBytes: number,
    private readonly cores = availableParallelism(),
  ) {
    this.threads = [new SearchThread(memoryLimitBytes)];
  }

  /** Each call must be for the same workload and limit on memory. The signal kills the threads. */
  async run(
    request: SearchRequest,
    statistics: Statistics,
    onProgress: (progress: SearchProgress) => void,
    signal: AbortSignal,
  ): Promise<SearchOutcome> {
    const parts = splitRequest(request, this.cores, MIN_WORK_OF_A_THREAD);
    if (!parts) return this.threads[0].run(request, statistics, onProgress, signal);
    if (this.threads.length !== parts.length) await this.replaceThreads(parts);
    const latest = new Map<number, SearchProgress>();
    const inOrder = (): SearchProgress[] => parts.flatMap((_, at) => latest.get(at) ?? []);
    const runPart = async (part: Part, at: number): Promise<SearchOutcome> => {
      const report = (progress: SearchProgress): void => {
        if (latest.set(at, progress).size === parts.length) onProgress(mergeProgress(inOrder()));
      };
      // A signal each, since one with more than ten listeners draws a warning.
      const outcome = await this.threads[at].run(part.request, statistics, report, AbortSignal.any([signal]));
      report(outcome.progress);
      return outcome;
    };
    return mergeOutcomes(parts, await Promise.all(parts.map(runPart)));
  }

  /** Asks the search to end with its best state. */
  cancel(): void {
    this.isCancelled = true;
    for (const thread of this.threads) thread.cancel();
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.close()));
  }

  /** A thread's heap is fixed when it starts, so the one with the whole allowance has to go. */
  private async replaceThreads(parts: readonly Part[]): Promise<void> {
    const closed = this.close();
    this.threads = parts.map(({ request }) => new SearchThread(request.settings.memoryLimitBytes));
    if (this.isCancelled) this.cancel();
    await closed;
  }
}
