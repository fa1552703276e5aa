import { GraphQLError } from 'graphql';
import type { Logger } from 'pino';
import { InputError } from '../../rdf/input-error.js';
import { Denial } from '../access/denial.js';
import { logFailure } from '../http/request-log.js';

export const INTERNAL_ERROR = {
  code: 'INTERNAL_SERVER_ERROR',
  message: "The service failed. The cause is in the service's log.",
} as const;

function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}

/** GraphQL quotes the whole of a variable that does not fit its type, with any password in it. */
function withoutValue(error: GraphQLError): GraphQLError {
  const [, variable, rest] = /^(Variable "\$\w+") got invalid value (.*)/s.exec(error.message) ?? [];
  if (!variable) return error;
  const cause = error.originalError?.message ?? '';
  const place = / at "[\w.[\]]+"(?=; $)/.exec(rest.slice(0, rest.length - cause.length))?.[0] ?? '';
  const message = `${variable} got an invalid value${place}. ${cause.replace(/(non string value): .*/s, '$1.')}`;
  return new GraphQLError(message, { nodes: error.nodes, extensions: error.extensions });
}

/** What a client may see of an error: its own mistakes in full, and nothing of any other failure. */
export function maskError(error: unknown, logger: Logger): GraphQLError {
  const cause = rootCause(error);
  if (error instanceof GraphQLError && cause instanceof GraphQLError) return withoutValue(error);
  const { nodes, path }: Partial<GraphQLError> = error instanceof GraphQLError ? error : {};
  if (cause instanceof InputError) {
    return new GraphQLError(cause.message, { nodes, path, extensions: { code: cause.code, ...cause.place } });
  }
  if (cause instanceof Denial)
    return new GraphQLError(cause.message, { nodes, path, extensions: { code: cause.code } });
  logFailure(logger, cause, 'A GraphQL operation failed', { path });
  const { code, message } = INTERNAL_ERROR;
  return new GraphQLError(message, { nodes, path, extensions: { code, unexpected: true } });
}
