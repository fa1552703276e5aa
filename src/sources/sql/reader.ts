import type { ColumnCount, Count, MatchCount } from '../../cost/statistics-adapter.js';
import { InputError } from '../../rdf/input-error.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import type { RowBatch, SourceReader } from '../source.js';
import { subquery } from './clauses.js';
import type { TableLayout } from './layout.js';
import { Patience } from './patience.js';
import { printColumnMeasure, printCount, printMatchCount, printRows, printTermMeasure } from './print.js';
import type { RunSql } from './transaction.js';

const QUERIES_PER_STATEMENT = 50;
/** Joins are counted a few at a time, since one that is too costly takes the others with it. */
const JOINS_PER_STATEMENT = 8;

/** A fetch is sized by the one before it, since a term may be as long as a book. */
const FIRST_FETCH_ROWS = 64;
const MAX_FETCH_ROWS = 10_000;
const FETCH_CHARACTERS = 4_000_000;

function nextFetchSize(rows: readonly string[][]): number {
  let characters = 1;
  for (const row of rows) for (const term of row) characters += term.length;
  return Math.min(MAX_FETCH_ROWS, 8 * rows.length, Math.ceil((FETCH_CHARACTERS * rows.length) / characters));
}

function safeCount(text: string): number {
  const count = Number(text);
  if (Number.isSafeInteger(count)) return count;
  throw new InputError(
    'LIMIT_EXCEEDED',
    `A row occurs ${text} times, and only counts below 2^53 are exact. Use SELECT DISTINCT, or select more variables.`,
  );
}

/** Reads a table of triples within one transaction. */
export class SqlReader implements SourceReader {
  private cursors = 0;
  private readonly patience = new Patience();

  constructor(
    /** It sees the same state of the database as the reads. */
    readonly run: RunSql,
    private readonly layoutFor: (queries: readonly FactoredQuery[]) => Promise<TableLayout>,
  ) {}

  async count(queries: readonly FactoredQuery[]): Promise<Count[]> {
    return (await this.oneRowEach(queries, printCount)).map(([rows]) => ({ rows, exact: true }));
  }

  async measureColumns(queries: readonly FactoredQuery[]): Promise<ColumnCount[]> {
    const measures = await this.oneRowEach(queries, printColumnMeasure);
    return measures.map(([rows, averageBytes]) => ({ rows, averageBytes, exact: true }));
  }

  async countMatches(queries: readonly FactoredQuery[]): Promise<(MatchCount | null)[]> {
    const counts: (MatchCount | null)[] = [];
    for (let start = 0; start < queries.length; start += JOINS_PER_STATEMENT) {
      const batch = queries.slice(start, start + JOINS_PER_STATEMENT);
      const answers = await this.patience.attempt(this.run, () => this.oneRowEach(batch, printMatchCount));
      counts.push(...(answers?.map(([rows, matches]) => ({ rows, matches, exact: true })) ?? batch.map(() => null)));
    }
    return counts;
  }

  measureTerms(queries: readonly FactoredQuery[]): Promise<ColumnCount | null> {
    return this.patience.attempt(this.run, async () => {
      const layout = await this.layoutFor(queries);
      const [[rows, averageBytes]] = await this.run(printTermMeasure(queries, layout), layout.parameters);
      return { rows: Number(rows), averageBytes: Number(averageBytes), exact: true };
    });
  }

  async *rows(views: readonly FactoredQuery[]): AsyncGenerator<RowBatch> {
    for (const [view, query] of views.entries()) {
      const layout = await this.layoutFor([query]);
      for await (const rows of this.fetchAll(printRows(query, layout), layout.parameters)) {
        if (!query.counted) yield { view, rows };
        else yield { view, rows, counts: rows.map((row) => safeCount(row.pop() as string)) };
      }
    }
  }

  /** An SQL cursor leaves the connection free between fetches. One that is abandoned goes with the transaction. */
  private async *fetchAll(sql: string, parameters?: string[]): AsyncGenerator<string[][]> {
    const cursor = `view_rows_${this.cursors++}`;
    await this.run(`DECLARE ${cursor} NO SCROLL CURSOR FOR ${sql}`, parameters);
    for (let size = FIRST_FETCH_ROWS; size > 0; ) {
      const rows = await this.run(`FETCH ${size} FROM ${cursor}`);
      size = rows.length < size ? 0 : nextFetchSize(rows);
      if (rows.length > 0) yield rows;
    }
    await this.run(`CLOSE ${cursor}`);
  }

  private async oneRowEach(
    queries: readonly FactoredQuery[],
    print: (query: FactoredQuery, layout: TableLayout) => string,
  ): Promise<number[][]> {
    const answers: number[][] = [];
    for (let start = 0; start < queries.length; start += QUERIES_PER_STATEMENT) {
      const batch = queries.slice(start, start + QUERIES_PER_STATEMENT);
      const layout = await this.layoutFor(batch);
      const parts = batch.map((query, index) => `SELECT ${index}, * FROM ${subquery(print(query, layout), 'm')}`);
      const rows = await this.run(`${parts.join('\nUNION ALL\n')}\nORDER BY 1`, layout.parameters);
      answers.push(...rows.map((row) => row.slice(1).map(Number)));
    }
    return answers;
  }
}
