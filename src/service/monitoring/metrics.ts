import type pg from 'pg';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { type Backlog, readBacklog } from './backlog.js';

interface AnsweredRequest {
  /** One of a few fixed names, such as `graphql`. Never a path, since each value is kept for good. */
  readonly route: string;
  readonly status: number;
  readonly seconds: number;
}

export type JobOutcome = 'ended' | 'refused' | 'failed' | 'handed_back' | 'interrupted';

const REQUEST_BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60];
const JOB_BUCKETS = [1, 5, 15, 60, 300, 1_800, 7_200, 86_400];

let processRegistry: Registry | undefined;

/** Shared, since prom-client's observers of the event loop and the garbage collector cannot be stopped. */
function processMetrics(): Registry {
  if (!processRegistry) {
    processRegistry = new Registry();
    collectDefaultMetrics({ register: processRegistry });
  }
  return processRegistry;
}

/** What one process reports to Prometheus. No label names a team or a record. */
export class Metrics {
  readonly contentType = Registry.PROMETHEUS_CONTENT_TYPE;
  private readonly registry = new Registry();
  private readonly requests = new Histogram({
    ...this.named('request_seconds', 'Answered HTTP requests, by the time that they took.', ['route', 'status']),
    buckets: REQUEST_BUCKETS,
  });
  private readonly subscriptions = new Gauge(this.named('subscriptions', 'Open subscriptions.', ['transport']));
  private readonly jobs = new Histogram({
    ...this.named('job_seconds', 'Attempts at jobs in this process, by the time that they took.', ['kind', 'outcome']),
    buckets: JOB_BUCKETS,
  });
  private readonly freedJobs = new Counter(this.named('freed_jobs_total', 'Jobs taken from silent workers.', []));
  private readonly connections = new Gauge(
    this.named('pool_connections', 'Database connections, and the callers that wait for one.', ['pool', 'state']),
  );

  constructor(private readonly pools: Readonly<Record<string, pg.Pool> & { readonly main: pg.Pool }>) {}

  recordRequest({ route, status, seconds }: AnsweredRequest): void {
    this.requests.observe({ route, status }, seconds);
  }

  /** Call the result once, when the subscription ends. */
  recordSubscription(transport: 'sse' | 'websocket'): () => void {
    this.subscriptions.inc({ transport });
    return () => this.subscriptions.dec({ transport });
  }

  recordJob(kind: string, outcome: JobOutcome, seconds: number): void {
    this.jobs.observe({ kind, outcome }, seconds);
  }

  recordFreedJobs(count: number): void {
    this.freedJobs.inc(count);
  }

  /** The body of `/metrics`. With the database away, it lacks the figures that are read there. */
  async text(): Promise<string> {
    for (const [pool, { totalCount, idleCount, waitingCount }] of Object.entries(this.pools)) {
      this.connections.set({ pool, state: 'busy' }, totalCount - idleCount);
      this.connections.set({ pool, state: 'idle' }, idleCount);
      this.connections.set({ pool, state: 'waiting' }, waitingCount);
    }
    const backlog = await readBacklog(this.pools.main).catch(() => undefined);
    return Registry.merge([this.registry, backlogMetrics(backlog), processMetrics()]).metrics();
  }

  private named(name: string, help: string, labelNames: string[]): MetricSettings {
    return settingsOf(this.registry, name, help, labelNames);
  }
}

interface MetricSettings {
  readonly name: string;
  readonly help: string;
  readonly labelNames: string[];
  readonly registers: Registry[];
}

function settingsOf(registry: Registry, name: string, help: string, labelNames: string[]): MetricSettings {
  return { name: `viewsmith_${name}`, help, labelNames, registers: [registry] };
}

function backlogMetrics(backlog: Backlog | undefined): Registry {
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge(settingsOf(registry, name, help, labelNames));
  gauge('database_up', '1 if the database answered this scrape.').set(backlog ? 1 : 0);
  if (!backlog) return registry;
  const jobs = gauge('jobs', 'Jobs in the whole database.', 'kind', 'state');
  const age = gauge('queue_age_seconds', 'How long the oldest waiting job has waited.', 'kind');
  for (const { kind, waiting, running, oldestSeconds } of backlog.queues) {
    jobs.set({ kind, state: 'waiting' }, waiting);
    jobs.set({ kind, state: 'running' }, running);
    age.set({ kind }, oldestSeconds);
  }
  const { behind, mostChanges, overdueSeconds, failed } = backlog.viewSets;
  gauge('view_sets_behind', 'View sets that have writes of their source still to take in.').set(behind);
  gauge('view_set_lag_changes', 'The most writes that any view set has still to take in.').set(mostChanges);
  gauge('view_set_lag_seconds', 'How long the most overdue scheduled refresh has been due.').set(overdueSeconds);
  gauge('view_sets_failed', 'View sets whose latest build failed.').set(failed);
  return registry;
}
