import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { Exchange } from '../../http/exchange.js';
import { sendText } from '../../http/send-text.js';
import { InputError, type InputErrorCode } from '../../rdf/input-error.js';
import { Denial } from '../access/denial.js';
import { INTERNAL_ERROR } from '../graphql/mask-error.js';

export const GRAPHQL_PATH = '/graphql';

const STATUS_OF: Record<InputErrorCode, number> = {
  SYNTAX: 400,
  INVALID_VALUE: 400,
  NOT_FOUND: 404,
  CONFLICT: 409,
  LIMIT_EXCEEDED: 413,
  UNSUPPORTED: 415,
};

export interface Refusal {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly code: InputErrorCode | Denial['code'] | 'METHOD_NOT_ALLOWED' | 'INTERNAL_SERVER_ERROR';
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

export function sendJson(exchange: Exchange, status: number, value: object, headers: OutgoingHttpHeaders = {}): void {
  sendText(exchange, status, `${JSON.stringify(value)}\n`, { ...headers, 'content-type': 'application/json' });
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
