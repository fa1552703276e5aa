import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createYoga, type GraphiQLOptions } from 'graphql-yoga';
import type { Logger } from 'pino';
import type { Context } from '../context.js';
import { maskError } from '../mask-error.js';
import { schema } from '../schema.js';
import { type BodyLimits, readBody } from './request-body.js';
import type { Route } from './route.js';

export const GRAPHQL_PATH = '/graphql';

const BODY_LIMITS: BodyLimits = { maxBytes: 32 * 2 ** 20, maxSilenceSeconds: 60 };

const FIRST_QUERY = `{
  searches(first: 1) {
    nodes {
      status
      recommendation {
        relativeCostReduction
        views { name columns sparql estimatedRows }
        rewritings { query { name } text }
      }
    }
  }
}
`;

/** The page carries all its scripts, 9 MB of them, which are loaded only if someone asks for it. */
async function renderGraphiQL(options?: GraphiQLOptions): Promise<string> {
  return (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options);
}

export function graphqlRoute(logger: Logger): Route {
  const yoga = createYoga<Context>({
    schema,
    graphqlEndpoint: GRAPHQL_PATH,
    graphiql: { title: 'Viewsmith', defaultQuery: FIRST_QUERY },
    renderGraphiQL,
    cors: false,
    multipart: false,
    logging: false,
    // Yoga's own limit leaves the rest of a chunked body unread, and the next request on that connection would hang.
    maxRequestBodySize: false,
    maskedErrors: { maskError: (error) => maskError(error, logger) },
  });
  return {
    path: new RegExp(`^${GRAPHQL_PATH}$`),
    methods: ['GET', 'POST'],
    async handle({ request, response }, context): Promise<void> {
      const { method, url, headers } = request;
      const body = method === 'POST' ? await buffer(readBody(request, BODY_LIMITS)) : undefined;
      const answer = await yoga.fetch(context.origin + url, { method, headers: headers as HeadersInit, body }, context);
      response.writeHead(answer.status, Object.fromEntries(answer.headers));
      await pipeline(answer.body ?? [], response);
    },
  };
}
