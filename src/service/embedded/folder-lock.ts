import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { constants, type FileHandle, open, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

// A claim is a named pipe that its owner keeps open for reading. The kernel closes it however the owner dies, and,
// unlike a process id, it cannot come to mean another process after a reboot or in another container.

const CLAIM = 'claim-';
const ATTEMPTS = 8;

async function isHeld(claim: string): Promise<boolean> {
  try {
    await (await open(claim, constants.O_WRONLY | constants.O_NONBLOCK)).close();
    return true;
  } catch (error) {
    if (!['ENXIO', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    await rm(claim, { force: true });
    return false;
  }
}

async function stakeClaim(folder: string, name: string): Promise<FileHandle> {
  // Under its final name the pipe is never seen without a reader.
  const unready = join(folder, `new-${name}`);
  await promisify(execFile)('/usr/bin/env', ['mkfifo', '-m', '600', unready], { env: { PATH: '/usr/bin:/bin' } });
  const reader = await open(unready, constants.O_RDONLY | constants.O_NONBLOCK);
  await rename(unready, join(folder, name));
  return reader;
}

/** Returns the function that unlocks the folder, or undefined if a living process has it. */
export async function lockFolder(folder: string, signal?: AbortSignal): Promise<(() => Promise<void>) | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const name = `${CLAIM}${randomUUID()}`;
    const reader = await stakeClaim(folder, name);
    const unlock = async (): Promise<void> => {
      await reader.close();
      await rm(join(folder, name), { force: true });
    };
    const rivals = (await readdir(folder)).filter((entry) => entry.startsWith(CLAIM) && entry !== name);
    if (!(await Promise.all(rivals.map((rival) => isHeld(join(folder, rival))))).includes(true)) return unlock;
    // Two that arrive together both step back, for different times.
    await unlock();
    await sleep(Math.random() * 200, undefined, { signal });
  }
  return undefined;
}
