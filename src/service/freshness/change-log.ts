import { MAX_LISTED_TRIPLES, netChange, sizeOf, type TripleChange } from '../../sources/delta/triple-change.js';
import type { RunSql } from '../../sources/sql/transaction.js';
import type { Queryable } from '../database/pool.js';

/** Announced whenever a view set may have fallen behind a change log. */
export const CHANGE_LOG_TOPIC = 'change_log';

export const MAX_LISTED_CHARACTERS = 16_000_000;
/** A view set that is further behind is built afresh. */
const MAX_PENDING_TRIPLES = 5 * MAX_LISTED_TRIPLES;
const MAX_PENDING_BYTES = 3 * MAX_LISTED_CHARACTERS;

/** Up to where the log of a view set's source has been dealt with, by changes or by asking for a build. */
export const HANDLED_POSITION = 'greatest(view_sets.log_position, view_sets.rebuild_position)';

function listed(change: TripleChange | null): string | null {
  if (!change || sizeOf(change) > MAX_LISTED_TRIPLES) return null;
  const characters = [change.added, change.removed].flat(2).reduce((sum, { length }) => sum + length, 0);
  return characters <= MAX_LISTED_CHARACTERS ? JSON.stringify(change) : null;
}

/** It takes effect when the transaction commits. */
export async function wakeMaintainers(client: Queryable): Promise<void> {
  await client.query(`SELECT pg_notify('viewsmith_changes', $1)`, [CHANGE_LOG_TOPIC]);
}

/** Call it in the transaction that changes the triples, so that neither is stored without the other. */
export async function logChange(client: Queryable, sourceId: string, change: TripleChange | null): Promise<void> {
  await client.query(
    `WITH next AS (UPDATE sources SET log_position = log_position + 1 WHERE id = $1 RETURNING id, log_position)
     INSERT INTO change_log (source_id, position, triples, change) SELECT id, log_position, $2, $3 FROM next`,
    [sourceId, change ? sizeOf(change) : 0, listed(change)],
  );
  await wakeMaintainers(client);
}

/** Of the last change that the transaction sees. */
export async function logPosition(run: RunSql, sourceId: string): Promise<string> {
  const [[position]] = await run('SELECT log_position FROM sources WHERE id = $1', [sourceId]);
  return position;
}

/** All that the entries after `from` and up to `to` come to. Null if one is unlisted or gone, or they list too much. */
export async function changeBetween(
  run: RunSql,
  sourceId: string,
  from: string,
  to: string,
): Promise<TripleChange | null> {
  const entries = 'FROM change_log WHERE source_id = $1 AND position > $2 AND position <= $3';
  const rows = await run(
    `SELECT change::text ${entries} AND (
       SELECT count(change) = $3 - $2 AND sum(triples) <= $4 AND sum(octet_length(change::text)) <= $5 ${entries})
     ORDER BY position`,
    [sourceId, from, to, MAX_PENDING_TRIPLES, MAX_PENDING_BYTES],
  );
  return rows.length === 0 ? null : netChange(rows.map(([change]) => JSON.parse(change)));
}

/** Drops the entries that every view set is past. Nobody knows where a running build stands, so its source's stay. */
export async function trimLog(database: Queryable): Promise<void> {
  await database.query(
    `DELETE FROM change_log AS log
     WHERE NOT EXISTS (SELECT FROM view_sets WHERE source_id = log.source_id AND ${HANDLED_POSITION} < log.position)
       AND source_id NOT IN (
         SELECT r.source_id FROM view_sets JOIN recommendations r ON r.id = recommendation_id WHERE status = 'BUILDING')`,
  );
}
