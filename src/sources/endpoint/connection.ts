import { setTimeout as sleep } from 'node:timers/promises';
import SimpleClient from 'sparql-http-client/SimpleClient.js';
import { confined } from './confine.js';
import { EndpointError, type Failure, failedAs } from './endpoint-error.js';
import type { RequestGate } from './request-gate.js';
import { readSolutions, type Solution } from './results.js';
import { send } from './send.js';
import { displayUrl, type Endpoint } from './settings.js';

const HEADERS = { 'user-agent': 'Viewsmith/0.1 (SPARQL view builder; read-only)' };
const MAX_ATTEMPTS = 3;
/** A server that says when to come back is given more chances. */
const MAX_INVITED_ATTEMPTS = 6;
const FIRST_BACKOFF_SECONDS = 0.2;
const MAX_PAUSE_SECONDS = 600;
const MAX_ERROR_BYTES = 16_384;
const CHECK_URL = 'Check the URL: it must be that of the query service.';
const ADVICE: Readonly<Record<number, string>> = {
  401: 'Check the credentials.',
  403: 'Check the credentials and what they may read.',
  404: CHECK_URL,
  405: CHECK_URL,
  410: CHECK_URL,
};

/** A failure after which the same request is sent again. */
class Setback {
  constructor(
    readonly error: EndpointError,
    readonly isInvited = false,
  ) {}
}

function retryAfterSeconds({ headers }: Response): number | undefined {
  const value = headers.get('retry-after') ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value);
  // A date is on the server's clock.
  const seconds = (Date.parse(value) - (Date.parse(headers.get('date') ?? '') || Date.now())) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

async function beginningOf({ body }: Response): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of body ?? []) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_ERROR_BYTES) break;
  }
  return bytes.toString();
}

/** Fetch says only "fetch failed", and keeps the reason in the cause. */
function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  return error.cause ? causeOf(error.cause) : error.message;
}

/** Sends the queries of one read, and tells the ways in which they fail apart. */
export class Connection {
  /** Retries included. */
  requests = 0;
  /** Known after the first answer. */
  isVirtuoso = false;

  constructor(
    readonly endpoint: Endpoint,
    private readonly gate: RequestGate,
    private readonly signal: AbortSignal,
  ) {}

  /** `event` continues a sentence that starts with the endpoint's name. */
  error(failure: Failure, event: string): EndpointError {
    return new EndpointError(failure, `The endpoint ${displayUrl(this.endpoint.url)} ${event}`);
  }

  /** The server may have cut the result without a word. */
  async select(query: string, graphs: readonly string[] = this.endpoint.graphs): Promise<Solution[]> {
    for (let attempt = 1; ; attempt++) {
      const outcome = await this.gate.pass(() => this.attempt(query, graphs), this.signal);
      if (!(outcome instanceof Setback)) return outcome;
      if (attempt >= (outcome.isInvited ? MAX_INVITED_ATTEMPTS : MAX_ATTEMPTS)) throw outcome.error;
      if (outcome.isInvited) continue;
      await sleep(1000 * FIRST_BACKOFF_SECONDS * 4 ** (attempt - 1), undefined, { signal: this.signal });
    }
  }

  async holdsTriples(graphs?: readonly string[]): Promise<boolean> {
    return (await this.select('SELECT ?s WHERE { ?s ?p ?o } LIMIT 1', graphs)).length > 0;
  }

  /** Gives the error back if a lighter query may succeed where that one failed, and otherwise throws it. */
  async blameQuery(error: unknown): Promise<EndpointError> {
    if (!failedAs(error, 'refused', 'unanswered')) throw error;
    if (error.failure === 'refused') return error;
    await this.holdsTriples().catch((again) => {
      throw again instanceof EndpointError ? new EndpointError('fatal', again.message) : again;
    });
    return error;
  }

  private async attempt(query: string, graphs: readonly string[]): Promise<Solution[] | Setback> {
    const { url, timeoutSeconds, redact } = this.endpoint;
    this.signal.throwIfAborted();
    const request = new AbortController();
    const stop = (): void => request.abort();
    const timer = setTimeout(stop, timeoutSeconds * 1000);
    this.signal.addEventListener('abort', stop);
    const client = new SimpleClient({
      endpointUrl: url.href,
      headers: HEADERS,
      fetch: (_, init) => send(this.endpoint, { ...init, signal: request.signal }),
    });
    const { sparql, namedGraphs } = confined(query, graphs);
    const parameters = { 'default-graph-uri': [...graphs], 'named-graph-uri': namedGraphs };
    let response: Response | undefined;
    this.requests++;
    try {
      response = await client.query.select(sparql, { operation: 'postUrlencoded', parameters });
      return response.ok ? await this.solutionsIn(response) : await this.setbackIn(response);
    } catch (error) {
      this.signal.throwIfAborted();
      if (error instanceof EndpointError) throw error;
      if (request.signal.aborted) throw this.error('unanswered', `timed out: no full answer in ${timeoutSeconds} s.`);
      const event = response ? 'sent a broken answer' : 'could not be reached, or closed the connection';
      return new Setback(this.error('broken', `${event}: ${redact(causeOf(error))}.`));
    } finally {
      clearTimeout(timer);
      this.signal.removeEventListener('abort', stop);
      stop();
    }
  }

  private async solutionsIn(response: Response): Promise<Solution[] | Setback> {
    const { headers, body } = response;
    this.isVirtuoso = /virtuoso/i.test(headers.get('server') ?? '');
    if (headers.get('x-sql-state') === 'S1TAT') {
      throw this.error('refused', 'ran out of time and sent a partial result (X-SQL-State: S1TAT).');
    }
    const type = headers.get('content-type') ?? '';
    if (body && !/html|xml|csv/i.test(type)) return readSolutions(body);
    const sent = `${/html/i.test(type) ? 'an HTML page' : this.endpoint.redact(type) || 'nothing'}${this.via(response)}`;
    return new Setback(this.error('broken', `sent ${sent} instead of SPARQL results in JSON. ${CHECK_URL}`));
  }

  private async setbackIn(response: Response): Promise<Setback> {
    const { status } = response;
    const answered = `answered with status ${status}${this.via(response)}`;
    if (status in ADVICE) throw this.error('fatal', `${answered}. ${ADVICE[status]}`);
    const pause = status === 429 || status === 503 ? retryAfterSeconds(response) : undefined;
    if (pause !== undefined && pause > MAX_PAUSE_SECONDS) {
      throw this.error('fatal', `${answered} and asks for a wait of ${Math.ceil(pause)} s. Try again after that.`);
    }
    if (pause !== undefined || status === 429) {
      this.gate.pause(Math.max(pause ?? 1, FIRST_BACKOFF_SECONDS));
      return new Setback(this.error('fatal', `still ${answered} after several waits. Try again later.`), true);
    }
    const text = this.endpoint.redact(await beginningOf(response));
    const event = text ? `${answered}: ${text}` : `${answered}.`;
    if (status === 502 || status === 503) return new Setback(this.error('unanswered', event));
    throw this.error(status === 408 || status === 504 ? 'unanswered' : 'refused', event);
  }

  private via(response: Response): string {
    const [start, end] = [this.endpoint.url, new URL(response.url)];
    if (displayUrl(start) === displayUrl(end)) return '';
    const withheld =
      this.endpoint.authorization && start.origin !== end.origin ? ', where credentials are not sent' : '';
    return ` (after a redirect to ${this.endpoint.redact(displayUrl(end))}${withheld})`;
  }
}
