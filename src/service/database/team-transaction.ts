import type pg from 'pg';
import { TeamTurns } from '../sharing/team-turns.js';
import { inTransaction } from './pool.js';

const turnsAtPools = new WeakMap<pg.Pool, TeamTurns>();

/** For a transaction that may wait for a lock or a client. One team's take at most half of the pool. */
export function inTeamTransaction<Result>(
  pool: pg.Pool,
  teamId: string,
  work: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  const turns = turnsAtPools.get(pool) ?? new TeamTurns(Math.ceil(pool.options.max / 2));
  turnsAtPools.set(pool, turns);
  return turns.run(teamId, () => inTransaction(pool, work));
}
