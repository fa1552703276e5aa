import type pg from 'pg';
import type { Triple } from '../../rdf/term.js';
import { keyOf, sizeOf, type TripleChange } from '../delta/triple-change.js';
import { runOn } from '../sql/transaction.js';
import { lookUpIds } from './layout.js';
import { addNewTerms, indexStore, isMissingFrom, lockExistingStore, storeTables } from './store.js';

export interface Edit {
  readonly insert: readonly Triple[];
  /** Applied first, so a triple that is in both stays. */
  readonly remove: readonly Triple[];
}

const GIVEN = 'unnest($1::integer[], $2::integer[], $3::integer[]) AS t (s, p, o)';

/** A change of this share of the triples makes the planner's statistics useless. Smaller ones are left to autovacuum. */
const LARGE_SHARE = 0.1;

/**
 * Changes triples within the caller's transaction, which must be READ COMMITTED, at a cost that follows their number and
 * not the store's size.
 */
export async function editTriples(
  client: pg.ClientBase,
  storeId: string,
  { insert, remove }: Edit,
): Promise<TripleChange> {
  const { terms, triples } = storeTables(storeId);
  const run = runOn(client);
  await lockExistingStore(client, storeId);
  if (insert.length > 0)
    await run(addNewTerms(terms, 'SELECT unnest($1::text[]) AS term'), [[...new Set(insert.flat())]]);
  const ids = await lookUpIds(run, storeId, [...new Set([insert, remove].flat(2))]);

  /** Those of the triples that the statement returns. */
  async function affected(sql: string, given: readonly Triple[]): Promise<Triple[]> {
    const known = given.filter((triple) => triple.every((term) => ids.has(term)));
    if (known.length === 0) return [];
    const byIds = new Map(known.map((triple) => [keyOf(triple.map((term) => ids.get(term) as string)), triple]));
    const columns = [0, 1, 2].map((place) => [...byIds.values()].map((triple) => ids.get(triple[place])));
    return (await run(sql, columns)).map((row) => byIds.get(keyOf(row)) as Triple);
  }

  const inserted = new Set(insert.map(keyOf));
  const removed = await affected(
    `DELETE FROM ${triples} AS old USING ${GIVEN} WHERE (old.s, old.p, old.o) = (t.s, t.p, t.o) RETURNING t.s, t.p, t.o`,
    remove.filter((triple) => !inserted.has(keyOf(triple))),
  );
  const added = await affected(
    `INSERT INTO ${triples} SELECT s, p, o FROM ${GIVEN} WHERE ${isMissingFrom(triples)} ORDER BY p, o, s RETURNING s, p, o`,
    insert,
  );

  const change = { added, removed };
  const [[analyzed]] = await run('SELECT reltuples FROM pg_class WHERE oid = $1::regclass', [triples]);
  if (sizeOf(change) > Math.max(0, LARGE_SHARE * Number(analyzed))) {
    await indexStore(client, storeId);
    await run(`ANALYZE ${terms}`);
  }
  return change;
}
