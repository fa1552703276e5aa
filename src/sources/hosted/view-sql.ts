import type { Term } from '../../rdf/term.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import { printRows } from '../sql/print.js';
import { quoteValue } from '../sql/quote.js';
import { dictionaryLayout } from './layout.js';
import { storeTables } from './store.js';

/** The planner cannot tell how common a term is that has yet to be looked up, and takes every class for a rare one. */
const PLANNER_ADVICE = '-- On large data, run SET enable_nestloop = off first.';

/** SQL for a view's rows as N-Triples terms. It looks its constants up as it runs, so it holds for any later data. */
export function hostedViewSql(storeId: string, query: FactoredQuery): string {
  const { terms } = storeTables(storeId);
  const lookUp = (term: Term, spare: number): string =>
    `coalesce((SELECT id FROM ${terms} WHERE term = ${quoteValue(term)}), ${spare})`;
  const sql = printRows(query, dictionaryLayout(storeId, [query], lookUp));
  return query.unions.length > 1 ? `${PLANNER_ADVICE}\n${sql}` : sql;
}
