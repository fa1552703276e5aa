import type { StatisticsAdapter } from '../cost/statistics-adapter.js';
import type { Term } from '../rdf/term.js';
import type { Warning } from '../rdf/warning.js';
import type { FactoredQuery } from '../reformulation/factored.js';

export const DEFAULT_GRAPHS = ['UNION', 'STRICT'] as const;

/** What a query matches outside GRAPH: the merge of all graphs, or only the triples that are in no named graph. */
export type DefaultGraph = (typeof DEFAULT_GRAPHS)[number];

export interface RowBatch {
  /** Index into the queries that were asked for. */
  readonly view: number;
  readonly rows: readonly (readonly Term[])[];
  /** One for each row of a counted query, each a safe integer. */
  readonly counts?: readonly number[];
}

export interface ReadReport {
  /** Retries included. */
  readonly requests: number;
  readonly warnings: readonly Warning[];
}

export interface SourceReader extends StatisticsAdapter {
  /** Every distinct row of every query, once. Throws rather than ending early. */
  rows(views: readonly FactoredQuery[]): AsyncIterable<RowBatch>;
  /** What the read has come to so far, from a source that keeps track. */
  report?(): ReadReport;
}

export interface Source {
  /** Runs `work` against one consistent state of the data, if the store can hold one. The signal stops its work. */
  read<Result>(work: (reader: SourceReader) => Promise<Result>, signal: AbortSignal): Promise<Result>;
}
