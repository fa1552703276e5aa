import type { StatisticsAdapter } from '../cost/statistics-adapter.js';
import type { Term } from '../rdf/term.js';
import type { FactoredQuery } from '../reformulation/factored.js';

export interface RowBatch {
  /** Index into the queries that were asked for. */
  readonly view: number;
  readonly rows: readonly (readonly Term[])[];
  /** One for each row of a counted query, each a safe integer. */
  readonly counts?: readonly number[];
}

export interface SourceReader extends StatisticsAdapter {
  /** Every distinct row of every query, once. Throws rather than ending early. */
  rows(views: readonly FactoredQuery[]): AsyncIterable<RowBatch>;
}

export interface Source {
  /** Runs `work` against one consistent state of the data. The signal stops whatever the source is busy with. */
  read<Result>(work: (reader: SourceReader) => Promise<Result>, signal: AbortSignal): Promise<Result>;
}
