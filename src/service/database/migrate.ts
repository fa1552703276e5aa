import { runMigrations } from 'graphile-worker';
import type pg from 'pg';
import type { Logger } from 'pino';
import { queueLogger } from '../jobs/queue-logger.js';
import { MIGRATIONS } from './migrations/index.js';
import { inTransaction } from './pool.js';

/** Applies all that is missing or nothing. Replicas that start together take turns, and the first does the work. */
export function migrate(pool: pg.Pool, logger: Logger): Promise<void> {
  return inTransaction(pool, async (client) => {
    await client.query(`SELECT pg_advisory_xact_lock(hashtextextended('viewsmith migrations', 0))`);
    await client.query(
      `CREATE TABLE IF NOT EXISTS viewsmith_migrations (
         version integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())`,
    );
    const { rows } = await client.query<{ version: number }>(
      'SELECT coalesce(max(version), 0) AS version FROM viewsmith_migrations',
    );
    const [{ version: found }] = rows;
    if (found > MIGRATIONS.length) {
      throw new Error(
        `The database is from a newer release of Viewsmith: it has version ${found}, and this release knows ` +
          `versions up to ${MIGRATIONS.length}. Upgrade Viewsmith, or restore a backup from before the upgrade.`,
      );
    }
    await runMigrations({ pgPool: pool, logger: queueLogger(logger) });
    for (let version = found + 1; version <= MIGRATIONS.length; version++) {
      logger.info({ version }, 'Migrating the database.');
      await client.query(MIGRATIONS[version - 1]);
      await client.query('INSERT INTO viewsmith_migrations (version) VALUES ($1)', [version]);
    }
  });
}
