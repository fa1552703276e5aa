import { BlockList, isIP } from 'node:net';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8, 'ipv4');
LOOPBACK.addAddress('::1', 'ipv6');

/** Judges the text alone: any other name could be made to resolve to this machine by whoever owns it. */
export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, '$1');
  const family = isIP(address);
  return family === 0 ? host.toLowerCase() === 'localhost' : LOOPBACK.check(address, family === 4 ? 'ipv4' : 'ipv6');
}

export interface Provenance {
  readonly host?: string;
  readonly origin?: string;
  readonly 'sec-fetch-site'?: string;
  readonly 'sec-fetch-dest'?: string;
}

/** Why a request may have come from a foreign web page, or undefined if it cannot have. */
export function foreignCause(headers: Provenance): string | undefined {
  const { host = '', origin } = headers;
  // The port is free, so that a tunnel or a port forward works.
  if (!isLoopback(host.replace(/:\d{1,5}$/, ''))) return 'The Host header must name localhost or a loopback address.';
  // A browser sends no Origin with an image or a frame, but says whose page asked. A followed link is harmless.
  const site = headers['sec-fetch-site'];
  const isEmbedded = (site === 'cross-site' || site === 'same-site') && headers['sec-fetch-dest'] !== 'document';
  const isForeign = origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`;
  return isEmbedded || isForeign ? 'Requests from web pages of another origin are refused.' : undefined;
}
