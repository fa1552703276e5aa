import type { Logger } from 'pino';
import type { Piscina } from 'piscina';
import type { Answer } from '../../engine/results/answer.js';
import { InputError } from '../../rdf/input-error.js';
import { TeamTurns } from '../sharing/team-turns.js';
import type { Chain } from '../versions/chain.js';
import { type Comparison, combineFiles, type Rebuilt, type SnapshotFile } from '../versions/file-work.js';
import type { AnswerTask } from './engine-entry.js';
import { type Outcome, resultOf } from './outcome.js';
import { isOutOfMemory, threadPool } from './pool.js';

const THREADS = 4;
const HEAP_MEBIBYTES = 1024;
/** A thread that ends frees the view sets that it has opened. */
const IDLE_MILLISECONDS = 60_000;
/** Changes of up to this size are combined sooner than a thread starts. */
const SMALL_BYTES = 2 ** 18;

function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    signal.addEventListener('abort', giveUp);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}

/** Runs the engine beside the thread that serves requests, so that no query and no large file can hold those up. */
export class EngineThreads {
  private pool: Piscina | undefined;
  private readonly turns = new TeamTurns(THREADS / 2);

  constructor(private readonly logger: Logger) {}

  /**
   * A team's answers take at most half of the threads. The time limit includes the wait for one. Passing it kills the
   * thread, as does the caller's leaving. Throws `InputError`.
   */
  async answer(teamId: string, task: AnswerTask, timeLimitSeconds: number, left?: AbortSignal): Promise<Answer> {
    const timeout = AbortSignal.timeout(Math.ceil(timeLimitSeconds * 1000));
    const signal = left ? AbortSignal.any([timeout, left]) : timeout;
    const running = this.turns.run(teamId, () => this.run<Outcome<Answer>>('default', task, signal));
    const outcome = await unlessAborted(running, signal).catch((error) => {
      if (left?.aborted) throw new InputError('CONFLICT', 'The caller has left.');
      if (!timeout.aborted && !isOutOfMemory(error)) throw error;
      const limit = timeout.aborted ? `${timeLimitSeconds} s` : `${HEAP_MEBIBYTES} MiB`;
      throw new InputError('LIMIT_EXCEEDED', `The query needed more than the limit of ${limit}.`);
    });
    return resultOf(outcome);
  }

  makeFile(chain: Chain): Promise<SnapshotFile> {
    return this.run('makeFile', chain);
  }

  compareFiles(rebuilt: Rebuilt, signal: AbortSignal): Promise<Comparison> {
    return this.run('compareFiles', rebuilt, signal);
  }

  async combineFiles(files: readonly Uint8Array[]): Promise<Uint8Array> {
    const size = files.reduce((sum, { length }) => sum + length, 0);
    return size <= SMALL_BYTES ? combineFiles(files) : this.run('combineFiles', files);
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  /** `name` is an export of the thread's entry. */
  private async run<Result>(name: string, task: unknown, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    this.pool ??= this.start();
    return this.pool.run(task, { name, signal });
  }

  private start(): Piscina {
    const pool = threadPool('service/threads/engine-entry.js', HEAP_MEBIBYTES, {
      minThreads: 0,
      maxThreads: THREADS,
      idleTimeout: IDLE_MILLISECONDS,
    });
    pool.on('error', (error) => this.logger.error({ err: error }, 'A thread of the engine failed'));
    return pool;
  }
}
