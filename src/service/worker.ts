import { setTimeout } from 'node:timers/promises';
import { runTaskList, type WorkerPool } from 'graphile-worker';
import type pg from 'pg';
import { openPool } from './database/pool.js';
import { type Claim, taskOf } from './jobs/attempt.js';
import { claimBuild } from './jobs/build-job.js';
import { beat } from './jobs/heartbeat.js';
import { BUILD_TASK, SEARCH_TASK } from './jobs/queue.js';
import { queueLogger } from './jobs/queue-logger.js';
import { claimSearch } from './jobs/search-job.js';
import type { Service } from './service.js';

export interface WorkerOptions {
  /** After this long without a heartbeat, a worker's jobs go to others. Give all workers the same figure. */
  readonly deadAfterSeconds?: number;
}

export interface Worker {
  /** Breaks off the running jobs and hands them back to the queue. */
  stop(): Promise<void>;
}

const DEAD_AFTER_SECONDS = 15;
const BEATS_BEFORE_DEATH = 10;
const JOBS_PER_LANE = 2;
const QUEUE_CONNECTIONS = 4;
/** With the database away, nothing can be handed back. The missing heartbeat frees the jobs then. */
const STOP_MILLISECONDS = 5_000;

/** Runs the jobs of one kind. Each kind has its own, so that long searches never hold up a build. */
class Lane {
  private current: WorkerPool | undefined;

  constructor(
    private readonly service: Service,
    private readonly queuePool: pg.Pool,
    private readonly task: string,
    private readonly claim: Claim,
    private readonly stopping: AbortSignal,
  ) {}

  /** Gives the id that locks this lane's jobs. Graphile Worker gives up after a long outage, and is started anew. */
  keepRunning(): string {
    this.current ??= this.start();
    return this.current.id;
  }

  async stop(): Promise<void> {
    await this.current?.gracefulShutdown();
  }

  private start(): WorkerPool {
    const { logger } = this.service;
    // Only in batches does Graphile Worker retry the end of a job, and wait for it when it stops.
    const worker = { concurrentJobs: JOBS_PER_LANE, completeJobBatchDelay: 0, failJobBatchDelay: 0 };
    const pool = runTaskList(
      { logger: queueLogger(logger), noHandleSignals: true, preset: { worker } },
      { [this.task]: taskOf(this.service, this.claim, this.stopping) },
      this.queuePool,
    );
    void pool.promise
      .catch((error) => logger.error({ err: error }, 'The job runner has failed.'))
      .finally(() => {
        this.current = undefined;
      });
    return pool;
  }
}

/** Runs searches and builds from the service's database, beside any number of other workers. */
export async function startWorker(
  service: Service,
  { deadAfterSeconds = DEAD_AFTER_SECONDS }: WorkerOptions = {},
): Promise<Worker> {
  const { databaseUrl, logger } = service;
  const queuePool = openPool(databaseUrl, QUEUE_CONNECTIONS, logger);
  const stopping = new AbortController();
  const { signal } = stopping;
  const lanes = [
    new Lane(service, queuePool, SEARCH_TASK, claimSearch, signal),
    new Lane(service, queuePool, BUILD_TASK, claimBuild, signal),
  ];

  async function keepAlive(): Promise<void> {
    while (!signal.aborted) {
      try {
        const ids = lanes.map((lane) => lane.keepRunning());
        const dead = await beat(queuePool, ids, deadAfterSeconds);
        if (dead.length > 0) logger.warn({ workers: dead }, 'Freed the jobs of dead workers.');
      } catch (error) {
        logger.warn({ cause: String(error) }, 'A heartbeat has failed.');
      }
      await setTimeout((1000 * deadAfterSeconds) / BEATS_BEFORE_DEATH, undefined, { signal }).catch(() => undefined);
    }
  }

  const beating = keepAlive();

  async function shutDown(): Promise<void> {
    const drained = Promise.allSettled([beating, ...lanes.map((lane) => lane.stop())]);
    stopping.abort();
    await Promise.race([drained, setTimeout(STOP_MILLISECONDS, undefined, { ref: false })]);
    await queuePool.end();
  }

  let stopped: Promise<void> | undefined;
  return { stop: () => (stopped ??= shutDown()) };
}
