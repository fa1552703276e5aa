import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { InputError } from '../rdf/input-error.js';
import type { Service } from '../service/service.js';
import { GRAPHQL_PATH } from './http/graphql-route.js';
import { isLoopback } from './http/local-only.js';
import { createRouter } from './http/router.js';

export interface ServerOptions {
  readonly host: string;
  /** 0 takes a free one. */
  readonly port: number;
}

export interface ApiServer {
  /** The GraphQL URL. */
  readonly url: string;
  /** Gives requests under way a moment, then cuts what is left, subscriptions too. The service stays open. */
  close(): Promise<void>;
}

const GRACE_MILLISECONDS = 500;

/** Longer than clients and proxies keep an idle connection, so that they never send on one that is being closed. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

async function listen(server: Server, { host, port }: ServerOptions): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    throw new InputError('CONFLICT', `Port ${port} of ${host} is in use. Choose another port.`);
  }
}

async function shutDown(server: Server): Promise<void> {
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MILLISECONDS);
  await once(server.close(), 'close');
  clearTimeout(deadline);
}

export async function startServer(service: Service, { host, port }: ServerOptions): Promise<ApiServer> {
  if (!isLoopback(host)) {
    const cause = `The service asks for no token, so it listens on loopback only, not on ${JSON.stringify(host)}.`;
    throw new InputError('INVALID_VALUE', `${cause} Use 127.0.0.1, ::1 or localhost.`);
  }
  const route = createRouter(service);
  // Node's time limit for a whole request would cut a large upload short.
  const timeouts = { requestTimeout: 0, headersTimeout: 70_000, keepAliveTimeout: KEEP_ALIVE_MILLISECONDS };
  const server = createServer(timeouts, (request, response) => route({ request, response }));
  await listen(server, { host, port });
  const address = server.address() as AddressInfo;
  let closing: Promise<void> | undefined;
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${address.port}${GRAPHQL_PATH}`,
    close: () => {
      closing ??= shutDown(server);
      return closing;
    },
  };
}
