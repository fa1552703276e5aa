import type { Queryable } from '../database/pool.js';

// Beats are for jobs and not for workers, since a live worker too can leave a lock behind, when the database's reply
// is lost.

/** Says that these jobs are being worked on. */
export async function beat(database: Queryable, jobIds: readonly string[]): Promise<void> {
  await database.query(
    `INSERT INTO heartbeats (job_id, seen_at) SELECT unnest($1::bigint[]), now()
     ON CONFLICT (job_id) DO UPDATE SET seen_at = now()`,
    [jobIds],
  );
}

/**
 * Frees the locked jobs that nobody has spoken for lately, and gives their ids. Graphile Worker would keep them for
 * four hours, and its own `force_unlock_workers` frees the healthy jobs of the same runner with them. A worker that
 * was only slow is fenced off by its successor.
 */
export async function freeSilentJobs(database: Queryable, deadAfterSeconds: number): Promise<string[]> {
  await database.query('DELETE FROM heartbeats WHERE seen_at < now() - make_interval(secs => $1)', [deadAfterSeconds]);
  // A job that has just been taken has had no beat yet, so the lock's age counts too.
  const { rows } = await database.query<{ id: string }>(
    `WITH freed AS (
       UPDATE graphile_worker._private_jobs SET locked_at = NULL, locked_by = NULL
       WHERE locked_at < now() - make_interval(secs => $1) AND id NOT IN (SELECT job_id FROM heartbeats)
       RETURNING id, job_queue_id),
     queues AS (
       UPDATE graphile_worker._private_job_queues SET locked_at = NULL, locked_by = NULL
       WHERE id IN (SELECT job_queue_id FROM freed))
     SELECT id FROM freed`,
    [deadAfterSeconds],
  );
  return rows.map(({ id }) => id);
}
