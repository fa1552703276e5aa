import { setMaxListeners } from 'node:events';
import type pg from 'pg';
import type { Logger } from 'pino';
import type { SourceGuard } from '../sources/guard/source-guard.js';
import { migrate } from './database/migrate.js';
import { openPool } from './database/pool.js';
import { ChangeListener } from './events/change-listener.js';
import { Watchers } from './events/watchers.js';
import { Metrics } from './monitoring/metrics.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';
import { LoadCache } from './sharing/load-cache.js';
import { SharedWork } from './sharing/shared-work.js';
import { SourceAdapters } from './sources/adapters.js';
import { sourceGuard } from './sources/guard.js';
import { SecretStore } from './sources/secrets.js';
import { EngineThreads } from './threads/engine-threads.js';

export interface ServiceOptions {
  readonly databaseUrl: string;
  readonly logger: Logger;
  readonly settings?: Settings;
}

/** What one process holds open. All state is in the database, so any number of these can share one. */
export interface Service extends Required<ServiceOptions> {
  /** For statements that end quickly. */
  readonly pool: pg.Pool;
  /** An upload holds its connection for as long as the client takes, so uploads cannot use up anyone else's. */
  readonly uploadPool: pg.Pool;
  /** Small changes of triples may wait for their source's turn, but never for a slow upload's connection. */
  readonly editPool: pg.Pool;
  readonly watchers: Watchers;
  readonly snapshots: LoadCache<Uint8Array | null>;
  readonly changeFiles: LoadCache<Uint8Array | null>;
  /** The snapshot files that this process is making. */
  readonly making: SharedWork;
  readonly threads: EngineThreads;
  readonly guard: SourceGuard;
  readonly secrets: SecretStore;
  readonly adapters: SourceAdapters;
  readonly metrics: Metrics;
  /** Aborted by `close`. It stops the reads of sources that are no part of a job. */
  readonly closed: AbortSignal;
  /** Ends every subscription and connection, once the requests under way are done. Stop workers first. */
  close(): Promise<void>;
}

/** A worker's jobs and changes can hold eleven at once. */
const CONNECTIONS = 16;
const UPLOAD_CONNECTIONS = 4;
const EDIT_CONNECTIONS = 4;

/** Brings the database up to date and connects to it. Jobs wait until some process starts a worker. */
export async function startService(options: ServiceOptions): Promise<Service> {
  const { databaseUrl, logger, settings = DEFAULT_SETTINGS } = options;
  const guard = sourceGuard(settings, databaseUrl);
  const secrets = new SecretStore(settings);
  const pool = openPool(databaseUrl, CONNECTIONS, logger);
  const uploadPool = openPool(databaseUrl, UPLOAD_CONNECTIONS, logger);
  const editPool = openPool(databaseUrl, EDIT_CONNECTIONS, logger);
  const watchers = new Watchers(logger);
  const listener = new ChangeListener(databaseUrl, watchers, logger);
  const threads = new EngineThreads(logger);
  const closed = new AbortController();
  // Every such read listens.
  setMaxListeners(0, closed.signal);
  let closing: Promise<unknown> | undefined;

  async function close(): Promise<void> {
    closed.abort();
    watchers.close();
    closing ??= Promise.all([listener.close(), threads.close(), pool.end(), uploadPool.end(), editPool.end()]);
    await closing;
  }

  try {
    await migrate(pool, logger);
    await secrets.reencrypt(pool, logger);
    await listener.connect();
  } catch (error) {
    await close();
    throw error;
  }
  return {
    databaseUrl,
    logger,
    settings,
    pool,
    uploadPool,
    editPool,
    watchers,
    snapshots: new LoadCache(),
    changeFiles: new LoadCache(),
    making: new SharedWork(),
    threads,
    guard,
    secrets,
    adapters: new SourceAdapters(pool, secrets, guard),
    metrics: new Metrics({ main: pool, upload: uploadPool, edit: editPool }),
    closed: closed.signal,
    close,
  };
}
