import type { RdfsSchema } from '../../rdf/schema.js';
import type { Explanation } from '../../search/explain/explanation.js';
import type { Recommendation } from '../../search/outcome.js';
import type { SearchSettings } from '../../search/settings.js';
import { Records, type StoredRecord } from '../database/records.js';
import type { SourceSettings } from '../sources/settings.js';
import type { RegisteredQuery } from '../workloads/queries.js';

/** It holds its own copies of the queries, the schema and the settings that it was made from. */
export interface RecommendationRecord extends StoredRecord {
  readonly searchId: string;
  readonly sourceId: string;
  readonly sourceSettings: SourceSettings;
  /** In the order of `recommendation.rewritings`. */
  readonly queries: readonly RegisteredQuery[];
  /** Empty if the search had none. */
  readonly schema: RdfsSchema;
  readonly settings: SearchSettings;
  readonly recommendation: Recommendation;
  readonly explanation: Explanation | null;
  /** The recommendation that its search started from. */
  readonly startFromId: string | null;
}

export const recommendations = new Records<RecommendationRecord>(
  'recommendations',
  `search_id AS "searchId", source_id AS "sourceId", queries, schema, settings, recommendation, explanation,
   (SELECT start_from_id FROM searches WHERE searches.id = search_id) AS "startFromId",
   (SELECT settings FROM sources WHERE sources.id = source_id) AS "sourceSettings"`,
);
