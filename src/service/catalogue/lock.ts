import type pg from 'pg';
import type { Queryable } from '../database/pool.js';
import { inTeamTransaction } from '../database/team-transaction.js';
import type { Service } from '../service.js';

/**
 * Whoever deletes a team's records, or makes a new reference to one, takes turns until the transaction ends. So what
 * was found to exist, or to be unused, stays so.
 */
export async function lockCatalogue(client: Queryable, teamId: string): Promise<void> {
  await client.query(`SELECT pg_advisory_xact_lock(hashtextextended('viewsmith catalogue ' || $1, 0))`, [teamId]);
}

/** For work that ends quickly, since the team's other changes wait for it. */
export function changeCatalogue<Result>(
  service: Service,
  teamId: string,
  work: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  return inTeamTransaction(service.pool, teamId, async (client) => {
    await lockCatalogue(client, teamId);
    return work(client);
  });
}
