import type { OutgoingHttpHeaders } from 'node:http';
import type { Exchange } from '../api/http/respond.js';

/** How long a refused request may go on sending. */
const DRAIN_MILLISECONDS = 10_000;

/** Ends only when the request has, since a client that is still sending would see a reset in place of the text. */
export function sendText(
  { request, response }: Exchange,
  status: number,
  text: string,
  headers: OutgoingHttpHeaders,
): void {
  response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(text) }).write(text);
  const deadline = setTimeout(() => response.destroy(), DRAIN_MILLISECONDS);
  response.once('close', () => clearTimeout(deadline));
  if (request.complete) response.end();
  else request.once('end', () => response.end()).resume();
}
