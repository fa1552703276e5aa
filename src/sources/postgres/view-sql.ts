import type { FactoredQuery } from '../../reformulation/factored.js';
import { printRows } from '../sql/print.js';
import { textLayout } from './layout.js';
import { everyRowIsReadable } from './rows.js';
import { type PostgresSettings, tableNames } from './settings.js';

/** SQL for a view's rows as N-Triples terms. It assumes nothing about the rows, so it holds for any later data. */
export function postgresViewSql(
  settings: Pick<PostgresSettings, 'table' | 'columns' | 'defaultGraph'>,
  query: FactoredQuery,
): string {
  const names = tableNames(settings);
  return printRows(query, { ...textLayout(names, [], settings.defaultGraph), isStandalone: true }, [
    everyRowIsReadable(names),
  ]);
}
