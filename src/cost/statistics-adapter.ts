import type { FactoredQuery } from '../reformulation/factored.js';

export interface Count {
  /** Distinct rows of the query's head. With an empty head, 0 or 1. */
  readonly rows: number;
  readonly exact: boolean;
}

export interface ColumnCount extends Count {
  /** Mean UTF-8 length of the distinct terms in N-Triples syntax; 0 if there are none. */
  readonly averageBytes: number;
}

export interface MatchCount extends Count {
  /** The sum of the rows' counts. It equals `rows` for a query that is not counted. */
  readonly matches: number;
}

/**
 * How the search learns about a source. The queries arrive reformulated, so an adapter knows nothing of the schema.
 * Each call takes a whole batch, and answers in the same order.
 */
export interface StatisticsAdapter {
  count(queries: readonly FactoredQuery[]): Promise<Count[]>;
  /** Each query has one head variable. */
  measureColumns(queries: readonly FactoredQuery[]): Promise<ColumnCount[]>;
  /** Null where the source finds a query too costly. Atoms that meet only in the head's one variable are not paired up. */
  countMatches(queries: readonly FactoredQuery[]): Promise<(MatchCount | null)[]>;
  /** The terms of all the queries' columns together, of which there is at least one. Null if that is too costly. */
  measureTerms(queries: readonly FactoredQuery[]): Promise<ColumnCount | null>;
}
