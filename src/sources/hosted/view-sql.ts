import type { Term } from '../../rdf/term.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import { printRows } from '../sql/print.js';
import { quoteValue } from '../sql/quote.js';
import { dictionaryLayout } from './layout.js';
import { storeTables } from './store.js';

/** SQL for a view's rows as N-Triples terms. It looks its constants up as it runs, so it holds for any later data. */
export function hostedViewSql(storeId: string, query: FactoredQuery): string {
  const { terms } = storeTables(storeId);
  const lookUp = (term: Term, spare: number): string =>
    `coalesce((SELECT id FROM ${terms} WHERE term = ${quoteValue(term)}), ${spare})`;
  return printRows(query, { ...dictionaryLayout(storeId, [query], lookUp), isStandalone: true });
}
