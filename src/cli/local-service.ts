import type { Logger } from 'pino';
import { checkHost } from '../api/access/provenance.js';
import { causeOf } from '../client/cause.js';
import type { Address } from '../http/listen.js';
import type { EmbeddedOptions } from '../service/embedded/postgres.js';
import type { Service, ServiceOptions } from '../service/service.js';
import type { Settings } from '../service/settings.js';

// The server's code is imported only on use, so that `query` and `--server` start quickly.

interface Running {
  stop(): Promise<void>;
}

interface LocalService extends Running {
  readonly url: string;
  /** Lends the work a port of its own, whose URLs lead back to it and not to a proxy. It wants the same tokens. */
  onLoopback(work: (url: string) => Promise<void>): Promise<void>;
}

interface LocalServiceOptions {
  /** The URL of an external PostgreSQL, or how to start the embedded one. */
  readonly database: string | EmbeddedOptions;
  readonly host: string;
  readonly port: number;
  readonly worker: boolean;
  readonly settings: Settings;
  readonly logger: Logger;
}

type Defer = (stop: () => Promise<void>) => void;

/** Stops the parts last to first, also when a later one fails to start or to stop. */
async function startParts<Result>(start: (defer: Defer) => Promise<Result>): Promise<Result & Running> {
  let stop = async (): Promise<void> => undefined;
  try {
    const result = await start((stopPart) => {
      const stopEarlier = stop;
      stop = () => stopPart().finally(stopEarlier);
    });
    return { ...result, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function startDatabase(database: string | EmbeddedOptions, defer: Defer): Promise<string> {
  if (typeof database === 'string') return database;
  const { startEmbeddedPostgres } = await import('../service/embedded/postgres.js');
  const postgres = await startEmbeddedPostgres(database);
  defer(() => postgres.stop());
  return postgres.url;
}

async function openService(options: ServiceOptions, defer: Defer): Promise<Service> {
  const { startService } = await import('../service/service.js');
  const service = await startService(options).catch((error) => {
    throw new Error(`The database cannot be used: ${causeOf(error)}`);
  });
  defer(() => service.close());
  return service;
}

async function addServer(service: Service, address: Address, defer: Defer): Promise<string> {
  const { startServer } = await import('../api/server.js');
  const server = await startServer(service, address);
  defer(() => server.close());
  return server.url;
}

async function addWorker(service: Service, defer: Defer): Promise<void> {
  const { startWorker } = await import('../service/worker.js');
  const worker = await startWorker(service);
  defer(() => worker.stop());
}

export async function startLocalWorker(
  options: Required<ServiceOptions>,
  monitoring: Address | undefined,
): Promise<Running & { readonly metricsUrl?: string }> {
  if (monitoring) checkHost(monitoring.host, options.settings);
  return startParts(async (defer) => {
    const service = await openService(options, defer);
    const { startMonitoringServer } = await import('../api/monitoring-server.js');
    const server = monitoring && (await startMonitoringServer(service, monitoring));
    if (server) defer(server.close);
    await addWorker(service, defer);
    return { metricsUrl: server?.metricsUrl };
  });
}

/** The database, the API and, if wanted, a worker. */
export async function startLocalService(options: LocalServiceOptions): Promise<LocalService> {
  const { database, settings, logger, host, port } = options;
  checkHost(host, settings);
  return startParts(async (defer) => {
    const service = await openService({ databaseUrl: await startDatabase(database, defer), settings, logger }, defer);
    if (options.worker) await addWorker(service, defer);
    return { url: await addServer(service, { host, port }, defer), onLoopback: (work) => onLoopback(service, work) };
  });
}

async function onLoopback(service: Service, work: (url: string) => Promise<void>): Promise<void> {
  const direct = { ...service, settings: { ...service.settings, publicUrl: undefined } };
  const { url, stop } = await startParts(async (defer) => ({
    url: await addServer(direct, { host: '127.0.0.1', port: 0 }, defer),
  }));
  await work(url).finally(stop);
}
