import type { Logger } from 'pino';
import type { EmbeddedOptions } from '../service/embedded/postgres.js';
import type { Service } from '../service/service.js';
import { readSettings } from '../service/settings.js';
import { causeOf } from './failure.js';

// The server's code is imported only on use, so that `query` and `--server` start quickly.

export interface Running {
  stop(): Promise<void>;
}

export interface LocalService extends Running {
  readonly url: string;
}

export interface LocalServiceOptions {
  /** The URL of an external PostgreSQL, or how to start the embedded one. */
  readonly database: string | EmbeddedOptions;
  readonly host: string;
  readonly port: number;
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

async function startServiceWithWorker(databaseUrl: string, logger: Logger, defer: Defer): Promise<Service> {
  const settings = readSettings(process.env);
  const [{ startService }, { startWorker }] = await Promise.all([
    import('../service/service.js'),
    import('../service/worker.js'),
  ]);
  const service = await startService({ databaseUrl, logger, settings }).catch((error) => {
    throw new Error(`The database cannot be used: ${causeOf(error)}`);
  });
  defer(() => service.close());
  const worker = await startWorker(service);
  defer(() => worker.stop());
  return service;
}

export function startLocalWorker(databaseUrl: string, logger: Logger): Promise<Running> {
  return startParts((defer) => startServiceWithWorker(databaseUrl, logger, defer));
}

/** The database, a worker and the API. */
export function startLocalService({ database, host, port, logger }: LocalServiceOptions): Promise<LocalService> {
  return startParts(async (defer) => {
    const service = await startServiceWithWorker(await startDatabase(database, defer), logger, defer);
    const { startServer } = await import('../api/server.js');
    const server = await startServer(service, { host, port });
    defer(() => server.close());
    return { url: server.url };
  });
}
