import { chmod, lstat, mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../rdf/input-error.js';
import { serverAccount } from './account.js';

async function canOwn(folder: string): Promise<boolean> {
  try {
    await mkdir(folder, { recursive: true });
    return (await lstat(folder)).uid === process.geteuid?.();
  } catch {
    return false;
  }
}

/** Root's home is closed to the server's account, and a service account may have no home at all. */
export async function defaultDataDir(): Promise<string> {
  const usual = serverAccount ? '/var/lib' : process.env.XDG_DATA_HOME || join(homedir(), '.local/share');
  const choices = [join(usual, 'viewsmith'), `/var/tmp/viewsmith-${process.geteuid?.()}`];
  for (const folder of choices) if (await canOwn(folder)) return folder;
  throw new InputError('INVALID_VALUE', `Cannot keep data in ${choices.join(' or ')}. Name a folder with --data-dir.`);
}

/** Makes the folder within `dataDir` that holds all of the server's files. */
export async function createServerFolder(dataDir: string): Promise<string> {
  const folder = join(dataDir, 'postgres');
  try {
    await mkdir(folder, { recursive: true });
    await chmod(folder, serverAccount ? 0o711 : 0o700);
  } catch (error) {
    throw new InputError('INVALID_VALUE', `Cannot keep data in ${dataDir}: ${(error as Error).message}`);
  }
  return folder;
}
