import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { InputError } from '../../rdf/input-error.js';
import { type AllowedHost, isMetadataAddress, isThisMachine, normalHost } from './hosts.js';

interface Target {
  readonly host: string;
  readonly port: number;
  /** Absent for an HTTP server. */
  readonly database?: string;
}

interface GuardRules {
  /** Absent: any host. */
  readonly allowed?: readonly AllowedHost[];
  /** Its host may be the folder of a socket. */
  readonly ownDatabase?: Target;
  /** Gives the addresses of a name. By default the system does. */
  readonly resolve?: (name: string) => Promise<string[]>;
}

/** No second attempt would fare better. */
export class ForbiddenSource extends InputError {
  constructor(message: string) {
    super('INVALID_VALUE', message);
  }
}

export const OWN_DATABASE = "A source cannot be Viewsmith's own database.";

async function systemAddresses(name: string): Promise<string[]> {
  return (await lookup(name, { all: true })).map(({ address }) => address);
}

/** Decides where the connections of sources may go. */
export class SourceGuard {
  constructor(private readonly rules: GuardRules) {}

  /** Judges the host as it is written, without a look-up. Throws `ForbiddenSource`. */
  checkHost({ host: written, port }: Target): string {
    const { allowed } = this.rules;
    const host = normalHost(written);
    if (!host) throw new ForbiddenSource('The host is neither a name nor an address.');
    if (!allowed || allowed.some((entry) => entry.host === host && (entry.port ?? port) === port)) return host;
    throw new ForbiddenSource(
      `The host ${host}, port ${port}, is not allowed as a source. The operator can add it to VIEWSMITH_ALLOWED_SOURCES.`,
    );
  }

  /** The addresses to connect to. One that is forbidden forbids them all. */
  async addressesOf(target: Target): Promise<string[]> {
    const host = this.checkHost(target);
    const addresses = await this.resolve(isIP(host) ? host : target.host);
    if (addresses.some(isMetadataAddress)) {
      throw new ForbiddenSource(
        `The host ${host} leads to a link-local or metadata address, which no source may have.`,
      );
    }
    if (await this.isOwnDatabase(target, addresses)) throw new ForbiddenSource(OWN_DATABASE);
    return addresses;
  }

  /** Judges `target`, and gives a socket the very addresses that were judged, so that a name cannot change between. */
  async lookupFor(target: Target): Promise<LookupFunction> {
    const found = (await this.addressesOf(target)).map((address) => ({ address, family: isIP(address) }));
    // A socket expects the answer after its `connect` has returned.
    return (_name, { all }, done): void =>
      void setImmediate(() => (all ? done(null, found) : done(null, found[0].address, found[0].family)));
  }

  private async resolve(host: string): Promise<string[]> {
    const found = isIP(host) ? [host] : await (this.rules.resolve ?? systemAddresses)(host);
    const addresses = found.flatMap((address) => normalHost(address.replace(/%.*/, '')) ?? []);
    if (addresses.length === 0) throw new Error(`${host} has no address`);
    return addresses;
  }

  /** This spares the database any attempt to log in. Behind a proxy or another port, its tables give it away. */
  private async isOwnDatabase({ port, database }: Target, addresses: readonly string[]): Promise<boolean> {
    const own = this.rules.ownDatabase;
    if (own?.port !== port || (database !== undefined && database !== own.database)) return false;
    const host = own.host.startsWith('/') ? '127.0.0.1' : (normalHost(own.host) ?? own.host);
    const taken = await this.resolve(host).catch((): string[] => []);
    return addresses.some(
      (address) => taken.includes(address) || (isThisMachine(address) && taken.some(isThisMachine)),
    );
  }
}
