import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { normalHost } from '../guard/hosts.js';
import { checkLength } from '../guard/length.js';

type Encryption = ConnectionOptions | false;

export interface DatabaseAddress {
  /** A name or an IP address, never the path of a socket. */
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly password: string;
  readonly database: string;
  /** The second is for a server that has no TLS. */
  readonly encryption: readonly Encryption[];
}

const UNVERIFIED = { rejectUnauthorized: false };

/** As libpq understands them. */
const SSL_MODES = new Map<string, Encryption[]>([
  ['disable', [false]],
  ['prefer', [UNVERIFIED, false]],
  ['require', [UNVERIFIED]],
  ['verify-full', [{ rejectUnauthorized: true }]],
]);

/** Never quotes the URL: in a malformed one, any part may be the password. */
function refuse(cause: string): never {
  const form = 'Write postgres://user:password@host:port/database, with special characters percent-encoded.';
  throw new InputError('INVALID_VALUE', `The PostgreSQL URL ${cause}. ${form}`);
}

function decoded(part: string): string {
  if (part.includes('%00')) refuse('holds a zero byte');
  try {
    return decodeURIComponent(part);
  } catch {
    return refuse('holds a % that starts no character');
  }
}

/** The driver's own parser would read the files that a URL names, and let a parameter replace the host. */
export function parseDatabaseUrl(text: string): DatabaseAddress {
  checkLength('The PostgreSQL URL', text);
  if (!URL.canParse(text)) refuse('is malformed');
  const url = new URL(text);
  if (!['postgres:', 'postgresql:'].includes(url.protocol)) refuse('has another scheme');
  if (url.hash || `${url.pathname}${url.search}`.includes('@')) refuse('holds a # or an @ out of place');
  const host = normalHost(url.hostname) ?? refuse('must name one host, and cannot name a socket');
  if (!url.username) refuse('names no user');
  if (url.port === '0') refuse('has port 0');
  for (const name of url.searchParams.keys()) {
    if (name !== 'sslmode') refuse(`has the parameter ${excerpt(name)}, and only sslmode is supported`);
  }
  const user = decoded(url.username);
  return {
    // A final dot keeps the resolver from trying its search domains.
    host: url.hostname.endsWith('.') && !isIP(host) ? `${host}.` : host,
    port: Number(url.port || 5432),
    user,
    password: decoded(url.password),
    database: decoded(url.pathname.slice(1)) || user,
    encryption:
      SSL_MODES.get(url.searchParams.get('sslmode') ?? 'prefer') ??
      refuse(`has an sslmode that is none of ${[...SSL_MODES.keys()].join(', ')}`),
  };
}
