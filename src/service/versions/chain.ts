import type { Service } from '../service.js';
import { readStoredFile } from './chunks.js';
import { type VersionKey, valuesOf } from './version.js';

/** A version, as the newest snapshot file that is no later, and the changes since. */
export interface Chain {
  readonly base: { readonly stamp: string; readonly bytes: Uint8Array };
  /** Each with the stamp that it leads to. */
  readonly steps: readonly { readonly stamp: string; readonly changes: Uint8Array }[];
}

interface Link {
  readonly version: string;
  readonly stamp: string;
  readonly size: number;
  readonly changes: Uint8Array;
}

/** Null if the team has no such version, or it is older than every file that is kept. */
export async function readChain(service: Service, key: VersionKey): Promise<Chain | null> {
  // The database decides whether the version exists, so that every replica says the same.
  const { rows } = await service.pool.query<Link>(
    `SELECT version, stamp, snapshot_bytes::float8 AS size, CASE WHEN snapshot_bytes IS NULL THEN changes END AS changes
     FROM view_set_versions WHERE team_id = $1 AND view_set_id = $2 AND version <= $3 AND version >= (
       SELECT max(version) FROM view_set_versions WHERE view_set_id = $2 AND version <= $3 AND snapshot_bytes IS NOT NULL)
     ORDER BY version`,
    valuesOf(key),
  );
  if (rows.at(-1)?.version !== key.version) return null;
  const [{ version, stamp, size }, ...steps] = rows;
  const bytes = await readStoredFile(service, { ...key, version, stamp, size, encoding: 'identity' });
  if (!bytes) return null;
  // A copy, since a small Buffer is a part of a large one, all of which would be sent to the thread.
  return {
    base: { stamp, bytes },
    steps: steps.map((step) => ({ stamp: step.stamp, changes: new Uint8Array(step.changes) })),
  };
}
