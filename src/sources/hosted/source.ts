import type pg from 'pg';
import type { Source } from '../source.js';
import { SqlReader } from '../sql/reader.js';
import { inReadTransaction } from '../sql/transaction.js';
import { resolvedLayout } from './layout.js';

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
