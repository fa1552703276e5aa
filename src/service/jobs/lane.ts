import { EventEmitter } from 'node:events';
import { type Job, runTaskList, type TaskList, type WorkerEvents, type WorkerPool } from 'graphile-worker';
import type pg from 'pg';
import type { Logger } from 'pino';
import { queueLogger } from './queue-logger.js';

const JOBS_AT_ONCE = 2;

/** Runs the jobs of one kind. Each kind has a lane of its own, so that long searches never hold up a build. */
export class Lane {
  readonly running = new Set<Job>();
  private runner: WorkerPool | undefined;
  private draining = false;

  constructor(
    private readonly pool: pg.Pool,
    private readonly tasks: TaskList,
    private readonly logger: Logger,
  ) {}

  /** Call it regularly: Graphile Worker ends when it cannot record the end of a job, and is then started anew. */
  keepRunning(): void {
    this.runner ??= this.start();
  }

  /** Takes no more jobs, and resolves when the running ones have ended. */
  async drain(): Promise<void> {
    const { runner } = this;
    if (!runner) return;
    if (!this.draining) void runner.gracefulShutdown();
    this.draining = true;
    await runner.promise.catch(() => undefined);
  }

  private start(): WorkerPool {
    const events: WorkerEvents = new EventEmitter();
    let hasPolled = false;
    events.on('worker:getJob:empty', () => {
      hasPolled = true;
    });
    events.on('job:start', ({ job }) => {
      hasPolled = true;
      this.running.add(job);
    });
    events.on('job:complete', ({ job }) => this.running.delete(job));
    // Graphile Worker remembers a failure of its very first statement for good.
    events.on('worker:getJob:error', () => hasPolled || this.drain());

    // Outside a batch, a failure to record the end of a job is an unhandled rejection, and nothing waits for it.
    const worker = { concurrentJobs: JOBS_AT_ONCE, completeJobBatchDelay: 0, failJobBatchDelay: 0 };
    const options = { logger: queueLogger(this.logger), events, noHandleSignals: true, preset: { worker } };
    const runner = runTaskList(options, this.tasks, this.pool);
    void runner.promise
      .catch((error) => this.logger.error({ err: error }, 'The job runner has failed.'))
      .finally(() => {
        this.runner = undefined;
        this.draining = false;
      });
    return runner;
  }
}
