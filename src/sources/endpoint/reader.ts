import type { ColumnCount, Count, MatchCount } from '../../cost/statistics-adapter.js';
import type { Warning } from '../../rdf/warning.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import type { ReadReport, RowBatch, SourceReader } from '../source.js';
import { readBlankRows, setsBlanksApart, withBlankNodes, withoutBlankNodes } from './blank-nodes.js';
import type { Connection } from './connection.js';
import { crossChecked } from './cross-check.js';
import {
  columnSize,
  exactCounts,
  type Measure,
  rowCount,
  starSize,
  takeMeasures,
  termsSize,
  viewSize,
} from './measures.js';
import { Pager, rowOf } from './pager.js';
import { type CountedRow, RowSpool } from './row-spool.js';
import { sampleView } from './sample.js';
import { serverWarnings, spellingWarnings } from './spelling.js';
import { ViewQuery } from './view-query.js';

export const LOOKS_EMPTY: Warning = {
  code: 'EMPTY_SOURCE',
  message: 'The source looks empty. If the endpoint keeps the data in other graphs, name those.',
};

const MERGED_ROWS: Warning = {
  code: 'RESPELT_TERMS',
  message: 'The endpoint holds terms apart that it returns alike, such as rounded doubles. Their rows were merged.',
};

function isCountedStar({ head, unions, counted }: FactoredQuery): boolean {
  const others = unions.flatMap(({ variables }) => variables.filter((variable) => variable !== head[0]));
  const meet = head.length === 1 && unions.every(({ variables }) => variables.includes(head[0]));
  return counted && unions.length > 1 && meet && new Set(others).size === others.length;
}

export class EndpointReader implements SourceReader {
  private readonly warnings = new Map<string, Warning>();
  /** For each count that was sampled, why. */
  private readonly refusals: string[] = [];

  constructor(private readonly connection: Connection) {}

  async count(queries: readonly FactoredQuery[]): Promise<Count[]> {
    const counts = await this.measure(queries, rowCount);
    if (counts.every(({ rows }) => rows === 0)) await this.warnIfEmpty();
    this.warn(...(await spellingWarnings(this.connection, queries)));
    return counts.map(({ rows, exact }) => ({ rows, exact }));
  }

  measureColumns(queries: readonly FactoredQuery[]): Promise<ColumnCount[]> {
    return this.measure(queries, columnSize);
  }

  async countMatches(queries: readonly FactoredQuery[]): Promise<(MatchCount | null)[]> {
    const measures = queries.map((query) => (isCountedStar(query) ? starSize(query) : viewSize(new ViewQuery(query))));
    return (await takeMeasures(this.connection, measures)).map((measured) => {
      if (measured instanceof Error) return null;
      // With no columns to group by, there is a row even where nothing matches.
      const [rows, matches = rows] = measured;
      return { rows: Math.min(rows, matches), matches, exact: true };
    });
  }

  async measureTerms(queries: readonly FactoredQuery[]): Promise<ColumnCount | null> {
    const [measured] = await takeMeasures(this.connection, [termsSize(queries.map((query) => new ViewQuery(query)))]);
    if (measured instanceof Error) return null;
    const [rows, bytes] = measured;
    return { rows, averageBytes: rows && bytes / rows, exact: true };
  }

  async *rows(queries: readonly FactoredQuery[]): AsyncGenerator<RowBatch> {
    const { connection } = this;
    await this.warnIfEmpty();
    const views = await crossChecked(connection, queries);
    const restrictions = views.map((view) => (setsBlanksApart(connection, view) ? withoutBlankNodes(view) : ''));
    const apart = views.filter((view) => setsBlanksApart(connection, view));
    const sizes = await exactCounts(connection, [
      ...views.map((view, index) => rowCount(view, restrictions[index])),
      ...apart.map((view) => rowCount(view, withBlankNodes(view))),
    ]);
    for (const [at, rows] of (await readBlankRows(connection, apart, sizes.slice(views.length))).entries()) {
      yield* this.drain(await spoolOf(rows), views.indexOf(apart[at]), apart[at]);
    }
    for (const [index, view] of views.entries()) {
      if (sizes[index] === 0) continue;
      const spool =
        view.columns.length > 0
          ? await new Pager(connection, view, restrictions[index]).read(sizes[index])
          : await spoolOf([await this.onlyRow(view)]);
      yield* this.drain(spool, index, view);
    }
  }

  report(): ReadReport {
    const warnings = [...this.warnings.values(), ...serverWarnings(this.connection)];
    const { length, 0: cause } = this.refusals;
    if (length > 0) {
      const counts = length === 1 ? '1 count is' : `${length} counts are`;
      const message = `${counts} estimated from a sample. This may affect which views are chosen, but no answer. ${cause}`;
      warnings.push({ code: 'SAMPLED_COUNT', message });
    }
    return { requests: this.connection.requests, warnings };
  }

  private warn(...warnings: Warning[]): void {
    for (const warning of warnings) this.warnings.set(warning.message, warning);
  }

  private async warnIfEmpty(): Promise<void> {
    if (!(await this.connection.holdsTriples())) this.warn(LOOKS_EMPTY);
  }

  private async measure(
    queries: readonly FactoredQuery[],
    measureOf: (view: ViewQuery) => Measure,
  ): Promise<ColumnCount[]> {
    const views = queries.map((query) => new ViewQuery(query));
    const measures = await takeMeasures(
      this.connection,
      views.map((view) => measureOf(view)),
    );
    const counts: ColumnCount[] = [];
    for (const [index, measured] of measures.entries()) {
      if (measured instanceof Error) {
        counts.push(await sampleView(this.connection, views[index]));
        this.refusals.push(measured.message);
      } else {
        const [rows, bytes = 0] = measured;
        counts.push({ rows, averageBytes: rows && bytes / rows, exact: true });
      }
    }
    return counts;
  }

  /** Of a yes-or-no view that is known to hold. */
  private async onlyRow(view: ViewQuery): Promise<CountedRow> {
    const [solution = {}] = view.counted ? await this.connection.select(view.rows()) : [];
    const row = rowOf(this.connection, view, solution);
    if (row.count === 0) throw this.connection.error('fatal', "changed a view's rows while they were read.");
    return row;
  }

  private async *drain(spool: RowSpool, index: number, view: ViewQuery): AsyncGenerator<RowBatch> {
    try {
      if (spool.merged > 0) this.warn(MERGED_ROWS);
      yield* spool.batches(index, view.counted);
    } finally {
      await spool.close();
    }
  }
}

async function spoolOf(rows: readonly CountedRow[]): Promise<RowSpool> {
  const spool = new RowSpool();
  await spool.add(rows);
  return spool;
}
