import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { isEmbedded, isLoopback } from '../http/provenance.js';
import { Refusal } from './refusal.js';

export interface Access {
  /** Where the edge listens. */
  readonly host: string;
  /** Names that a Host header may have, in lower case. With none, an edge beyond loopback accepts any. */
  readonly allowedHosts: readonly string[];
  /** The origins whose pages may query, or `*`. */
  readonly allowedOrigins: readonly string[];
}

/** Whoever owns a name can make it resolve to this machine, and their pages then count as the edge's own. */
function checkHost(header: string, { host, allowedHosts }: Access): void {
  if (!isLoopback(host) && allowedHosts.length === 0) return;
  const name = header.replace(/:\d{1,5}$/, '').toLowerCase();
  if (isLoopback(name) || isIP(name.replace(/^\[(.*)\]$/, '$1')) || allowedHosts.includes(name)) return;
  throw new Refusal(403, 'The Host header names a host that this edge does not serve. Allow it with --allow-host.');
}

/** Refuses what a foreign web page may have sent. Gives the origin that may read the response, if a page asks. */
export function admit(headers: IncomingHttpHeaders, access: Access): string | undefined {
  const { host = '', origin } = headers;
  checkHost(host, access);
  if (access.allowedOrigins.includes('*')) return '*';
  if (origin === undefined ? !isEmbedded(headers) : access.allowedOrigins.includes(origin)) return origin;
  throw new Refusal(403, 'Requests from web pages are refused, unless --allow-origin names their origin.');
}
