import { createRequire } from 'node:module';
import type { Logger } from 'pino';
import { Piscina } from 'piscina';
import type { Answer } from '../engine/answer.js';
import { InputError } from '../rdf/input-error.js';
import type { AnswerResult, AnswerTask } from './answer-thread-entry.js';

const THREADS = 4;
const HEAP_MEBIBYTES = 1024;
/** A thread that ends frees the view sets that it has opened. */
const IDLE_MILLISECONDS = 60_000;

/** Runs the engine beside the thread that serves requests, so that no query can hold those up. */
export class AnswerThreads {
  private pool: Piscina<AnswerTask, AnswerResult> | undefined;

  constructor(private readonly logger: Logger) {}

  /** The time limit includes the wait for a thread. Passing it kills the thread. Throws `InputError`. */
  async run(task: AnswerTask, timeLimitSeconds: number): Promise<Answer> {
    const signal = AbortSignal.timeout(Math.ceil(timeLimitSeconds * 1000));
    this.pool ??= this.start();
    const result = await this.pool.run(task, { signal }).catch((error): AnswerResult => {
      if (!signal.aborted && error?.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      const limit = signal.aborted ? `${timeLimitSeconds} s` : `${HEAP_MEBIBYTES} MiB`;
      return { code: 'LIMIT_EXCEEDED', message: `The query needed more than the limit of ${limit}.` };
    });
    if ('answer' in result) return result.answer;
    throw new InputError(result.code, result.message);
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private start(): Piscina<AnswerTask, AnswerResult> {
    const pool = new Piscina<AnswerTask, AnswerResult>({
      // A thread cannot load TypeScript, so this names the compiled file even when the caller runs from source.
      filename: createRequire(import.meta.url).resolve('#answer-thread'),
      minThreads: 0,
      maxThreads: THREADS,
      idleTimeout: IDLE_MILLISECONDS,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEBIBYTES },
    });
    pool.on('error', (error) => this.logger.error({ err: error }, 'A thread for answers failed'));
    return pool;
  }
}
