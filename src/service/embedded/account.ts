import { spawnSync } from 'node:child_process';
import { chown } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { InputError } from '../../rdf/input-error.js';

const NOBODY = 65_534;

/** Whom PostgreSQL runs as, in the form that `spawn` takes. It refuses root, and a `postgres` user need not exist. */
export const serverAccount: { readonly uid: number; readonly gid: number } | undefined =
  process.geteuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;

/** `initdb` looks up the name of the user that runs it, even when it is given another. The server itself does not. */
export function requireNamedAccount(): void {
  if (serverAccount) return;
  try {
    userInfo();
  } catch {
    throw new InputError(
      'UNSUPPORTED',
      `The embedded PostgreSQL cannot be set up as user ${process.geteuid?.()}, who has no entry in /etc/passwd. ` +
        'Run as a user who has one, or use an external PostgreSQL through DATABASE_URL.',
    );
  }
}

export async function giveToServer(path: string): Promise<void> {
  if (serverAccount) await chown(path, serverAccount.uid, serverAccount.gid);
}

/** Whether the server's account may enter the folder. */
export function serverCanReach(path: string): boolean {
  return spawnSync('/bin/sh', ['-c', 'test -x "$0"', path], { ...serverAccount, cwd: '/' }).status === 0;
}

/** `initdb` hands the path of `postgres` to a shell within double quotes, where these characters would be obeyed. */
export function serverCanRunFrom(folder: string): boolean {
  return !/["$`\\\n]/.test(folder) && serverCanReach(folder);
}
