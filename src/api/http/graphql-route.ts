import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { readBody } from '../../http/read-body.js';
import { revoked } from '../access/denial.js';
import type { Gate } from '../access/gate.js';
import type { Context } from '../context.js';
import { maskError } from '../graphql/mask-error.js';
import type { GraphqlServer } from '../graphql/yoga.js';
import { bodyLimits } from './request-body.js';
import { GRAPHQL_PATH } from './respond.js';
import type { Route } from './route.js';

/** How long a subscriber that has stopped reading can put off the end of its stream. */
const LAST_WORDS_MILLISECONDS = 1_000;

function cutShort(response: ServerResponse, lastEvents = ''): void {
  if (response.writableEnded) return;
  response.end(lastEvents);
  const deadline = setTimeout(() => response.destroy(), LAST_WORDS_MILLISECONDS);
  response.once('close', () => clearTimeout(deadline));
}

function endWhenDue({ drain, revocations }: Gate, response: ServerResponse, { caller, closed, logger }: Context): void {
  const tellRevoked = (): void => {
    const result = JSON.stringify({ errors: [maskError(revoked(), logger)] });
    cutShort(response, `event: next\ndata: ${result}\n\nevent: complete\ndata:\n\n`);
  };
  revocations.watch(caller, tellRevoked, closed);
  // With no `complete` event, clients take it for a lost connection, and subscribe again.
  // The wait lets out the result of a mutation that was sent as a stream, which must not be sent again.
  setImmediate(() => drain.onBegin(() => cutShort(response), closed));
}

/** Takes a chunk only when the one before has left, so a slow subscriber skips states and holds no queue. */
async function relay(body: AsyncIterable<Uint8Array>, response: ServerResponse, signal: AbortSignal): Promise<void> {
  for await (const chunk of body) {
    if (response.writableEnded || signal.aborted) return;
    if (!response.write(chunk)) await once(response, 'drain', { signal });
  }
  response.end();
}

export function graphqlRoute(gate: Gate, graphql: GraphqlServer): Route {
  return {
    name: 'graphql',
    needs: 'READER',
    path: new RegExp(`^${GRAPHQL_PATH}$`),
    methods: ['GET', 'POST'],
    async handle({ request, response }, context): Promise<void> {
      const { method, url, headers } = request;
      const { limits } = context.service.settings;
      const body = method === 'POST' ? await buffer(readBody(request, bodyLimits(limits, 'bodyBytes'))) : undefined;
      const init = { method, headers: headers as HeadersInit, body };
      const answer = await graphql.fetch(context.origin + url, init, context);
      const isStream = answer.headers.get('content-type') === 'text/event-stream';
      // nginx would otherwise hold events back until its buffer is full.
      if (isStream) response.setHeader('x-accel-buffering', 'no');
      response.writeHead(answer.status, Object.fromEntries(answer.headers));
      if (isStream) endWhenDue(gate, response, context);
      if (answer.body) await relay(answer.body, response, context.closed);
      else response.end();
    },
  };
}
