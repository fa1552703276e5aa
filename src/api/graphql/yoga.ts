import type { ExecutionResult } from 'graphql';
import {
  createLRUCache,
  createYoga,
  handleStreamOrSingleExecutionResult,
  type Plugin,
  type YogaServerInstance,
} from 'graphql-yoga';
import type { Service } from '../../service/service.js';
import type { Context } from '../context.js';
import { GRAPHQL_PATH } from '../http/respond.js';
import { schema } from '../schema/schema.js';
import { limitsPlugin } from './limits-plugin.js';
import { maskError } from './mask-error.js';

export type GraphqlServer = YogaServerInstance<Context, object>;

const MAX_CACHED_TEXTS = 256;
const MAX_CACHED_LENGTH = 16_384;

/** Yoga's own cache would keep a thousand texts of any size, with any file that is written into them. */
function shortTextCache<Value extends object>(): {
  get(text: string): Value | undefined;
  set(text: string, value: Value): void;
} {
  const cache = createLRUCache<Value>({ max: MAX_CACHED_TEXTS });
  return {
    get: (text) => cache.get(text),
    set: (text, value) => void (text.length <= MAX_CACHED_LENGTH && cache.set(text, value)),
  };
}

/** Yoga's own masking, which catches the rest, does not know the request, and so could not log its id. */
function maskingPlugin(): Plugin<Context> {
  const mask = (
    payload: Parameters<typeof handleStreamOrSingleExecutionResult<Context>>[0],
  ): ReturnType<typeof handleStreamOrSingleExecutionResult<Context>> =>
    handleStreamOrSingleExecutionResult(payload, ({ args, result, setResult }) => {
      const errors = (result as ExecutionResult).errors?.map((error) => maskError(error, args.contextValue.logger));
      if (errors) setResult({ ...result, errors });
    });
  return { onExecute: () => ({ onExecuteDone: mask }), onSubscribe: () => ({ onSubscribeResult: mask }) };
}

/** Runs the operations of every transport. */
export function createGraphqlServer({ logger, settings }: Service): GraphqlServer {
  return createYoga<Context>({
    schema,
    graphqlEndpoint: GRAPHQL_PATH,
    plugins: [limitsPlugin(settings.limits), maskingPlugin()],
    parserAndValidationCache: { documentCache: shortTextCache(), errorCache: shortTextCache() },
    graphiql: false,
    cors: false,
    multipart: false,
    logging: false,
    // Yoga's own limit leaves the rest of a chunked body unread, and the next request on that connection would hang.
    maxRequestBodySize: false,
    maskedErrors: { maskError: (error) => maskError(error, logger) },
  });
}
