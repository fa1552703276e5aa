import { setTimeout } from 'node:timers/promises';
import { openPool } from './database/pool.js';
import { Maintainer } from './freshness/maintainer.js';
import { taskOf } from './jobs/attempt.js';
import { claimBuild } from './jobs/build-job.js';
import { beat, freeSilentJobs } from './jobs/heartbeat.js';
import { Lane } from './jobs/lane.js';
import { BUILD_TASK, SEARCH_TASK } from './jobs/queue.js';
import { claimSearch } from './jobs/search-job.js';
import type { Service } from './service.js';

interface WorkerOptions {
  /** After this long without a heartbeat, a job goes to another worker. Give all workers the same figure. */
  readonly deadAfterSeconds?: number;
}

interface Worker {
  /** Breaks off the running jobs and hands them back to the queue. */
  stop(): Promise<void>;
}

const DEAD_AFTER_SECONDS = 15;
const BEATS_BEFORE_DEATH = 10;
/** After an outage of the database every job looks silent, until its worker has had time to come back too. */
const BEATS_AFTER_OUTAGE = 4;
const QUEUE_CONNECTIONS = 4;
/** With the database away, nothing can be handed back. The missing heartbeat frees the jobs then. */
const STOP_MILLISECONDS = 5_000;

/** Runs searches and builds from the service's database and keeps its view sets fresh, beside any number of other workers. */
export async function startWorker(
  service: Service,
  { deadAfterSeconds = DEAD_AFTER_SECONDS }: WorkerOptions = {},
): Promise<Worker> {
  const { databaseUrl, logger } = service;
  const queuePool = openPool(databaseUrl, QUEUE_CONNECTIONS, logger);
  const stopping = new AbortController();
  const { signal } = stopping;
  const lanes = [
    new Lane(queuePool, SEARCH_TASK, taskOf(service, claimSearch, signal), logger),
    new Lane(queuePool, BUILD_TASK, taskOf(service, claimBuild, signal), logger),
  ];

  const maintainer = new Maintainer(service, signal);
  const pause = (): Promise<void> =>
    setTimeout((1000 * deadAfterSeconds) / BEATS_BEFORE_DEATH, undefined, { signal }).catch(() => undefined);

  async function freeJobs(): Promise<void> {
    const jobs = await freeSilentJobs(queuePool, deadAfterSeconds);
    service.metrics.recordFreedJobs(jobs.length);
    if (jobs.length > 0) logger.warn({ jobs }, 'Freed the jobs of silent workers.');
  }

  async function keepAlive(): Promise<void> {
    let beatsToWait = 0;
    while (!signal.aborted) {
      try {
        const jobIds = lanes.flatMap(({ running }) => [...running].map(({ id }) => id));
        await beat(queuePool, [...new Set(jobIds)]);
        if (beatsToWait > 0) beatsToWait--;
        else await freeJobs();
        if (!signal.aborted) for (const lane of lanes) lane.keepRunning();
      } catch (error) {
        beatsToWait = BEATS_AFTER_OUTAGE;
        logger.warn({ cause: String(error) }, 'A heartbeat has failed.');
      }
      await pause();
    }
  }

  /** Apart from the heartbeat, which must not wait for a connection that requests use too. */
  async function keepFresh(): Promise<void> {
    while (!signal.aborted) {
      await maintainer.sweep().catch((error) => logger.warn({ cause: String(error) }, 'A sweep has failed.'));
      await pause();
    }
    await maintainer.drain();
  }

  const loops = [keepAlive(), keepFresh()];

  async function shutDown(): Promise<void> {
    const drained = Promise.allSettled([...loops, ...lanes.map((lane) => lane.drain())]);
    stopping.abort();
    await Promise.race([drained, setTimeout(STOP_MILLISECONDS, undefined, { ref: false })]);
    await queuePool.end();
  }

  let stopped: Promise<void> | undefined;
  return { stop: () => (stopped ??= shutDown()) };
}
