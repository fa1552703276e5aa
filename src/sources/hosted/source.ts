import type pg from 'pg';
import type { FactoredQuery } from '../../reformulation/factored.js';
import type { Source } from '../source.js';
import type { TableLayout } from '../sql/layout.js';
import { SqlReader } from '../sql/reader.js';
import { inReadTransaction, type RunSql } from '../sql/transaction.js';
import { constantsOf, dictionaryLayout } from './layout.js';
import { storeTables } from './store.js';

/** With the ids written out, the planner can tell a rare property from a common one. */
async function resolvedLayout(run: RunSql, storeId: string, queries: readonly FactoredQuery[]): Promise<TableLayout> {
  const { terms } = storeTables(storeId);
  const rows = await run(`SELECT term, id::text FROM ${terms} WHERE term = ANY ($1)`, [constantsOf(queries).all]);
  const ids = new Map(rows.map(([term, id]) => [term, id]));
  return dictionaryLayout(storeId, queries, (term, spare) => ids.get(term) ?? `${spare}`);
}

export function hostedSource(pool: pg.Pool, storeId: string): Source {
  return {
    read: (work, signal) =>
      inReadTransaction(
        pool,
        (run) => work(new SqlReader(run, (batch) => resolvedLayout(run, storeId, batch))),
        signal,
      ),
  };
}
