import type { Logger } from 'pino';
import type { Piscina } from 'piscina';
import type { Recognition } from '../query/recognition/recognizer.js';
import { isOutOfMemory, threadPool } from '../service/threads/pool.js';
import type { ForwardedQuery } from './forwarded-query.js';
import type { ReaderSetup, Reading, ReadingTask } from './reader-entry.js';
import { RecentTexts } from './recent-texts.js';
import { Refusal } from './refusal.js';

const CACHE_CHARACTERS = 16_000_000;
const SHORT_CHARACTERS = 8_000;
const HEAP_MEBIBYTES = 1024;
/** Of the texts that wait for one thread. */
const MAX_WAITING_CHARACTERS = 8_000_000;

/** One thread, started when it is first needed. */
class ReaderThread {
  private readonly pool: Piscina<ReadingTask, Reading>;
  private waiting = 0;

  constructor(setup: ReaderSetup, logger: Logger) {
    this.pool = threadPool('edge/reader-entry.js', HEAP_MEBIBYTES, {
      workerData: setup,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: Number.POSITIVE_INFINITY,
    });
    this.pool.on('error', (error) => logger.error({ err: error }, 'A thread for reading queries failed'));
  }

  async run(task: ReadingTask): Promise<Reading> {
    if (this.waiting > MAX_WAITING_CHARACTERS) {
      throw new Refusal(503, 'Too many new queries are waiting to be read.', { 'retry-after': '1' });
    }
    this.waiting += task.sparql.length;
    try {
      return await this.pool.run(task);
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
      return { mistake: `Reading the query needs more than the limit of ${HEAP_MEBIBYTES} MiB.` };
    } finally {
      this.waiting -= task.sparql.length;
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}

/**
 * Reads queries against one workload. A text that was seen lately costs a look-up. Others are read in threads, so they
 * hold up no answer, and short ones never wait for long ones or for reformulation.
 */
export class QueryReader {
  private readonly readings = new RecentTexts<Reading>(CACHE_CHARACTERS);
  private readonly quick: ReaderThread;
  private readonly slow: ReaderThread;

  constructor(
    private readonly setup: ReaderSetup,
    /** Whether a query outside the workload is reformulated, or refused. */
    private readonly mayForward: boolean,
    logger: Logger,
  ) {
    this.quick = new ReaderThread(setup, logger);
    this.slow = new ReaderThread(setup, logger);
  }

  /** Resolves once the workload is parsed. */
  async warmUp(): Promise<void> {
    await this.quick.run({ goal: 'recognize', sparql: 'ASK {}' });
  }

  /** Throws `Refusal`. */
  async read(sparql: string): Promise<Recognition | ForwardedQuery> {
    const reading = this.readings.get(sparql) ?? (await this.readAfresh(sparql));
    if ('form' in reading) return reading;
    if ('isLate' in reading) {
      throw new Refusal(503, `Reading the query took more than the limit of ${this.setup.timeLimitSeconds} s.`);
    }
    throw new Refusal(400, 'mistake' in reading ? reading.mistake : reading.refusal);
  }

  async close(): Promise<void> {
    await Promise.all([this.quick.close(), this.slow.close()]);
  }

  private async readAfresh(sparql: string): Promise<Reading> {
    let reading = await (sparql.length <= SHORT_CHARACTERS ? this.quick : this.slow).run({ goal: 'recognize', sparql });
    if ('refusal' in reading && this.mayForward) {
      const { refusal } = reading;
      reading = await this.slow.run({ goal: 'reformulate', sparql });
      if ('mistake' in reading) reading = { refusal: `${refusal}\nNor can it go to the fallback. ${reading.mistake}` };
    }
    // The machine may only have been busy.
    if (!('isLate' in reading)) this.readings.set(sparql, reading);
    return reading;
  }
}
