import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { giveToServer } from './account.js';
import type { Tethered } from './tether.js';

/** The server's folder, and the means to run PostgreSQL's programs on it. */
export interface Installation {
  readonly folder: string;
  /** The path by which those programs reach `folder`. */
  readonly folderForServer: string;
  readonly throwAway: boolean;
  readonly signal: AbortSignal | undefined;
  run(program: 'initdb' | 'postgres', args: readonly string[]): Tethered;
  /** What the last program has printed. */
  readLog(): Promise<string>;
}

const USER = 'viewsmith';
const UNFINISHED = 'unfinished-';
const POLL_MILLISECONDS = 20;
/** How long a server of an earlier run may take to write its last checkpoint and go. */
const HANDOVER_MILLISECONDS = 60_000;

const SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'max_connections=200',
  'shared_buffers=256MB',
  // A container's /dev/shm is too small for a parallel hash join.
  'dynamic_shared_memory_type=mmap',
  // With no replica to feed, a bulk load into a new table skips the write-ahead log.
  'wal_level=minimal',
  'max_wal_senders=0',
  'log_checkpoints=off',
  'log_min_error_statement=panic',
];
const THROW_AWAY_SETTINGS = ['fsync=off', 'synchronous_commit=off', 'full_page_writes=off'];

export function hasCluster(folder: string): boolean {
  return existsSync(join(folder, 'cluster'));
}

/** The cluster gets its name only when it is whole, so an interrupted `initdb` is simply run again. */
export async function ensureCluster(installation: Installation): Promise<void> {
  const { folder, folderForServer, throwAway, signal } = installation;
  if (hasCluster(folder)) return;
  for (const entry of await readdir(folder)) {
    if (entry.startsWith(UNFINISHED)) await rm(join(folder, entry), { recursive: true, force: true, maxRetries: 10 });
  }
  const unfinished = `${UNFINISHED}${randomUUID()}`;
  await mkdir(join(folder, unfinished), { mode: 0o700 });
  await writeFile(join(folder, 'password'), randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
  for (const entry of [unfinished, 'password']) await giveToServer(join(folder, entry));
  const initdb = installation.run('initdb', [
    `--pgdata=${join(folderForServer, unfinished)}`,
    `--pwfile=${join(folderForServer, 'password')}`,
    `--username=${USER}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--locale=C',
    ...(throwAway ? ['--no-sync'] : []),
  ]);
  signal?.addEventListener('abort', initdb.release);
  const succeeded = await initdb.ended;
  signal?.removeEventListener('abort', initdb.release);
  if (!succeeded) throw new Error(`The embedded PostgreSQL could not be set up:\n${await installation.readLog()}`);
  await rename(join(folder, unfinished), join(folder, 'cluster'));
}

async function connectionUrl(folder: string, port: number): Promise<string> {
  const password = await readFile(join(folder, 'password'), 'utf8');
  return `postgres://${USER}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
}

async function readPidFile(folder: string): Promise<{ pid: number; port: number; ready: boolean }> {
  const lines = (await readFile(join(folder, 'cluster/postmaster.pid'), 'utf8').catch(() => '')).split('\n');
  return { pid: Number(lines[0]), port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
}

/** Stops a server that has outlived its owner. A process id may have been reused, so it must know our password first. */
async function stopLeftover(folder: string): Promise<void> {
  const { pid, port, ready } = await readPidFile(folder);
  if (!ready || !(pid > 1)) return;
  const client = new pg.Client({ connectionString: await connectionUrl(folder, port), connectionTimeoutMillis: 2_000 });
  try {
    await client.connect();
    const { rows } = await client.query("SELECT split_part(pg_read_file('postmaster.pid'), E'\\n', 1)::int AS pid");
    await client.end();
    if (rows[0].pid === pid) process.kill(pid, 'SIGINT');
  } catch {
    // It is gone or going. If not, the next start says what is in the way.
    await client.end();
  }
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

async function becomesReady(server: Tethered, { folder, signal }: Installation, port: number): Promise<boolean> {
  let hasEnded = false;
  void server.ended.then(() => {
    hasEnded = true;
  });
  while (!hasEnded && !signal?.aborted) {
    const state = await readPidFile(folder);
    if (state.ready && state.pid === server.pid && state.port === port) return true;
    await sleep(POLL_MILLISECONDS);
  }
  return false;
}

/** The caller has locked the folder, so any other server on it has no owner. */
export async function startServer(installation: Installation): Promise<{ url: string; server: Tethered }> {
  const { folder, folderForServer, throwAway, signal } = installation;
  const settings = [...SETTINGS, ...(throwAway ? THROW_AWAY_SETTINGS : [])].flatMap((setting) => ['-c', setting]);
  const deadline = Date.now() + HANDOVER_MILLISECONDS;
  for (;;) {
    const port = await freePort();
    const url = await connectionUrl(folder, port);
    const server = installation.run('postgres', ['-D', join(folderForServer, 'cluster'), '-p', `${port}`, ...settings]);
    if (await becomesReady(server, installation, port)) return { url, server };
    await server.release();
    const log = await installation.readLog();
    const mayPass = /could not bind|lock file .* already exists|shared memory block .* is still in use/.test(log);
    if (!mayPass || Date.now() > deadline) throw new Error(`The embedded PostgreSQL did not start:\n${log}`);
    await stopLeftover(folder);
    await sleep(10 * POLL_MILLISECONDS, undefined, { signal });
  }
}
