import type { FactoredQuery } from '../../reformulation/factored.js';
import { printRows } from '../sql/print.js';
import { quoteName, quoteValue } from '../sql/quote.js';
import { textLayout } from './layout.js';
import { isUnreadableRow } from './rows.js';
import { type PostgresSettings, tableNames } from './settings.js';

/** SQL for a view's rows as N-Triples terms. It assumes nothing about the rows, so it holds for any later data. */
export function postgresViewSql(settings: Pick<PostgresSettings, 'table' | 'columns'>, query: FactoredQuery): string {
  const names = tableNames(settings);
  const row = `ROW(${names.columns.map((column) => quoteName(column)).join(', ')})`;
  // A query has no way to raise an error but to fail, here in a cast whose message quotes the text.
  const failure = `(${quoteValue('This row cannot be read as a triple: ')} || ${row}::text)::integer`;
  const check = `(SELECT ${failure} FROM ${names.table} WHERE ${isUnreadableRow(names.columns)} LIMIT 1) IS NULL`;
  return printRows(query, textLayout(names, []), [check]);
}
