import { once } from 'node:events';
import type { Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { InputError } from '../../rdf/input-error.js';
import type { Settings } from '../../service/settings.js';
import { isLoopback } from '../access/provenance.js';

export interface Address {
  readonly host: string;
  /** 0 takes a free one. */
  readonly port: number;
}

export function checkHost(host: string, { adminToken }: Settings): void {
  if (adminToken || isLoopback(host)) return;
  const cause = `The service asks for no token, so it listens on loopback only, not on ${JSON.stringify(host)}.`;
  throw new InputError('INVALID_VALUE', `${cause} Use 127.0.0.1, ::1 or localhost, or set VIEWSMITH_ADMIN_TOKEN.`);
}

/** Gives the server's origin. */
export async function listen(server: Server, { host, port }: Address): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    throw new InputError('CONFLICT', `Port ${port} of ${host} is in use. Choose another port.`);
  }
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
