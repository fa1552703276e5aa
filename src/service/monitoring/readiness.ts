import { MIGRATIONS } from '../database/migrations/index.js';
import type { Service } from '../service.js';
import { queryPromptly } from './promptly.js';

/** The cause is fit for anyone to read. */
type Readiness = { readonly ready: true } | { readonly ready: false; readonly cause: string };

/** Whether this process should be sent requests. It answers within two seconds, and never rejects. */
export async function readiness({ pool, closed }: Service): Promise<Readiness> {
  if (closed.aborted) return { ready: false, cause: 'The service is stopping.' };
  try {
    const sql = 'SELECT max(version) AS version FROM viewsmith_migrations';
    const [{ version }] = await queryPromptly<{ version: number }>(pool, sql);
    if (version === MIGRATIONS.length) return { ready: true };
    return { ready: false, cause: 'The database is from another release of Viewsmith.' };
  } catch {
    return { ready: false, cause: 'The database does not answer.' };
  }
}
