import { InputError } from '../../rdf/input-error.js';
import type { Connection } from './connection.js';
import { rowOf } from './pager.js';
import { numberIn } from './results.js';
import type { CountedRow } from './row-spool.js';
import { stableLabels } from './stable-labels.js';
import type { ViewQuery } from './view-query.js';

function anyBlank({ columns }: ViewQuery): string {
  return columns.map((column) => `isBlank(${column})`).join(' || ');
}

/** Whether the view's rows with blank nodes are read apart from the others. */
export function setsBlanksApart({ endpoint }: Connection, view: ViewQuery): boolean {
  return !endpoint.stableBlankNodes && view.columns.length > 0;
}

export function withBlankNodes(view: ViewQuery): string {
  return `FILTER (${anyBlank(view)})`;
}

export function withoutBlankNodes(view: ViewQuery): string {
  return `FILTER (!(${anyBlank(view)}))`;
}

/** So that a server that renumbers its blank nodes does not make unchanged data look changed. */
function relabelled(views: readonly CountedRow[][]): CountedRow[][] {
  const all = views.flatMap((rows, view) => rows.map(({ terms, count }) => ({ kind: `${view} ${count}`, terms })));
  const labels = stableLabels(all);
  return views.map((rows) => rows.map((row) => ({ ...row, terms: row.terms.map((term) => labels.get(term) ?? term) })));
}

/** A label holds for one response, so the rows of all views that hold a blank node must come in the same one. */
export async function readBlankRows(
  connection: Connection,
  views: readonly ViewQuery[],
  expected: readonly number[],
): Promise<CountedRow[][]> {
  const rows = views.map((): CountedRow[] => []);
  const total = expected.reduce((sum, count) => sum + count, 0);
  if (total === 0) return rows;
  const refusal = (cause: string): InputError =>
    new InputError(
      'LIMIT_EXCEEDED',
      `The views have ${total} rows with blank nodes, which must come in one response, since labels may differ in the ` +
        `next. ${cause} If the server keeps its labels, as Virtuoso does, declare its blank nodes stable. ` +
        'Otherwise raise its cap on rows, or replace the blank nodes with IRIs.',
    );
  const parts = views.flatMap((view, index) =>
    expected[index] > 0 ? `{ { ${view.rows(withBlankNodes(view))} } BIND (${index} AS ?view) }` : [],
  );
  const solutions = await connection.select(`SELECT * WHERE { ${parts.join('\nUNION ')} }`).catch(async (error) => {
    throw refusal((await connection.blameQuery(error)).message);
  });
  for (const solution of solutions) {
    const index = numberIn(solution['?view']) ?? -1;
    rows[index]?.push(rowOf(connection, views[index], solution));
  }
  if (rows.every(({ length }, index) => length === expected[index])) return relabelled(rows);
  throw refusal(connection.error('fatal', `gave ${solutions.length}.`).message);
}
