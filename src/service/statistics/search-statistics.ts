import type { AtomStatistics, Statistics } from '../../cost/statistics.js';
import type { ColumnCount } from '../../cost/statistics-adapter.js';
import type { Warning } from '../../rdf/warning.js';
import { collectStatistics, type SearchRequest } from '../../search/recommend.js';
import type { Service } from '../service.js';
import { LazyRead } from '../sources/lazy-read.js';
import { sourceWarnings } from '../sources/warnings.js';
import type { SourceRecord } from '../sources.js';
import { CachingAdapter } from './caching-adapter.js';
import { type Dated, dropCounts, KeptCounts } from './kept-counts.js';

export interface SearchStatistics extends Statistics {
  readonly atoms: readonly Dated<AtomStatistics>[];
  readonly columns: readonly Dated<ColumnCount>[];
  /** Sent to an endpoint for this search. Null for the other kinds of source. */
  readonly requests: number | null;
}

/** Kept counts where there are any, and the source's warnings about them all. */
export async function takeStatistics(
  { pool, adapters }: Service,
  source: SourceRecord,
  request: SearchRequest,
  signal: AbortSignal,
): Promise<{ statistics: SearchStatistics; warnings: Warning[] }> {
  const { adapter, applied, remaining } = await adapters.under(source, request.schema, request.settings.reasoning);
  const read = new LazyRead(adapter, signal);
  const caching = new CachingAdapter(new KeptCounts(pool, source.id, source.generation), applied, () => read.open());
  try {
    // Whatever an adapter adds to a count stays with it.
    const counted = (await collectStatistics({ ...request, schema: remaining }, caching)) as SearchStatistics;
    // Whoever is told that the source is empty will fill it, and search again.
    if (counted.columns.every(({ rows }) => rows === 0)) await dropCounts(pool, source.id);
    const report = (await read.opened)?.report?.();
    const requests = source.settings.kind === 'SPARQL' ? (report?.requests ?? 0) : null;
    // The search itself says when the source is empty.
    const fresh = report?.warnings.filter(({ code }) => code !== 'EMPTY_SOURCE') ?? [];
    const warnings = sourceWarnings(source.warnings, [...caching.warnings, ...fresh]);
    return { statistics: { ...counted, requests }, warnings };
  } finally {
    await read.close();
  }
}

/** Apart from the searches' records, which are read at every step of their progress. Null until they are in. */
export async function statisticsOfSearches(
  { pool }: Service,
  teamId: string,
  searchIds: readonly string[],
): Promise<(SearchStatistics | null)[]> {
  const { rows } = await pool.query<{ id: string; statistics: SearchStatistics | null }>(
    'SELECT id, statistics FROM searches WHERE team_id = $1 AND id = ANY ($2)',
    [teamId, searchIds],
  );
  const byId = new Map(rows.map(({ id, statistics }) => [id, statistics]));
  return searchIds.map((id) => byId.get(id) ?? null);
}
