import { TermCodes } from '../../query/coded/coded.js';
import { type ConjunctiveQuery, variablesOf } from '../../query/conjunctive.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import { factorize } from '../../reformulation/factorize.js';
import type { Statistics } from '../statistics.js';
import type { StatisticsAdapter } from '../statistics-adapter.js';
import type { Calibration, CountedQuery } from './calibration.js';
import { CorrelationEstimator, ID_BYTES } from './estimator.js';

export interface QueryToCount extends ConjunctiveQuery {
  /** Whether its rows would be stored with their counts. */
  readonly counted: boolean;
}

/** The source would have to list the rows of anything larger, and no snapshot is likely to hold them. */
const MAX_COUNTED_ROWS = 20_000_000;
/** For each search round. The largest views come first. */
const MAX_COUNTED_VIEWS = 300;

/** Counts the queries that are neither counted already nor expected to be huge, as far as the source will. */
export async function countQueries(
  queries: readonly QueryToCount[],
  statistics: Statistics,
  calibration: Calibration,
  schema: RdfsSchema,
  adapter: StatisticsAdapter,
): Promise<CountedQuery[]> {
  const terms = new TermCodes();
  const estimator = new CorrelationEstimator(statistics, calibration, terms);
  const wanted = queries
    .filter((query) => !estimator.countOf(terms.encode(query)))
    .map((query) => ({ query, rows: estimator.rows(terms.encode(query)) }))
    .filter(({ rows }) => rows <= MAX_COUNTED_ROWS)
    .sort((a, b) => b.rows - a.rows)
    .slice(0, MAX_COUNTED_VIEWS)
    .map(({ query }) => query);
  const counts = await adapter.countMatches(
    wanted.map((query) =>
      factorize(query, schema, query.counted && query.head.length < variablesOf(query.atoms).length),
    ),
  );
  return wanted.flatMap(({ head, atoms, nonLiteral }, at) => {
    const count = counts[at];
    return count
      ? [{ query: { head, atoms, nonLiteral }, rows: count.rows, hasCounts: count.matches > count.rows }]
      : [];
  });
}

/** Adds what the source will count of these views: their rows, and the size of the dictionary that they share. */
export async function countViews(
  views: readonly QueryToCount[],
  statistics: Required<Statistics>,
  schema: RdfsSchema,
  adapter: StatisticsAdapter,
): Promise<Calibration> {
  const before = statistics.calibration;
  const counted = [...before.counted, ...(await countQueries(views, statistics, before, schema, adapter))];
  const calibration = { ...before, counted };

  const terms = new TermCodes();
  const estimator = new CorrelationEstimator(statistics, calibration, terms);
  const filled = views.filter((view) => view.head.length > 0 && estimator.countOf(terms.encode(view))?.rows);
  if (filled.length === 0) return calibration;
  const dictionary = await adapter.measureTerms(filled.map((view) => factorize(view, schema, false)));
  if (!dictionary) return calibration;
  const unshared = filled.reduce((sum, view) => sum + estimator.size(terms.encode(view)).termBytes, 0);
  return { ...calibration, dictionaryShare: (dictionary.rows * (ID_BYTES + dictionary.averageBytes)) / unshared };
}
