import { Worker } from 'node:worker_threads';
import type { SharedVersion } from '../engine/view-set.js';
import type { Order, Question, Report, ThreadSetup } from './messages.js';

/** A thread cannot load TypeScript, so it runs the compiled file even when the caller runs from source. */
const ENTRY = new URL('../../dist/edge/thread-entry.js', import.meta.url);

export const HEAP_MEBIBYTES = 2048;

export interface ThreadEvents {
  onReport(report: Report): void;
  /** The thread is gone, and reports nothing more. */
  onFault(error: Error): void;
}

/** One thread that answers queries, one at a time, from views in shared memory. */
export class QueryThread {
  private readonly worker: Worker;
  private readonly stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private version: SharedVersion | undefined;
  private changesSent = 0;
  private opening = 0;

  constructor(setup: Omit<ThreadSetup, 'stop'>, { onReport, onFault }: ThreadEvents) {
    this.worker = new Worker(ENTRY, {
      workerData: { ...setup, stop: this.stop } satisfies ThreadSetup,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEBIBYTES, stackSizeMb: 8 },
    });
    this.worker.on('error', onFault).on('message', (report: Report) => {
      if (report.kind === 'opened') this.opening--;
      onReport(report);
    });
  }

  /** False while it starts, or opens another snapshot. */
  get isReady(): boolean {
    return this.opening === 0;
  }

  /** Sends what the thread lacks of the version. */
  follow(version: SharedVersion): void {
    if (version !== this.version) {
      this.version = version;
      this.changesSent = 0;
      this.opening++;
      this.send({ snapshot: version.snapshot });
    }
    while (this.changesSent < version.changes.length) this.send({ changes: version.changes[this.changesSent++] });
  }

  ask(question: Question): void {
    Atomics.store(this.stop, 0, 0);
    this.send(question);
  }

  /** The engine notices within milliseconds, and the thread then reports `stopped`. The parser does not notice. */
  interrupt(): void {
    Atomics.store(this.stop, 0, 1);
  }

  /** It reports nothing more. */
  async end(): Promise<void> {
    await this.worker
      .removeAllListeners('message')
      .removeAllListeners('error')
      .on('error', () => undefined)
      .terminate();
  }

  private send(order: Order): void {
    this.worker.postMessage(order);
  }
}
