import type { ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { causeOf } from '../client/cause.js';
import { datasetFields } from '../query/template/dataset-clauses.js';
import { printable } from '../rdf/escapes.js';
import { ABSENT_GRAPH, confined } from '../sources/endpoint/confine.js';
import { EndpointError } from '../sources/endpoint/endpoint-error.js';
import { readSolutions, type Solution } from '../sources/endpoint/results.js';
import { send } from '../sources/endpoint/send.js';
import type { Endpoint } from '../sources/endpoint/settings.js';
import type { ForwardedQuery, Premise } from './forwarded-query.js';
import { type Relayed, relayed } from './pass-through.js';
import type { QueryRequest } from './query-request.js';
import { Refusal } from './refusal.js';

const USER_AGENT = 'Viewsmith/0.1 (edge; read-only)';

/** Those that describe the answer, such as Virtuoso's marks of a cut one. Its length is not known once it is unpacked. */
const RELAYED_HEADERS = /^(?:content-(?:type|language|disposition)|retry-after|x-(?:sparql|sql)-.*)$/;

/** The second tells such an answer from a reformulated one, which has the inferences. */
const PASSED_THROUGH = { 'viewsmith-answered-by': 'fallback', 'viewsmith-passed-through': 'true' };

/** Each may hold a whole response in memory. */
const MAX_OPEN_REQUESTS = 32;

/** Below the size at which `readSolutions` stops without a word. */
const MAX_RESPONSE_BYTES = 64_000_000;

const PREMISE_MILLISECONDS = 60_000;

type Select = Pick<ForwardedQuery, 'select' | 'merged'>;

async function* whole(body: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  let bytes = 0;
  for await (const chunk of body) {
    bytes += chunk.length;
    if (bytes > MAX_RESPONSE_BYTES) {
      throw new Refusal(502, `The fallback's answer is past the limit of ${MAX_RESPONSE_BYTES / 1e6} MB.`);
    }
    yield chunk;
  }
}

/** A request for the query, within the graphs that the fallback is limited to. */
function formFor({ select, merged }: Select, graphs: readonly string[]): URLSearchParams {
  if (graphs.length === 0) return new URLSearchParams({ query: select });
  // The request's dataset should override the printed FROM clauses, but Virtuoso reads the graphs of both.
  const { sparql, namedGraphs } = confined(select.replace(/\nFROM (?:NAMED )?\S+/g, ''), graphs);
  const allowed = merged.length > 0 ? merged.filter((graph) => graphs.includes(graph)) : graphs;
  const defaultGraphs = allowed.length > 0 ? allowed : [ABSENT_GRAPH];
  return new URLSearchParams([['query', sparql], ...datasetFields({ defaultGraphs, namedGraphs })]);
}

/** The store that answers what the views cannot. A caller waits, so nothing is tried twice. */
export class Fallback {
  private open = 0;
  /** No more than two entries for each property of the schema. */
  private readonly premisesHoldUntil = new Map<string, number>();

  constructor(private readonly endpoint: Endpoint) {}

  /** All solutions, or a `Refusal`. `abandoned` is aborted once the caller has had a response, or has gone. */
  async select(query: ForwardedQuery, abandoned: AbortSignal): Promise<Solution[]> {
    for (const premise of query.premises) await this.check(premise, abandoned);
    return this.solutionsOf(query, abandoned);
  }

  /** The store has to read all of the property's triples for this, so its word is kept for a while. */
  private async check({ property, select }: Premise, abandoned: AbortSignal): Promise<void> {
    if ((this.premisesHoldUntil.get(select) ?? 0) > performance.now()) return;
    if ((await this.solutionsOf({ select, merged: [] }, abandoned)).length > 0) {
      throw new Refusal(
        422,
        `The fallback cannot answer this exactly: a path follows ${printable(property)} backwards, since the schema ` +
          'gives it an inverse, and the data gives it a literal value. Views can answer the query.',
      );
    }
    this.premisesHoldUntil.set(select, performance.now() + PREMISE_MILLISECONDS);
  }

  private solutionsOf(query: Select, abandoned: AbortSignal): Promise<Solution[]> {
    const body = formFor(query, this.endpoint.graphs);
    const headers = { accept: 'application/sparql-results+json' };
    return this.exchange({ method: 'POST', headers, body }, '', abandoned, (response) => this.solutionsIn(response));
  }

  /** Sends a caller's request on, and the store's reply back as it arrives, whatever its status. */
  relay(request: QueryRequest, outgoing: ServerResponse, abandoned: AbortSignal): Promise<void> {
    const { search, ...init } = relayed(request, this.endpoint.graphs);
    return this.exchange(init, search, abandoned, async ({ status, headers, body }) => {
      const kept = [...headers].filter(([name]) => RELAYED_HEADERS.test(name));
      outgoing.writeHead(status, { ...Object.fromEntries(kept), ...PASSED_THROUGH }).flushHeaders();
      await pipeline(body ?? [], outgoing);
    });
  }

  private async exchange<Result>(
    { method, headers, body }: Omit<Relayed, 'search' | 'body'> & { readonly body?: Uint8Array | URLSearchParams },
    search: string,
    abandoned: AbortSignal,
    read: (response: Response) => Promise<Result>,
  ): Promise<Result> {
    const { timeoutSeconds, redact } = this.endpoint;
    if (this.open >= MAX_OPEN_REQUESTS) {
      throw new Refusal(503, `${MAX_OPEN_REQUESTS} queries are waiting for the fallback already.`, {
        'retry-after': '1',
      });
    }
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), timeoutSeconds * 1000);
    const signal = AbortSignal.any([abandoned, timeout.signal]);
    let response: Response | undefined;
    this.open++;
    try {
      const init = { method, headers: { ...headers, 'user-agent': USER_AGENT }, body, signal };
      response = await send(this.endpoint, init as RequestInit, search);
      return await read(response);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      if (timeout.signal.aborted) throw new Refusal(504, `The fallback gave no full answer in ${timeoutSeconds} s.`);
      if (error instanceof EndpointError) throw new Refusal(502, `The fallback failed. ${error.message}`);
      const event = response ? 'sent a broken answer' : 'could not be reached, or closed the connection';
      throw new Refusal(502, `The fallback ${event}: ${redact(causeOf(error))}.`);
    } finally {
      this.open--;
      clearTimeout(timer);
    }
  }

  private async solutionsIn(response: Response): Promise<Solution[]> {
    const { status, headers, body } = response;
    const { redact } = this.endpoint;
    if (!response.ok) {
      const message = `The fallback answered with status ${status}. ${redact(body ? await text(whole(body)) : '')}`;
      throw new Refusal(status === 408 || status === 504 ? 504 : 502, message.trim());
    }
    if (headers.get('x-sql-state') === 'S1TAT') {
      throw new Refusal(504, 'The fallback ran out of time, and sent only a part of the answer.');
    }
    const type = headers.get('content-type') ?? '';
    if (!body || /html|xml|csv/i.test(type)) {
      throw new Refusal(502, `The fallback sent ${redact(type) || 'nothing'} instead of SPARQL results in JSON.`);
    }
    const solutions = await readSolutions(whole(body));
    const cap = Number(headers.get('x-sparql-maxrows') ?? Number.POSITIVE_INFINITY);
    if (solutions.length < cap) return solutions;
    throw new Refusal(502, `The fallback's answer reached its cap of ${solutions.length} rows, and may be cut.`);
  }
}
