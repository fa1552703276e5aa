import type { AtomStatistics, Statistics } from '../../cost/statistics.js';
import type { ColumnCount, StatisticsAdapter } from '../../cost/statistics-adapter.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import type { Warning } from '../../rdf/warning.js';
import type { SearchRequest } from '../../search/problem/problem.js';
import { collectStatistics } from '../../search/source-queries.js';
import type { Service } from '../service.js';
import type { SourceRecord } from '../sources/sources.js';
import { sourceWarnings } from '../sources/warnings.js';
import { CachingAdapter } from './caching-adapter.js';
import { type Dated, dropCounts, KeptCounts } from './kept-counts.js';
import { LazyRead } from './lazy-read.js';

export interface SearchStatistics extends Statistics {
  readonly atoms: readonly Dated<AtomStatistics>[];
  readonly columns: readonly Dated<ColumnCount>[];
  /** Sent to an endpoint for this search. Null for the other kinds of source. */
  readonly requests: number | null;
}

interface Counted<Result> {
  readonly result: Result;
  readonly requests: number | null;
  readonly warnings: readonly Warning[];
}

/** Runs `work` in one read, on kept counts where there are any. It gets the schema that the source does not apply. */
export async function withCounts<Result>(
  { pool, adapters }: Service,
  source: SourceRecord,
  { schema, settings }: SearchRequest,
  signal: AbortSignal,
  work: (adapter: StatisticsAdapter, schema: RdfsSchema) => Promise<Result>,
): Promise<Counted<Result>> {
  const { adapter, applied, remaining } = await adapters.under(source, schema, settings.reasoning);
  const read = new LazyRead(adapter, signal);
  const caching = new CachingAdapter(new KeptCounts(pool, source.id, source.generation), applied, () => read.open());
  try {
    const result = await work(caching, remaining);
    const report = (await read.opened)?.report?.();
    const requests = source.settings.kind === 'SPARQL' ? (report?.requests ?? 0) : null;
    // The search itself says when the source is empty.
    const fresh = report?.warnings.filter(({ code }) => code !== 'EMPTY_SOURCE') ?? [];
    return { result, requests, warnings: sourceWarnings(source.warnings, [...caching.warnings, ...fresh]) };
  } finally {
    await read.close();
  }
}

/** With the source's warnings about them all. */
export async function takeStatistics(
  service: Service,
  source: SourceRecord,
  request: SearchRequest,
  signal: AbortSignal,
): Promise<{ statistics: SearchStatistics; warnings: readonly Warning[] }> {
  const { result, requests, warnings } = await withCounts(service, source, request, signal, (adapter, schema) =>
    collectStatistics({ ...request, schema }, adapter),
  );
  // Whoever is told that the source is empty will fill it, and search again.
  if (result.columns.every(({ rows }) => rows === 0)) await dropCounts(service.pool, source.id);
  // Whatever an adapter adds to a count stays with it.
  return { statistics: { ...(result as SearchStatistics), requests }, warnings };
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
