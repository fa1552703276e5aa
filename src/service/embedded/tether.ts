import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmod, mkdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { serverAccount, serverCanRunFrom } from './account.js';

// What is started here waits for the end of a pipe from this process, which comes even after kill -9. It runs in a
// session of its own, out of reach of the terminal's Ctrl-C, so that its owner decides when it ends.

/** The user's PGDATA, PGPORT and locale are not meant for this server. */
const ENVIRONMENT = { PATH: '/usr/bin:/bin', LC_ALL: 'C' };

export interface Tethered {
  readonly pid: number | undefined;
  /** Resolves with whether the process succeeded. */
  readonly ended: Promise<boolean>;
  /** Closes the pipe and waits for the process to end. */
  release(): Promise<void>;
}

interface ScratchFolder extends Tethered {
  readonly path: string;
  /** A process that inherits this keeps the folder from being removed while it lives. */
  readonly hold: Writable;
}

function tether(child: ChildProcess): Tethered {
  const ended = new Promise<boolean>((settle) => {
    child.once('exit', (status) => settle(status === 0));
    child.once('error', () => settle(false));
  });
  const release = async (): Promise<void> => {
    child.stdin?.destroy();
    await ended;
  };
  return { pid: child.pid, ended, release };
}

/** Runs a command as the server's account. `inherited` become its descriptors from 3 on. */
export function runTethered(
  command: readonly string[],
  stopSignal: 'INT' | 'QUIT',
  log: number,
  inherited: readonly (Writable | number)[],
): Tethered {
  // The watcher is forked twice, since the server takes the death of any child of its own for a crash.
  const watcher = `( (read -r _ <&9; kill -${stopSignal} -$$) >/dev/null 2>&1 & )`;
  const script = `exec 9<&0; ${watcher}; exec "$@" </dev/null 9<&-`;
  return tether(
    spawn('/bin/sh', ['-c', script, 'viewsmith-tether', ...command], {
      ...serverAccount,
      cwd: '/',
      env: ENVIRONMENT,
      detached: true,
      stdio: ['pipe', log, log, ...inherited],
    }),
  );
}

/** A temporary folder that the server's account can enter. It goes once this process and its holders have let go. */
export async function createScratchFolder(): Promise<ScratchFolder> {
  const parent = serverCanRunFrom(resolve(tmpdir())) ? tmpdir() : '/tmp';
  const path = resolve(join(parent, `viewsmith-${randomBytes(9).toString('hex')}`));
  const remover = spawn('/bin/sh', ['-c', 'read -r _; rm -rf "$1"', 'viewsmith-tether', path], {
    cwd: '/',
    env: ENVIRONMENT,
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const folder = { ...tether(remover), path, hold: remover.stdin };
  try {
    await mkdir(path);
    await chmod(path, 0o711);
  } catch (error) {
    await folder.release();
    throw error;
  }
  return folder;
}
