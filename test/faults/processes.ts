import { openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { expect, onTestFinished } from 'vitest';
import { findBinaries } from '../../src/service/embedded/binaries.js';
import { startEmbeddedPostgres } from '../../src/service/embedded/postgres.js';
import { runTethered } from '../../src/service/embedded/tether.js';
import { ApiClient } from '../support/api.js';
import { workspace } from '../support/command.js';
import { createTestDatabase, queryOnce } from '../support/database.js';

export const PATIENT = { timeout: 60_000, interval: 50 };

/** Viewsmith's commands as processes of their own. Each is killed with its test, if it has not ended. */
export function processes() {
  const { folder, start, run } = workspace();

  async function launch(args, env, ready) {
    const process = start(args, { env });
    const signal = (name) => {
      process.child.kill(name);
      return process.ended;
    };
    onTestFinished(() => signal('SIGKILL'));
    const [url] = await process.prints(ready);
    return Object.assign(new ApiClient(url), { signal });
  }

  const serve = (args, env) => launch(['serve', '--port', '0', ...args], env, /http:\S+\/graphql/);
  return {
    folder,
    start,
    run,
    serve,
    replica: (url) => serve(['--no-worker'], { DATABASE_URL: url }),
    worker: (url) => launch(['worker', '--port', '0'], { DATABASE_URL: url }, /http:\S+\/metrics/),
  };
}

export async function externalDatabase() {
  const { url } = await createTestDatabase();
  return url;
}

export function embeddedUrl(dataDir) {
  const read = (path) => readFileSync(join(dataDir, 'postgres', path), 'utf8');
  return `postgres://viewsmith:${read('password')}@127.0.0.1:${read('cluster/postmaster.pid').split('\n')[3]}/postgres`;
}

/** A PostgreSQL that comes back on the same port. It stops as in a crash, with no checkpoint. */
export async function restartablePostgres(dataDir) {
  const { url, stop } = await startEmbeddedPostgres({ dataDir });
  const program = join(await findBinaries(async () => join(dataDir, 'postgres')), 'postgres');
  await stop();
  const settings = ['listen_addresses=127.0.0.1', 'unix_socket_directories=', `port=${new URL(url).port}`];
  const command = [program, '-D', join(dataDir, 'postgres/cluster'), ...settings.flatMap((text) => ['-c', text])];
  const log = openSync(join(dataDir, 'log'), 'a');
  let server: ReturnType<typeof runTethered>;
  const start = async () => {
    server = runTethered(command, 'QUIT', log, []);
    await expect.poll(() => queryOnce(url, 'SELECT'), PATIENT).toHaveLength(1);
  };
  const crash = () => server.release();
  onTestFinished(crash);
  await start();
  return { url, start, crash };
}

/** Keeps the locks that the statements take, until the result is called or the server goes. */
export async function hold(url, statements) {
  const client = new pg.Client(url).on('error', () => undefined);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`BEGIN; ${statements}`);
  return () => client.end();
}

export function untilSessions(url, condition, count) {
  const sessions = `SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND pid <> pg_backend_pid() AND ${condition}`;
  return expect.poll(() => queryOnce(url, sessions), PATIENT).toHaveLength(count);
}

export const untilBlocked = (url, count) => untilSessions(url, `wait_event_type = 'Lock'`, count);

export const statusOf = async ({ url }, path) => (await fetch(new URL(path, url))).status;

export const metricsOf = async ({ url }) => (await fetch(new URL('/metrics', url))).text();
