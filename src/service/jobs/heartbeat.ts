import type { Queryable } from '../database/pool.js';

/**
 * Says that these workers live, and frees the jobs of those that have been silent for too long. Left alone, Graphile
 * Worker would keep such jobs locked for four hours. A worker that was only slow is fenced off by its successor.
 * Gives the workers found dead.
 */
export async function beat(
  database: Queryable,
  workerIds: readonly string[],
  deadAfterSeconds: number,
): Promise<string[]> {
  await database.query(
    `INSERT INTO heartbeats (worker_id, seen_at) SELECT unnest($1::text[]), now()
     ON CONFLICT (worker_id) DO UPDATE SET seen_at = now()`,
    [workerIds],
  );
  await database.query('DELETE FROM heartbeats WHERE seen_at < now() - make_interval(secs => $1)', [deadAfterSeconds]);
  // A new worker may take a job before its first beat, so the lock's age counts too.
  const { rows } = await database.query<{ id: string }>(
    `SELECT DISTINCT locked_by AS id FROM graphile_worker.jobs
     WHERE locked_at < now() - make_interval(secs => $1) AND locked_by NOT IN (SELECT worker_id FROM heartbeats)`,
    [deadAfterSeconds],
  );
  const dead = rows.map(({ id }) => id);
  if (dead.length > 0) await database.query('SELECT graphile_worker.force_unlock_workers($1)', [dead]);
  return dead;
}
