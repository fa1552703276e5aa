import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { InputError, type InputErrorCode } from '../../rdf/input-error.js';
import { Denial } from '../access/denial.js';
import { INTERNAL_ERROR } from '../mask-error.js';

export const GRAPHQL_PATH = '/graphql';

/** How long a refused request may go on sending. */
const DRAIN_MILLISECONDS = 60_000;

const STATUS_OF: Record<InputErrorCode, number> = {
  SYNTAX: 400,
  INVALID_VALUE: 400,
  NOT_FOUND: 404,
  CONFLICT: 409,
  LIMIT_EXCEEDED: 413,
  UNSUPPORTED: 415,
};

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
}

export interface Refusal {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly code: InputErrorCode | Denial['code'] | 'METHOD_NOT_ALLOWED' | 'INTERNAL_SERVER_ERROR';
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

/**
 * Sends the whole answer at once, but ends only when the request has. Closing a connection on a client that is still
 * sending resets it, and the client would see that in place of the answer.
 */
export function sendJson(
  { request, response }: Exchange,
  status: number,
  value: object,
  headers: OutgoingHttpHeaders = {},
): void {
  if (response.destroyed) return;
  const body = Buffer.from(`${JSON.stringify(value)}\n`);
  response.writeHead(status, { ...headers, 'content-type': 'application/json', 'content-length': body.length });
  if (request.complete) {
    response.end(body);
    return;
  }
  response.write(body);
  const deadline = setTimeout(() => response.destroy(), DRAIN_MILLISECONDS);
  response.once('close', () => clearTimeout(deadline));
  request.once('end', () => response.end()).resume();
}

export function pathOf({ url = '' }: IncomingMessage): string {
  return url.split('?')[0];
}

/** What the caller may know of an error. */
export function refusalOf(error: unknown): Refusal {
  if (error instanceof Denial) return error;
  if (!(error instanceof InputError)) return { status: 500, ...INTERNAL_ERROR };
  return { status: STATUS_OF[error.code], code: error.code, message: error.message, ...error.place };
}

export function refusalBody(request: IncomingMessage, { code, message, line, column }: Refusal): object {
  // GraphQL clients look for the code under `extensions`.
  const extensions = pathOf(request) === GRAPHQL_PATH ? { code } : undefined;
  return { errors: [{ code, message, line: line ?? null, column: column ?? null, extensions }] };
}

export function refuse(exchange: Exchange, refusal: Refusal): void {
  sendJson(exchange, refusal.status, refusalBody(exchange.request, refusal), refusal.headers);
}
