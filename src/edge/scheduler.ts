import type { Logger } from 'pino';
import { NO_WORKLOAD } from '../engine/texts.js';
import type { LoadedViewSet } from '../engine/view-set.js';
import type { Question, Reply, Report, ThreadSetup } from './messages.js';
import { HEAP_MEBIBYTES, QueryThread } from './query-thread.js';
import { Refusal } from './refusal.js';

/** A query that has run for longer is slow. */
const QUICK_MILLISECONDS = 100;
/** A thread that has not given its query up by then is replaced. */
const PATIENCE_MILLISECONDS = 1_000;
const TICK_MILLISECONDS = 20;
/** Of the texts that wait for a thread, with something for each request's own memory. */
const MAX_WAITING_CHARACTERS = 8_000_000;
const CHARACTERS_PER_REQUEST = 500;

export interface SchedulerOptions extends Omit<ThreadSetup, 'stop'> {
  /** The present version. It may be another after every `await`. */
  views(): LoadedViewSet;
  /** How many slow queries may run at once. */
  readonly threads: number;
  /** For one query, from its arrival until its answer is ready to be sent. */
  readonly timeLimitSeconds: number;
  readonly logger: Logger;
}

interface Job {
  readonly question: Question;
  readonly deadline: number;
  isSlow: boolean;
  /** Absent once the caller has had its outcome, or has left. */
  caller?: { resolve(reply: Reply): void; reject(error: unknown): void };
}

/** A thread, and what it is doing. */
interface Seat {
  readonly thread: QueryThread;
  job?: Job;
  startedAt: number;
  interruptedAt?: number;
}

export interface Asked {
  readonly reply: Promise<Reply>;
  /** Frees the thread, and rejects `reply` if that is still open. */
  cancel(): void;
}

function charactersOf({ sparql, dataset }: Question): number {
  const graphs = dataset ? [...dataset.defaultGraphs, ...dataset.namedGraphs] : [];
  return graphs.reduce((sum, { length }) => sum + length, sparql.length + CHARACTERS_PER_REQUEST);
}

/**
 * Runs queries in threads, so that none holds up the thread that serves requests. There is one thread more than slow
 * queries may take: a query that turns out slow on the last one is given up, and starts again when it has its turn.
 */
export class Scheduler {
  /** Earlier ones are preferred, since their plans and indexes are the likeliest to be there. */
  private readonly seats: Seat[] = [];
  private waiting: Job[] = [];
  private waitingCharacters = 0;
  private readonly ticking = setInterval(() => this.tick(), TICK_MILLISECONDS).unref();

  constructor(private readonly options: SchedulerOptions) {}

  /** Resolves once a thread can answer. */
  async start(): Promise<void> {
    this.addSeat();
    this.addSeat();
    await this.ask({ sparql: 'ASK {}', accept: undefined }, Number.POSITIVE_INFINITY).reply;
  }

  /** Throws `Refusal`, and so may the reply. */
  ask(question: Question, seconds = this.options.timeLimitSeconds): Asked {
    if (!this.options.views().workload) throw new Refusal(503, NO_WORKLOAD);
    if (this.waitingCharacters > MAX_WAITING_CHARACTERS) {
      throw new Refusal(503, 'Too many queries are waiting for their turn.', { 'retry-after': '1' });
    }
    const job: Job = { question, deadline: performance.now() + 1000 * seconds, isSlow: false };
    const reply = new Promise<Reply>((resolve, reject) => {
      job.caller = { resolve, reject };
    });
    this.enqueue(job);
    this.dispatch();
    return { reply, cancel: () => job.caller && this.fail(job, new Refusal(499, 'The caller has left.')) };
  }

  async close(): Promise<void> {
    clearInterval(this.ticking);
    for (const job of this.jobs()) this.fail(job, new Refusal(503, 'The edge is shutting down.'));
    await Promise.all(this.seats.splice(0).map(({ thread }) => thread.end()));
  }

  private jobs(): Job[] {
    return [...this.waiting, ...this.seats.flatMap(({ job }) => job ?? [])];
  }

  private enqueue(job: Job): void {
    this.waiting.push(job);
    this.waitingCharacters += charactersOf(job.question);
  }

  private dequeue(at: number): Job {
    const [job] = this.waiting.splice(at, 1);
    this.waitingCharacters -= charactersOf(job.question);
    return job;
  }

