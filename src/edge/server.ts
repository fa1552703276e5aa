import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { Status } from '../client/connect.js';
import { workloadOf } from '../engine/texts.js';
import { type Address, listen } from '../http/listen.js';
import { InputError } from '../rdf/input-error.js';
import type { Endpoint } from '../sources/endpoint/settings.js';
import type { Access } from './access.js';
import { Fallback } from './fallback.js';
import { type Routes, SPARQL_PATH, serve } from './routes.js';
import { Scheduler, type SchedulerOptions } from './scheduler.js';

const GRACE_MILLISECONDS = 5_000;
const IDLE_CHECK_MILLISECONDS = 20;
/** A GET has its query in the URL. */
const MAX_HEADER_BYTES = 128 * 1024;
/** Idle connections are kept longer than clients and proxies keep theirs, so that none sends on one being closed. */
const TIMEOUTS = { keepAliveTimeout: 65_000, headersTimeout: 70_000, requestTimeout: 120_000 };
/** With the time limit, longer than a query and the fallback may take. It frees the answer of a caller that has stopped reading. */
const SILENCE_SECONDS = 330;

export interface EdgeOptions extends Omit<SchedulerOptions, 'mayForward'>, Access, Address {
  readonly fallback?: Endpoint;
  /** Whether the fallback also gets, untouched, what cannot be read or reformulated. */
  readonly passThrough?: boolean;
  /** Of the connection to the service, if the views follow one. */
  status?(): Status;
}

interface Edge {
  /** Of the SPARQL endpoint. */
  readonly url: string;
  /** Takes no new request, and gives those under way five seconds. */
  close(): Promise<void>;
}

function healthOf({ views, status }: EdgeOptions): ReturnType<Routes['health']> {
  const { name, version, builtAt = null, queryNames, workload } = views();
  const ageSeconds = builtAt === null ? null : Math.max(0, Date.now() - Date.parse(builtAt)) / 1000;
  const report = { viewSet: name, version, builtAt, ageSeconds, queries: queryNames.length, ...status?.() };
  return { status: workload ? 'ok' : 'unavailable', ...report };
}

function refuseAddress({ host, port }: Address, error: Error): never {
  if (error instanceof InputError) throw error;
  throw new InputError('INVALID_VALUE', `The edge cannot listen on port ${port} of ${host}: ${error.message}.`);
}

async function shutDown(server: Server): Promise<void> {
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MILLISECONDS);
  // A connection that is kept alive would stay open after its last answer.
  const sweep = setInterval(() => server.closeIdleConnections(), IDLE_CHECK_MILLISECONDS);
  await once(server.close(), 'close');
  clearTimeout(deadline);
  clearInterval(sweep);
}

/** Resolves once it can answer. */
export async function startEdge(options: EdgeOptions): Promise<Edge> {
  workloadOf(options.views());
  const { logger, passThrough = false } = options;
  const fallback = options.fallback && new Fallback(options.fallback);
  const scheduler = new Scheduler({ ...options, mayForward: fallback !== undefined });
  const routes: Routes = { access: options, scheduler, fallback, passThrough, logger, health: () => healthOf(options) };
  const server = createServer({ ...TIMEOUTS, maxHeaderSize: MAX_HEADER_BYTES }, (request, response) => {
    void serve({ request, response }, routes);
  }).setTimeout(1000 * (SILENCE_SECONDS + options.timeLimitSeconds));
  try {
    await scheduler.start();
    const origin = await listen(server, options).catch((error) => refuseAddress(options, error));
    return { url: origin + SPARQL_PATH, close: () => shutDown(server).then(() => scheduler.close()) };
  } catch (error) {
    await scheduler.close();
    throw error;
  }
}
