import type { Queryable } from '../database/pool.js';

export const SNAPSHOTS_KEPT = 5;
export const CHANGES_KEPT = 1_000;
/** After so many versions without a snapshot file, one is written. */
export const LONGEST_CHAIN = 200;
/** Changes of up to this size are worth keeping, however small the snapshot is. */
const SMALL_BYTES = 2 ** 20;

const FILES = 'FROM view_set_versions WHERE view_set_id = $1 AND snapshot_bytes IS NOT NULL';
const NEWEST_FILE = `SELECT version, snapshot_bytes AS size ${FILES} ORDER BY version DESC LIMIT 1`;

/** The latest version, if the changes since the newest snapshot file are so many or so large that it should get one. */
export async function versionToCompact(database: Queryable, viewSetId: string): Promise<string | null> {
  const { rows } = await database.query<{ version: string }>(
    `SELECT max(v.version) AS version
     FROM (${NEWEST_FILE}) AS file JOIN view_set_versions v ON v.view_set_id = $1 AND v.version > file.version
     GROUP BY file.size HAVING count(*) >= $2 OR sum(length(v.changes)) > greatest($3, file.size / 8)`,
    [viewSetId, LONGEST_CHAIN, SMALL_BYTES],
  );
  return rows[0]?.version ?? null;
}

/**
 * Call it whenever a snapshot file has been added, with `lockFiles` held. Files go oldest first and are only ever made
 * from older ones, so one that is gone is never made again with other bytes.
 */
export async function removeOldVersions(client: Queryable, viewSetId: string): Promise<void> {
  await client.query(
    `WITH old AS (
       UPDATE view_set_versions SET snapshot_bytes = NULL, gzip_bytes = NULL, views = NULL
       WHERE view_set_id = $1 AND version IN (SELECT version ${FILES} ORDER BY version DESC OFFSET $2) RETURNING version)
     DELETE FROM snapshot_chunks WHERE view_set_id = $1 AND version IN (SELECT version FROM old)`,
    [viewSetId, SNAPSHOTS_KEPT],
  );
  // For each version, what a follower that holds it would need in order to catch up.
  await client.query(
    `DELETE FROM view_set_versions WHERE view_set_id = $1 AND version < (SELECT min(version) ${FILES}) AND version IN (
       SELECT needed.version FROM (${NEWEST_FILE}) AS file, (
         SELECT version, count(*) OVER later AS steps, sum(length(changes)) OVER later AS bytes,
           bool_or(changes IS NULL) OVER later AS is_broken
         FROM view_set_versions WHERE view_set_id = $1
         WINDOW later AS (ORDER BY version DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)) AS needed
       WHERE is_broken OR steps > $2 OR bytes > greatest($3, file.size))`,
    [viewSetId, CHANGES_KEPT, SMALL_BYTES],
  );
}

/** Those who add files to one view set take turns, until their transactions end. Small changes do not wait for it. */
export async function lockFiles(client: Queryable, viewSetId: string): Promise<void> {
  await client.query(`SELECT pg_advisory_xact_lock(hashtextextended('viewsmith files ' || $1, 0))`, [viewSetId]);
}