  private fail(job: Job, error: unknown): void {
    job.caller?.reject(error);
    job.caller = undefined;
    if (this.waiting.includes(job)) this.dequeue(this.waiting.indexOf(job));
  }

  private get hasRoomForSlow(): boolean {
    return (
      this.seats.filter(({ job, interruptedAt }) => job?.isSlow && interruptedAt === undefined).length <
      this.options.threads
    );
  }

  private follow(): void {
    const views = this.options.views();
    if (!views.workload) return;
    const version = views.share();
    for (const { thread } of this.seats) thread.follow(version);
  }

  private dispatch(): void {
    if (this.waiting.length > 0) this.follow();
    while (this.waiting.length > 0) {
      const next = this.waiting[0].isSlow && !this.hasRoomForSlow ? this.waiting.findIndex(({ isSlow }) => !isSlow) : 0;
      if (next < 0) return;
      const seat = this.seats.find(({ job, thread }) => !job && thread.isReady);
      if (!seat) return void this.grow();
      seat.job = this.dequeue(next);
      seat.startedAt = performance.now();
      seat.thread.ask(seat.job.question);
    }
  }

  /** One at a time, so that a short burst does not start a thread for every core. */
  private grow(): void {
    if (this.seats.length <= this.options.threads && this.seats.every(({ thread }) => thread.isReady)) this.addSeat();
  }

  private addSeat(): void {
    const { maxRows, mayForward, prefixes } = this.options;
    const thread = new QueryThread(
      { maxRows, mayForward, prefixes },
      { onReport: (report) => this.hear(seat, report), onFault: (error) => this.mourn(seat, error) },
    );
    const seat: Seat = { thread, startedAt: 0 };
    this.seats.push(seat);
    this.follow();
  }

  /** A job that still has a caller goes back into the queue. */
  private vacate(seat: Seat): void {
    if (seat.job?.caller) this.enqueue(seat.job);
    seat.job = undefined;
    seat.interruptedAt = undefined;
  }

  private hear(seat: Seat, report: Report): void {
    const { job } = seat;
    if (job && report.kind !== 'opened') {
      if (report.kind !== 'stopped') {
        job.caller?.resolve(report);
        job.caller = undefined;
      }
      this.vacate(seat);
    }
    this.dispatch();
  }

  private remove(seat: Seat): void {
    this.seats.splice(this.seats.indexOf(seat), 1);
    void seat.thread.end();
    this.vacate(seat);
  }

  private mourn(seat: Seat, error: Error): void {
    const isOutOfMemory = (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
    const cause = isOutOfMemory
      ? new Refusal(422, `The query needs more than the limit of ${HEAP_MEBIBYTES} MiB.`)
      : error;
    if (seat.job) this.fail(seat.job, cause);
    else {
      this.options.logger.error({ err: error }, 'A thread for queries failed');
      // Its successor would most likely fail in the same way, and those who wait would wait in vain.
      if (!seat.thread.isReady) for (const job of [...this.waiting]) this.fail(job, error);
    }
    this.remove(seat);
    this.dispatch();
  }

  private tick(): void {
    const now = performance.now();
    for (const job of this.jobs()) {
      if (!job.caller || now < job.deadline) continue;
      this.fail(job, new Refusal(503, `The query took more than the limit of ${this.options.timeLimitSeconds} s.`));
    }
    for (const seat of [...this.seats]) this.watch(seat, now);
    this.follow();
    this.dispatch();
  }

  private watch(seat: Seat, now: number): void {
    const { job, startedAt, interruptedAt } = seat;
    if (!job) return;
    if (interruptedAt !== undefined) {
      if (now - interruptedAt < PATIENCE_MILLISECONDS) return;
      this.remove(seat);
      this.addSeat();
      return;
    }
    const turnsSlow = !job.isSlow && now - startedAt > QUICK_MILLISECONDS;
    if (!job.caller || (turnsSlow && !this.hasRoomForSlow)) {
      seat.interruptedAt = now;
      seat.thread.interrupt();
    }
    job.isSlow ||= turnsSlow;
    // The next quick query should not have to wait for a thread to start.
    if (turnsSlow && this.seats.every((other) => other.job)) this.grow();
  }
}
