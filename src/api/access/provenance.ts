import { BlockList, isIP } from 'node:net';
import { DEFAULT_SETTINGS, type Settings } from '../../service/settings.js';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8, 'ipv4');
LOOPBACK.addAddress('::1', 'ipv6');

/** Judges the text alone: any other name could be made to resolve to this machine by whoever owns it. */
export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, '$1');
  const family = isIP(address);
  return family === 0 ? host.toLowerCase() === 'localhost' : LOOPBACK.check(address, family === 4 ? 'ipv4' : 'ipv6');
}

interface Provenance {
  readonly host?: string;
  readonly origin?: string;
  readonly 'sec-fetch-site'?: string;
  readonly 'sec-fetch-dest'?: string;
}

const FOREIGN_PAGE =
  'Requests from web pages of another origin are refused, unless VIEWSMITH_ALLOWED_ORIGINS lists it.';

/** A browser sends no Origin with an image or a frame, but says whose page asked. A followed link is harmless. */
export function isEmbedded({ 'sec-fetch-site': site, 'sec-fetch-dest': destination }: Provenance): boolean {
  return (site === 'cross-site' || site === 'same-site') && destination !== 'document';
}

/** Why a request may have come from a web page that is not allowed to call the service, or undefined. */
export function foreignCause(headers: Provenance, settings: Settings = DEFAULT_SETTINGS): string | undefined {
  const { adminToken, allowedOrigins, publicUrl } = settings;
  const { host = '' } = headers;
  const origin = headers.origin?.toLowerCase();
  // The port is free, so that a tunnel or a port forward works.
  if (!adminToken && !isLoopback(host.replace(/:\d{1,5}$/, ''))) {
    return 'The Host header must name localhost or a loopback address.';
  }
  if (!/^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(host) || !URL.canParse(`http://${host}`)) {
    return 'The Host header must name a host.';
  }
  if (origin === undefined) return isEmbedded(headers) ? FOREIGN_PAGE : undefined;
  if (origin === `http://${host.toLowerCase()}` || allowedOrigins.includes(origin)) return undefined;
  const isOwnBehindProxy = origin === publicUrl || origin === `https://${host.toLowerCase()}`;
  return adminToken && isOwnBehindProxy ? undefined : FOREIGN_PAGE;
}
