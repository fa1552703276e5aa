import { EventEmitter } from 'node:events';
import { type Job, runTaskList, type Task, type WorkerEvents, type WorkerPool } from 'graphile-worker';
import type pg from 'pg';
import type { Logger } from 'pino';
import { type JobSubject, teamFlag } from './queue.js';
import { queueLogger } from './queue-logger.js';
import { PLACES, Turns } from './turns.js';

function teamOf({ payload }: Job): string {
  return (payload as JobSubject).teamId;
}

/** Runs the jobs of one kind. Each kind has a lane of its own, so that long searches never hold up a build. */
export class Lane {
  readonly running = new Set<Job>();
  private runner: WorkerPool | undefined;
  private draining = false;
  private readonly turns: Turns;
  private lastPoll: Promise<void> = Promise.resolve();
  private endPoll: (() => void) | undefined;

  constructor(
    private readonly pool: pg.Pool,
    private readonly kind: string,
    private readonly task: Task,
    private readonly logger: Logger,
  ) {
    this.turns = new Turns(pool, kind);
  }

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

  /** Places ask for a job one at a time, or several could pick the same team before any had begun. */
  private async beginPoll(): Promise<string[]> {
    const earlier = this.lastPoll;
    let end: (() => void) | undefined;
    this.lastPoll = new Promise((resolve) => {
      end = resolve;
    });
    await earlier;
    this.endPoll = end;
    return (await this.turns.barred([...this.running].map(teamOf), !this.draining)).map(teamFlag);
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
      this.turns.taken(teamOf(job));
    });
    events.on('job:complete', ({ job }) => this.running.delete(job));
    // Graphile Worker remembers a failure of its very first statement for good.
    events.on('worker:getJob:error', () => hasPolled || this.drain());
    for (const outcome of ['job:start', 'worker:getJob:empty', 'worker:getJob:error'] as const) {
      events.on(outcome, () => this.endPoll?.());
    }

    // Outside a batch, a failure to record the end of a job is an unhandled rejection, and nothing waits for it.
    const worker = { concurrentJobs: PLACES, completeJobBatchDelay: 0, failJobBatchDelay: 0 };
    const options = { logger: queueLogger(this.logger), events, noHandleSignals: true, preset: { worker } };
    const runner = runTaskList(
      { ...options, forbiddenFlags: () => this.beginPoll() },
      { [this.kind]: this.task },
      this.pool,
    );
    void runner.promise
      .catch((error) => this.logger.error({ err: error }, 'The job runner has failed.'))
      .finally(() => {
        this.runner = undefined;
        this.draining = false;
      });
    return runner;
  }
}
