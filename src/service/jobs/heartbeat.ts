import type { Queryable } from '../database/pool.js';

/**
 * Says that these jobs are being worked on, and frees the locked jobs that nobody has spoken for lately, which Graphile
 * Worker would keep locked for four hours. Beats are for jobs and not for workers, since a live worker too can leave a
 * lock behind, when the database's reply is lost. A worker that was only slow is fenced off by its successor.
 * Gives the workers whose jobs were freed.
 */
export async function beat(
  database: Queryable,
  jobIds: readonly string[],
  deadAfterSeconds: number,
): Promise<string[]> {
  await database.query(
    `INSERT INTO heartbeats (job_id, seen_at) SELECT unnest($1::bigint[]), now()
     ON CONFLICT (job_id) DO UPDATE SET seen_at = now()`,
    [jobIds],
  );
  await database.query('DELETE FROM heartbeats WHERE seen_at < now() - make_interval(secs => $1)', [deadAfterSeconds]);
  // A job that has just been taken has had no beat yet, so the lock's age counts too.
  const { rows } = await database.query<{ worker: string }>(
    `SELECT DISTINCT locked_by AS worker FROM graphile_worker.jobs
     WHERE locked_at < now() - make_interval(secs => $1) AND id NOT IN (SELECT job_id FROM heartbeats)`,
    [deadAfterSeconds],
  );
  const workers = rows.map(({ worker }) => worker);
  if (workers.length > 0) await database.query('SELECT graphile_worker.force_unlock_workers($1)', [workers]);
  return workers;
}
