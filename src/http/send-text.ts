import type { OutgoingHttpHeaders } from 'node:http';
import type { Exchange } from './exchange.js';

/** How long a refused request may go on sending. */
const DRAIN_MILLISECONDS = 60_000;

/**
 * Sends the whole answer at once, but ends only when the request has. Closing a connection on a client that is still
 * sending resets it, and the client would see that in place of the answer.
 */
export function sendText(
  { request, response }: Exchange,
  status: number,
  text: string,
  headers: OutgoingHttpHeaders,
): void {
  if (response.destroyed) return;
  response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(text) });
  if (request.complete) {
    response.end(text);
    return;
  }
  response.write(text);
  const deadline = setTimeout(() => response.destroy(), DRAIN_MILLISECONDS);
  response.once('close', () => clearTimeout(deadline));
  request.once('end', () => response.end()).resume();
}
