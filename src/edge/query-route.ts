import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import type { Exchange } from '../http/exchange.js';
import type { Fallback } from './fallback.js';
import { answerOf, type ForwardedQuery } from './forwarded-query.js';
import type { FromViews, Reply } from './messages.js';
import { acceptedFormats, formatFor, formatOfType } from './negotiation.js';
import { unpack } from './packed-answer.js';
import { type QueryRequest, readQueryRequest } from './query-request.js';
import { Refusal } from './refusal.js';
import type { Scheduler } from './scheduler.js';

export interface QueryRoute {
  readonly scheduler: Scheduler;
  readonly fallback: Fallback | undefined;
  readonly passThrough: boolean;
}

/** Aborted once the caller has had a response, or has gone. */
function abandonment(response: ServerResponse): AbortSignal {
  const abandoned = new AbortController();
  if (response.destroyed) abandoned.abort(null);
  else response.once('close', () => abandoned.abort(null));
  return abandoned.signal;
}

function describeAnswer(response: ServerResponse, mediaType: string, answeredBy: 'views' | 'fallback'): void {
  response.setHeader('content-type', mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType);
  response.setHeader('viewsmith-answered-by', answeredBy);
}

async function sendChunks({ request, response }: Exchange, chunks: Iterable<string>): Promise<void> {
  const signal = abandonment(response);
  // The last chunk is held back, so that a short answer goes in one piece, with its length.
  let held = '';
  for (const chunk of request.method === 'HEAD' ? [] : chunks) {
    if (held) {
      if (!response.write(held)) await once(response, 'drain', { signal });
      // A caller that reads as fast as it is written would otherwise keep all others from their turn.
      await setImmediate(undefined, { signal });
    }
    held = chunk;
  }
  response.end(held);
}

async function sendFromViews(exchange: Exchange, { mediaType, body, query, version }: FromViews): Promise<void> {
  const { response } = exchange;
  describeAnswer(response, mediaType, 'views');
  if (query !== undefined) response.setHeader('viewsmith-query', encodeURIComponent(query));
  response.setHeader('viewsmith-version', encodeURIComponent(version));
  if (body instanceof Uint8Array) response.end(body);
  else await sendChunks(exchange, formatOfType(mediaType, body.form).write(unpack(body)));
}

async function sendFromFallback(exchange: Exchange, query: ForwardedQuery, fallback: Fallback): Promise<void> {
  const { request, response } = exchange;
  const accepted = acceptedFormats(request.headers.accept, query.form);
  const answer = answerOf(query, await fallback.select(query, abandonment(response)));
  const { type, write } = formatFor(answer, accepted);
  describeAnswer(response, type, 'fallback');
  await sendChunks(exchange, write(answer));
}

function replyTo(
  { sparql, dataset, accept }: QueryRequest,
  response: ServerResponse,
  scheduler: Scheduler,
): Promise<Reply> {
  const { reply, cancel } = scheduler.ask({ sparql, dataset, accept });
  response.once('close', cancel);
  return reply;
}

/** Throws `Refusal`. `search` follows the URL's question mark. */
export async function serveQuery(exchange: Exchange, search: string, route: QueryRoute): Promise<void> {
  const { response } = exchange;
  const { scheduler, fallback, passThrough } = route;
  const request = await readQueryRequest(exchange.request, search);
  const reply = await replyTo(request, response, scheduler);
  if (reply.kind === 'views') return sendFromViews(exchange, reply);
  if (reply.kind === 'forward') return sendFromFallback(exchange, reply.query, fallback as Fallback);
  if (fallback && passThrough && reply.isForeign) return fallback.relay(request, response, abandonment(response));
  throw new Refusal(reply.status, reply.message);
}
