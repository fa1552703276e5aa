import { ftruncateSync } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { InputError } from '../../rdf/input-error.js';
import { requireNamedAccount, serverCanReach, serverCanRunFrom } from './account.js';
import { findBinaries } from './binaries.js';
import { ensureCluster, hasCluster, type Installation, startServer } from './cluster.js';
import { createServerFolder, defaultDataDir } from './data-folder.js';
import { lockFolder } from './folder-lock.js';
import { createScratchFolder, runTethered } from './tether.js';

export interface EmbeddedOptions {
  /** Where the data lasts. By default /var/lib/viewsmith for root, and ~/.local/share/viewsmith for others. */
  readonly dataDir?: string;
  /** Use a temporary folder in place of `dataDir`, without fsync, and remove it however this process ends. */
  readonly throwAway?: boolean;
  /** Abandons the start. It has no effect on a server that has started. */
  readonly signal?: AbortSignal;
}

interface EmbeddedPostgres {
  readonly url: string;
  readonly dataDir: string;
  stop(): Promise<void>;
}

type Cleanup = () => Promise<void>;

async function launch(
  { dataDir: chosen, throwAway = false, signal }: EmbeddedOptions,
  cleanups: Cleanup[],
): Promise<{ url: string; dataDir: string }> {
  const inherited: (Writable | number)[] = [];
  const scratchFolder = async (): Promise<string> => {
    const { path, hold, release } = await createScratchFolder();
    cleanups.push(release);
    inherited.push(hold);
    return path;
  };

  const dataDir = throwAway ? await scratchFolder() : resolve(chosen ?? (await defaultDataDir()));
  const folder = await createServerFolder(dataDir);
  if (!hasCluster(folder)) requireNamedAccount();
  if (!throwAway) {
    const unlock = await lockFolder(folder, signal);
    if (!unlock) {
      throw new InputError('CONFLICT', `Another Viewsmith is using ${dataDir}. Stop it, or choose another --data-dir.`);
    }
    cleanups.push(unlock);
  }

  let folderForServer = folder;
  if (!serverCanReach(folder)) {
    if (process.platform !== 'linux') {
      throw new InputError('INVALID_VALUE', `PostgreSQL cannot run as root, and no other user can reach ${dataDir}.`);
    }
    // Root has chosen a place below a private folder. An open descriptor gives the server this one folder of it.
    const handle = await open(folder, 'r');
    cleanups.push(() => handle.close());
    folderForServer = `/proc/self/fd/${3 + inherited.length}`;
    inherited.push(handle.fd);
  }

  const binaries = await findBinaries(async () => (serverCanRunFrom(folder) ? folder : scratchFolder()));
  const logPath = join(folder, 'log');
  const log = await open(logPath, 'a', 0o600);
  cleanups.push(() => log.close());
  const installation: Installation = {
    folder,
    folderForServer,
    throwAway,
    signal,
    run: (program, args) => {
      signal?.throwIfAborted();
      ftruncateSync(log.fd);
      // To the server, QUIT means stopping without a checkpoint.
      const stopSignal = throwAway && program === 'postgres' ? 'QUIT' : 'INT';
      return runTethered([join(binaries, program), ...args], stopSignal, log.fd, inherited);
    },
    readLog: async () => (await readFile(logPath, 'utf8')).trim(),
  };
  await ensureCluster(installation);
  const { url, server } = await startServer(installation);
  cleanups.push(server.release);
  return { url, dataDir };
}

/** Starts a private PostgreSQL on loopback. It ends with `stop` or with this process, and Ctrl-C does not reach it. */
export async function startEmbeddedPostgres(options: EmbeddedOptions = {}): Promise<EmbeddedPostgres> {
  const cleanups: Cleanup[] = [];
  const cleanUp = async (): Promise<void> => {
    for (const cleanup of cleanups.toReversed()) await cleanup();
  };
  let stopped: Promise<void> | undefined;
  try {
    options.signal?.throwIfAborted();
    const started = await launch(options, cleanups);
    options.signal?.throwIfAborted();
    return { ...started, stop: () => (stopped ??= cleanUp()) };
  } catch (error) {
    await cleanUp();
    options.signal?.throwIfAborted();
    throw error;
  }
}
