import type { ViewSetChanges } from '../../engine/format/changes.js';
import type { Warning } from '../../rdf/warning.js';
import type { Queryable } from '../database/pool.js';
import { writeChunks } from './chunks.js';
import type { SnapshotFile } from './file-work.js';
import { lockFiles, removeOldVersions } from './retention.js';
import { type VersionKey, valuesOf } from './version.js';

/** It has changes, a file, or both. */
export type NewVersion = VersionKey &
  ViewSetChanges['to'] & {
    readonly recommendationId: string;
    readonly changes: Uint8Array | null;
    readonly file: SnapshotFile | null;
    /** No row's count is higher. */
    readonly countCeiling: number;
    readonly warnings: readonly Warning[];
    readonly requests: number | null;
    readonly buildSeconds: number;
  };

/** Call it in the transaction that puts the version in service, so that it appears whole or not at all. */
export async function insertVersion(client: Queryable, version: NewVersion): Promise<void> {
  const { file, viewSetId } = version;
  if (file) await lockFiles(client, viewSetId);
  await client.query(
    `INSERT INTO view_set_versions (team_id, view_set_id, version, stamp, created_at, recommendation_id, changes,
       snapshot_bytes, views, count_ceiling, warnings, requests, build_seconds)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)`,
    [
      ...valuesOf(version),
      version.stamp,
      version.builtAt,
      version.recommendationId,
      version.changes,
      file?.bytes.length,
      file && JSON.stringify(file.views),
      version.countCeiling,
      JSON.stringify(version.warnings),
      version.requests,
      version.buildSeconds,
    ],
  );
  if (!file) return;
  await writeChunks(client, version, 'identity', file.bytes);
  await removeOldVersions(client, viewSetId);
}
