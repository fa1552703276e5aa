import { randomBytes } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { access, constants, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { mistakeIn } from '../failure.js';
import { onPath } from './file-faults.js';

/** Renaming onto a symbolic link would replace the link, not the file that readers find through it. */
function followLinks(path: string): Promise<string> {
  return realpath(path).catch(() => path);
}

/** Fails now, instead of after the long work whose result the file is to hold. */
export async function checkOutputFile(path: string, inputs: readonly string[]): Promise<void> {
  const target = await followLinks(path);
  const existing = await stat(target).catch(() => undefined);
  if (path === '' || path.endsWith('/') || (existing && !existing.isFile())) {
    throw mistakeIn(path || '""', 'INVALID_VALUE', 'The output must be an ordinary file.');
  }
  if ((await Promise.all(inputs.map(followLinks))).includes(target)) {
    throw mistakeIn(path, 'CONFLICT', 'This file is an input, and would be overwritten.');
  }
  await onPath(dirname(target), () => access(`${dirname(target)}/`, constants.W_OK));
}

/** Readers see the old file or the whole new one. */
export async function writeAtomically(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
  const target = await followLinks(path);
  const partial = join(dirname(target), `.viewsmith-${randomBytes(6).toString('hex')}.partial`);
  const mode = (await stat(target).catch(() => undefined))?.mode;
  await onPath(path, async () => {
    const file = createWriteStream(partial, { flags: 'wx', flush: true, mode });
    const closed = new Promise<void>((resolve) => file.once('close', resolve));
    try {
      await pipeline(content, file);
      await rename(partial, target);
    } finally {
      // A failed pipeline can settle before the file has even been created.
      await closed;
      await rm(partial, { force: true });
    }
  });
}
