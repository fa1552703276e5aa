import type { Credentials } from '../../sources/sparql/settings.js';
import type { Queryable } from '../database/pool.js';

/** The URL counts as a whole, since any part of it may hold a password or a key. */
export interface SourceSecrets {
  readonly url: string;
  readonly credentials?: Credentials;
}

// No other file touches the column, and no record holds its value.

export async function writeSecrets(database: Queryable, sourceId: string, secrets: SourceSecrets): Promise<void> {
  await database.query('UPDATE sources SET secrets = $2 WHERE id = $1', [
    sourceId,
    Buffer.from(JSON.stringify(secrets)),
  ]);
}

export async function readSecrets(database: Queryable, sourceId: string): Promise<SourceSecrets> {
  const { rows } = await database.query<{ secrets: Buffer }>('SELECT secrets FROM sources WHERE id = $1', [sourceId]);
  return JSON.parse(rows[0].secrets.toString());
}
