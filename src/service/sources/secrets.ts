import type { Logger } from 'pino';
import { InputError } from '../../rdf/input-error.js';
import type { Credentials } from '../../sources/endpoint/settings.js';
import type { Queryable } from '../database/pool.js';
import type { Settings } from '../settings.js';
import { Keyring } from './keyring.js';
import type { SourceSettings } from './settings.js';

/** The URL counts as a whole, since any part of it may hold a password or a key. */
export interface SourceSecrets {
  readonly url: string;
  readonly credentials?: Credentials;
}

const ROWS_AT_ONCE = 500;

/** No other file touches the column `sources.secrets`, and no record holds its value. */
export class SecretStore {
  private readonly keyring: Keyring;

  /** The admin token comes last, so it encrypts only where no key is set, and setting one takes over from it. */
  constructor({ secretKeys, adminToken }: Pick<Settings, 'secretKeys' | 'adminToken'>) {
    this.keyring = new Keyring(adminToken ? [...secretKeys, adminToken] : secretKeys);
  }

  async write(database: Queryable, sourceId: string, secrets: SourceSecrets): Promise<void> {
    const sealed = this.keyring.seal(sourceId, JSON.stringify(secrets));
    await database.query('UPDATE sources SET secrets = $2 WHERE id = $1', [sourceId, sealed]);
  }

  /** Of a source that is not hosted, with the settings of the same moment. Throws `InputError`. */
  async read(database: Queryable, sourceId: string): Promise<SourceSecrets & { settings: SourceSettings }> {
    const { rows } = await database.query<{ settings: SourceSettings; secrets: Buffer }>(
      'SELECT settings, secrets FROM sources WHERE id = $1 AND secrets IS NOT NULL',
      [sourceId],
    );
    if (rows.length === 0) throw new InputError('NOT_FOUND', 'The source no longer exists.');
    const opened = this.keyring.open(sourceId, rows[0].secrets);
    if (opened) return { ...JSON.parse(opened.text), settings: rows[0].settings };
    throw new InputError(
      'CONFLICT',
      "None of the service's keys decrypts this source's URL and credentials. The operator can add the key or " +
        'admin token that they were stored under to VIEWSMITH_SECRET_KEYS. Or give the source its settings again.',
    );
  }

  /** Brings every row under the first key. One that no key opens is left as it is. */
  async reencrypt(database: Queryable, logger: Logger): Promise<void> {
    const unreadable: string[] = [];
    let [after, count] = ['0', 0];
    for (let isFull = true; isFull; ) {
      const { rows } = await database.query<{ id: string; secrets: Buffer }>(
        'SELECT id, secrets FROM sources WHERE id > $1 AND secrets IS NOT NULL ORDER BY id LIMIT $2',
        [after, ROWS_AT_ONCE],
      );
      for (const { id, secrets } of rows) {
        after = id;
        const opened = this.keyring.open(id, secrets);
        if (!opened) unreadable.push(id);
        if (!opened || opened.isCurrent) continue;
        // Another process may have changed the row since.
        const { rowCount } = await database.query('UPDATE sources SET secrets = $3 WHERE id = $1 AND secrets = $2', [
          id,
          secrets,
          this.keyring.seal(id, opened.text),
        ]);
        count += rowCount ?? 0;
      }
      isFull = rows.length === ROWS_AT_ONCE;
    }
    if (count > 0) logger.info({ sources: count }, 'Encrypted the secrets of sources with the first key.');
    if (unreadable.length === 0) return;
    const message = 'No key decrypts the secrets of these sources. Add the earlier one to VIEWSMITH_SECRET_KEYS.';
    logger.warn({ sourceIds: unreadable }, message);
  }
}
