import { BlockList, isIP } from 'node:net';
import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';

export interface AllowedHost {
  /** As `normalHost` spells it. */
  readonly host: string;
  /** Absent: any. */
  readonly port?: number;
}

/** Of DNS, with the final dot. */
const MAX_HOST_CHARACTERS = 254;
const NAME = /^[\da-z_][\w-]*(?:\.[\w-]+)*$/;
const HOST_AND_PORT = /^(\[[^\]]+\]|[^:[\]]+)(?::(\d{1,5}))?$/;
const IPV4_IN_IPV6 = /^::ffff:([\da-f]{1,4}):([\da-f]{1,4})$/;

/** Link-local networks, where most clouds serve a machine's credentials, and the addresses at which the others do. */
const METADATA = new BlockList();
for (const [network, bits] of [
  ['169.254.0.0', 16],
  ['100.100.100.200', 32],
  ['168.63.129.16', 32],
  ['192.0.0.192', 32],
] as const) {
  METADATA.addSubnet(network, bits);
  // The same through NAT64, and in the old IPv4-compatible form.
  for (const prefix of ['64:ff9b::', '::']) METADATA.addSubnet(`${prefix}${network}`, 96 + bits, 'ipv6');
}
METADATA.addSubnet('fe80::', 10, 'ipv6');
METADATA.addSubnet('fd00:ec2::', 32, 'ipv6');
METADATA.addAddress('fd20:ce::254', 'ipv6');
METADATA.addAddress('fd00:c1::a9fe:a9fe', 'ipv6');

/**
 * One spelling for each host: lower case, Punycode, no final dot and no brackets. An IPv4 address is in dotted decimal
 * however it was written, and an IPv6 address is compressed. Undefined for what is no host.
 */
export function normalHost(written: string): string | undefined {
  if (written.length > MAX_HOST_CHARACTERS || /[\s\p{Cc}/\\?#@%]/u.test(written)) return undefined;
  const url = `http://${written.includes(':') ? `[${written.replace(/^\[(.*)\]$/, '$1')}]` : written}`;
  if (!URL.canParse(url)) return undefined;
  const host = new URL(url).hostname.replace(/^\[|[\].]$/g, '');
  const halves = IPV4_IN_IPV6.exec(host)?.slice(1);
  if (halves) return Buffer.from(halves.map((half) => half.padStart(4, '0')).join(''), 'hex').join('.');
  return isIP(host) || NAME.test(host) ? host : undefined;
}

/** `host` is normal. */
export function isMetadataAddress(host: string): boolean {
  return isIP(host) !== 0 && METADATA.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
}

/** `address` is normal. A connection to the unspecified address arrives at this machine too. */
export function isThisMachine(address: string): boolean {
  return /^(?:127\.[\d.]+|0\.0\.0\.0|::1?)$/.test(address);
}

/** `position` counts from 1. The entry is not repeated in an error if it may hold a password. */
function parseAllowedHost(entry: string, position: number): AllowedHost {
  const refuse = (cause: string): never => {
    const shown = /[@?]/.test(entry) ? '' : `, ${excerpt(entry)},`;
    throw new InputError('INVALID_VALUE', `Entry ${position} of VIEWSMITH_ALLOWED_SOURCES${shown} ${cause}.`);
  };
  const [, written = '', digits] = isIP(entry) ? [entry, entry] : (HOST_AND_PORT.exec(entry) ?? []);
  const [host, port] = [normalHost(written), digits === undefined ? undefined : Number(digits)];
  if (!host || port === 0 || (port ?? 0) > 65_535) {
    return refuse('must be a host or host:port, such as db.example.org:5432, without a scheme, path or wildcard');
  }
  if (isMetadataAddress(host)) refuse('is a link-local or metadata address, which no source may have');
  return { host, port };
}

export function parseAllowedHosts(entries: readonly string[]): AllowedHost[] {
  return entries.map((entry, at) => parseAllowedHost(entry, at + 1));
}
