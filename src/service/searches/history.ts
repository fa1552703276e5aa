import type { RdfsSchema } from '../../rdf/schema.js';
import { Records, type StoredRecord } from '../database/records.js';
import type { RegisteredQuery } from '../workloads/queries.js';

// The parts of a search that are too large for its record, which is read at every step of its progress.

export interface ProgressPoint {
  readonly seconds: number;
  readonly bestCost: number;
  readonly lowerBound: number | null;
}

/** What a search copied when it was started. */
export interface Copy<Content> extends StoredRecord {
  readonly content: Content;
  readonly originalId: string;
  /** The original's present name, or its last. */
  readonly name: string;
  /** Whether the original exists, and has not been given other content since. */
  readonly isCurrent: boolean;
}

function copies<Content>(kind: 'workload' | 'schema', column: string): Records<Copy<Content>> {
  return new Records(
    `(SELECT s.id, s.team_id, s.created_at, s.${column} AS content, o.id AS original_id, o.name,
        o.deleted_at IS NULL AND o.revision = s.${kind}_revision AS is_current
      FROM searches s JOIN ${kind}s o ON o.id = s.${kind}_id) AS copies`,
    'content, original_id AS "originalId", name, is_current AS "isCurrent"',
  );
}

// These three go by the id of the search.

export const workloadCopies = copies<readonly RegisteredQuery[]>('workload', 'queries');
export const schemaCopies = copies<RdfsSchema>('schema', 'schema');

/** A trigger on the table of searches writes the points, and keeps them few. */
export const progressHistories = new Records<StoredRecord & { readonly points: readonly ProgressPoint[] }>(
  'searches',
  `array(SELECT json_build_object('seconds', seconds::float8, 'bestCost', best_cost::float8, 'lowerBound', lower_bound::float8)
     FROM progress_points WHERE search_id = searches.id ORDER BY seconds) AS points`,
);
