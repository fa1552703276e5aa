import type pg from 'pg';
import type { Source } from '../source.js';
import type { TableLayout } from '../sql/layout.js';
import { SqlReader } from '../sql/reader.js';
import { inReadTransaction } from '../sql/transaction.js';
import { resolvedLayout } from './layout.js';
import { storeTables } from './store.js';

/** `instead` replaces parts of the store's layout. */
export function hostedSource(pool: pg.Pool, storeId: string, instead: Partial<TableLayout> = {}): Source {
  return {
    read: (work, signal) =>
      inReadTransaction(
        pool,
        (run) =>
          work(new SqlReader(run, async (batch) => ({ ...(await resolvedLayout(run, storeId, batch)), ...instead }))),
        signal,
      ),
  };
}

/** Its default graph has only what was written to it, even where queries see the merge of all graphs. */
export function writtenTriplesSource(pool: pg.Pool, storeId: string): Source {
  return hostedSource(pool, storeId, {
    table: `(SELECT s, p, o FROM ${storeTables(storeId).triples} WHERE borrowed IS NULL)`,
  });
}
