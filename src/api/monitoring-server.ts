import { once } from 'node:events';
import { createServer } from 'node:http';
import { type Address, listen } from '../http/listen.js';
import type { Service } from '../service/service.js';
import { Gate } from './access/gate.js';
import { checkHost } from './access/provenance.js';
import { healthRoute, metricsRoute, readinessRoute } from './http/monitoring-routes.js';
import { createRouter } from './http/router.js';

interface MonitoringServer {
  readonly metricsUrl: string;
  close(): Promise<void>;
}

/** The probes and metrics of a process that serves no API, under the same rules of access. */
export async function startMonitoringServer(service: Service, address: Address): Promise<MonitoringServer> {
  checkHost(address.host, service.settings);
  const gate = new Gate(service);
  const route = createRouter(gate, [healthRoute, readinessRoute(gate), metricsRoute(service.settings)]);
  const server = createServer((request, response) => route({ request, response }));

  async function close(): Promise<void> {
    await gate.drain.run(0);
    server.close().closeAllConnections();
    await once(server, 'close');
  }

  try {
    return { metricsUrl: `${await listen(server, address)}/metrics`, close };
  } catch (error) {
    await close();
    throw error;
  }
}
