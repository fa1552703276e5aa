import { Records, type StoredRecord } from '../database/records.js';
import type { ViewSetVersion } from '../view-sets/view-sets.js';

/** Its id is its number, and so is unique only within its view set. */
export interface VersionRecord extends StoredRecord, ViewSetVersion {
  readonly viewSetId: string;
  /** Null once its search has been deleted. */
  readonly recommendationId: string | null;
  /** Whether its file is stored, or can be made from an earlier one. */
  readonly hasSnapshot: boolean;
  readonly snapshotBytes: number | null;
  readonly changesBytes: number | null;
}

export const versions = new Records<VersionRecord>(
  '(SELECT version AS id, * FROM view_set_versions) AS v',
  `view_set_id AS "viewSetId", version, stamp, warnings, requests, build_seconds AS "buildSeconds", to_json(created_at) AS "builtAt",
   recommendation_id AS "recommendationId", snapshot_bytes::float8 AS "snapshotBytes", length(changes) AS "changesBytes",
   EXISTS (SELECT FROM view_set_versions f
     WHERE f.view_set_id = v.view_set_id AND f.version <= v.version AND f.snapshot_bytes IS NOT NULL) AS "hasSnapshot"`,
  { viewSetId: (id) => `view_set_id = ${id}` },
);
