import pLimit, { type LimitFunction } from 'p-limit';
import type pg from 'pg';
import { inTransaction } from '../database/pool.js';

/** Gives each team a few places at something that all teams share. The rest of its work waits, and holds nothing. */
export class TeamTurns {
  private readonly queues = new Map<string, { readonly limit: LimitFunction; size: number }>();

  constructor(private readonly places: number) {}

  /** The team's work that is under way or waiting. */
  sizeOf(teamId: string): number {
    return this.queues.get(teamId)?.size ?? 0;
  }

  async run<Result>(teamId: string, work: () => Promise<Result>): Promise<Result> {
    const queue = this.queues.get(teamId) ?? { limit: pLimit(this.places), size: 0 };
    this.queues.set(teamId, queue);
    queue.size++;
    try {
      return await queue.limit(work);
    } finally {
      if (--queue.size === 0) this.queues.delete(teamId);
    }
  }
}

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
