import { BlockList, isIP } from 'node:net';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8, 'ipv4');
LOOPBACK.addAddress('::1', 'ipv6');

/** Judges the text alone: any other name could be made to resolve to this machine by whoever owns it. */
export function isLoopback(host: string): boolean {
  // The usual one, which spares every request of an edge the slow check.
  if (host === '127.0.0.1') return true;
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

/** A browser sends no Origin with an image or a frame, but says whose page asked. A followed link is harmless. */
export function isEmbedded({ 'sec-fetch-site': site, 'sec-fetch-dest': destination }: Provenance): boolean {
  return (site === 'cross-site' || site === 'same-site') && destination !== 'document';
}
