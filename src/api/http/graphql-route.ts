import { GraphQLError } from 'graphql';
import { createYoga, type GraphiQLOptions } from 'graphql-yoga';
import type { Logger } from 'pino';
import type { Context } from '../context.js';
import { maskError } from '../mask-error.js';
import { schema } from '../schema.js';
import type { Route } from './route.js';

export const GRAPHQL_PATH = '/graphql';

const MAX_BODY_BYTES = 32 * 2 ** 20;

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

/** Yoga's own refusal does not name the limit. */
function withBodyLimit(error: GraphQLError): GraphQLError {
  if (error.extensions.code !== 'REQUEST_ENTITY_TOO_LARGE') return error;
  return new GraphQLError(`The body is past the limit of ${MAX_BODY_BYTES} bytes.`, {
    extensions: { ...error.extensions, code: 'LIMIT_EXCEEDED' },
  });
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
    maxRequestBodySize: MAX_BODY_BYTES,
    maskedErrors: { maskError: (error) => withBodyLimit(maskError(error, logger)) },
  });
  return {
    path: new RegExp(`^${GRAPHQL_PATH}$`),
    methods: ['GET', 'POST'],
    async handle({ request, response }, context): Promise<void> {
      await yoga.handle(request, response, context);
    },
  };
}
