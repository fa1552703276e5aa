import { type ManifestWorkload, manifestWorkload } from '../../engine/format/manifest-workload.js';
import type { WorkloadQuery } from '../../query/algebra/algebra.js';
import type { QueryRewriting } from '../../query/rewriting.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import type { Warning } from '../../rdf/warning.js';
import { jsonBytes } from '../../search/rounds/manifest-size.js';
import type { Reasoning } from '../../search/settings.js';
import type { RecommendationRecord } from '../recommendations/recommendations.js';
import { onThread } from '../threads/input-threads.js';
import type { RegisteredQuery } from './queries.js';

/** Each task ends well within the time limit of its thread. */
const ALIASES_PER_TASK = 200;

/** What a snapshot says of the workload. It holds no sample values, since whoever has the file can read it. */
export function describeWorkload(
  queries: readonly RegisteredQuery[],
  schema: RdfsSchema,
  reasoning?: Reasoning,
): ManifestWorkload {
  const all = [...queries, ...queries.flatMap(({ aliases = [] }) => aliases)];
  return manifestWorkload(all, schema, reasoning !== 'PRE_REFORMULATION');
}

/** What the texts, the schema and the aliases will add to the snapshot. An alias takes about as much as its query. */
export function workloadBytesOf(
  queries: readonly RegisteredQuery[],
  parsed: readonly WorkloadQuery[],
  schema: RdfsSchema,
): number {
  const aliasBytes = queries.map(
    ({ aliases = [] }, at) => aliases.length && aliases.length * jsonBytes(parsed[at].query),
  );
  return aliasBytes.reduce((sum, bytes) => sum + bytes, jsonBytes(describeWorkload(queries, schema)));
}

/** Each alias becomes a query of the snapshot like any other, so that every release of the client can answer it. */
export async function rewriteAliases(
  { queries, schema, settings, recommendation }: RecommendationRecord,
  signal: AbortSignal,
): Promise<{ rewritings: QueryRewriting[]; warnings: Warning[] }> {
  const all = queries.flatMap(({ name: aliasOf, aliases = [] }) => aliases.map((alias) => ({ ...alias, aliasOf })));
  const views = recommendation.views.map((view) => ({ ...view, rows: view.estimatedRows }));
  const [schemaText, isSaturated] = [JSON.stringify(schema), settings.reasoning !== 'PRE_REFORMULATION'];
  const [rewritings, warnings]: [QueryRewriting[], Warning[]] = [[], []];
  for (let start = 0; start < all.length; start += ALIASES_PER_TASK) {
    const some = all.slice(start, start + ALIASES_PER_TASK);
    const found = await onThread({ teamId: 'jobs', signal }, 'rewriteAliases', some, views, schemaText, isSaturated);
    for (const [at, { name, aliasOf }] of some.entries()) {
      const rewriting = found[at];
      if (rewriting) rewritings.push({ ...rewriting, aliasOf });
      else
        warnings.push({
          code: 'UNANSWERED_ALIAS',
          message: `The views for "${aliasOf}" cannot answer its alias "${name}".`,
        });
    }
  }
  return { rewritings, warnings };
}
