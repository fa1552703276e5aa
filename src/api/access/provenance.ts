import { isEmbedded, isLoopback, type Provenance } from '../../http/provenance.js';
import { InputError } from '../../rdf/input-error.js';
import { DEFAULT_SETTINGS, type Settings } from '../../service/settings.js';

const FOREIGN_PAGE =
  'Requests from web pages of another origin are refused, unless VIEWSMITH_ALLOWED_ORIGINS lists it.';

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

export function checkHost(host: string, { adminToken }: Settings): void {
  if (adminToken || isLoopback(host)) return;
  const cause = `The service asks for no token, so it listens on loopback only, not on ${JSON.stringify(host)}.`;
  throw new InputError('INVALID_VALUE', `${cause} Use 127.0.0.1, ::1 or localhost, or set VIEWSMITH_ADMIN_TOKEN.`);
}
