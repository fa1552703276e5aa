import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { InputError, InputErrorCode } from '../../rdf/input-error.js';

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
  readonly code: InputErrorCode | 'FORBIDDEN' | 'METHOD_NOT_ALLOWED' | 'INTERNAL_SERVER_ERROR';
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

export function refuse(exchange: Exchange, status: number, refusal: Refusal, headers?: OutgoingHttpHeaders): void {
  const { code, message, line = null, column = null } = refusal;
  sendJson(exchange, status, { errors: [{ code, message, line, column }] }, headers);
}

export function refuseInput(exchange: Exchange, { code, message, place }: InputError): void {
  refuse(exchange, STATUS_OF[code], { code, message, ...place });
}
