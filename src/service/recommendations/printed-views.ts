import type { ViewDefinition } from '../../query/rewriting.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import { viewQueries } from '../../search/source-queries.js';
import { hostedViewSql } from '../../sources/hosted/view-sql.js';
import { postgresViewSql } from '../../sources/postgres/view-sql.js';
import { printView } from '../../sources/sparql/print.js';
import { exportScript } from '../../sources/sql/export.js';
import type { RecommendationRecord } from './recommendations.js';

/** Reformulated under SATURATION too, since the saturated copy lasts for one read only. */
function sourceQuery({ schema, settings }: RecommendationRecord, view: ViewDefinition): FactoredQuery {
  return viewQueries([view], schema, settings.reasoning)[0];
}

export function viewSparql(record: RecommendationRecord, view: ViewDefinition): string {
  return printView(sourceQuery(record, view));
}

/** Null for an endpoint. */
export function viewSql(record: RecommendationRecord, view: ViewDefinition): string | null {
  const { sourceId, sourceSettings } = record;
  if (sourceSettings.kind === 'SPARQL') return null;
  const query = sourceQuery(record, view);
  return sourceSettings.kind === 'HOSTED' ? hostedViewSql(sourceId, query) : postgresViewSql(sourceSettings, query);
}

/** Null for an endpoint. */
export function sqlScript(record: RecommendationRecord, schemaName?: string): string | null {
  if (record.sourceSettings.kind === 'SPARQL') return null;
  const { views, rewritings } = record.recommendation;
  return exportScript({ views, viewSql: views.flatMap((view) => viewSql(record, view) ?? []), rewritings, schemaName });
}
