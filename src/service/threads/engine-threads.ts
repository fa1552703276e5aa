import { createRequire } from 'node:module';
import type { Logger } from 'pino';
import { Piscina } from 'piscina';
import type { Answer } from '../../engine/results/answer.js';
import { InputError } from '../../rdf/input-error.js';
import { TeamTurns } from '../sharing/team-turns.js';
import type { Chain } from '../versions/chain.js';
import { type Comparison, combineFiles, type Rebuilt, type SnapshotFile } from '../versions/file-work.js';
import type { AnswerResult, AnswerTask } from './engine-entry.js';

const THREADS = 4;
const HEAP_MEBIBYTES = 1024;
/** A thread that ends frees the view sets that it has opened. */
const IDLE_MILLISECONDS = 60_000;
/** Changes of up to this size are combined sooner than a thread starts. */
const SMALL_BYTES = 2 ** 18;

function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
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
    const running = this.turns.run(teamId, () => this.run<AnswerResult>('default', task, signal));
    const result = await untilAborted(running, signal).catch((error): AnswerResult => {
      if (left?.aborted) return { code: 'CONFLICT', message: 'The caller has left.' };
      if (!timeout.aborted && error?.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      const limit = timeout.aborted ? `${timeLimitSeconds} s` : `${HEAP_MEBIBYTES} MiB`;
      return { code: 'LIMIT_EXCEEDED', message: `The query needed more than the limit of ${limit}.` };
    });
    if ('answer' in result) return result.answer;
    throw new InputError(result.code, result.message);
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
    const pool = new Piscina({
      // A thread cannot load TypeScript, so this names the compiled file even when the caller runs from source.
      filename: createRequire(import.meta.url).resolve('#answer-thread'),
      minThreads: 0,
      maxThreads: THREADS,
      idleTimeout: IDLE_MILLISECONDS,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEBIBYTES },
    });
    pool.on('error', (error) => this.logger.error({ err: error }, 'A thread of the engine failed'));
    return pool;
  }
}
