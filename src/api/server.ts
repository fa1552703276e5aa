import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { type Address, listen } from '../http/listen.js';
import type { Service } from '../service/service.js';
import { Gate } from './access/gate.js';
import { checkHost } from './access/provenance.js';
import { createGraphqlServer } from './graphql/yoga.js';
import { GRAPHQL_PATH } from './http/respond.js';
import { createRouter } from './http/router.js';
import { allRoutes } from './http/routes.js';
import { acceptWebSockets } from './websocket/upgrade.js';

interface ApiServer {
  /** The GraphQL URL. */
  readonly url: string;
  /** Ends subscriptions, gives requests under way `drainSeconds`, and cuts what is left. The service stays open. */
  close(): Promise<void>;
}

/** Longer than clients and proxies keep an idle connection, so that they never send on one that is being closed. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

/** It listens to the end, so that a load balancer's probe is told that it is not ready. */
async function shutDown(server: Server, { drain, service: { settings, logger } }: Gate): Promise<void> {
  const { drainSeconds } = settings;
  if (!(await drain.run(drainSeconds))) logger.warn({ drainSeconds }, 'Requests that did not end in time were cut.');
  server.close().closeAllConnections();
  await once(server, 'close');
}

export async function startServer(service: Service, address: Address): Promise<ApiServer> {
  checkHost(address.host, service.settings);
  const gate = new Gate(service);
  const graphql = createGraphqlServer(service);
  const route = createRouter(gate, allRoutes(gate, graphql));
  // Node's time limit for a whole request would cut a large upload short.
  const timeouts = { requestTimeout: 0, headersTimeout: 70_000, keepAliveTimeout: KEEP_ALIVE_MILLISECONDS };
  const server = createServer(timeouts, (request, response) => route({ request, response }));
  acceptWebSockets(server, gate, graphql);
  const origin = await listen(server, address).catch(async (error) => {
    await gate.drain.run(0);
    throw error;
  });

  let closing: Promise<void> | undefined;
  return {
    url: origin + GRAPHQL_PATH,
    close: () => {
      closing ??= shutDown(server, gate);
      return closing;
    },
  };
}
