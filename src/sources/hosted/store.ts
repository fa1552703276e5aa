import type pg from 'pg';
import { quoteName } from '../sql/quote.js';

/** The quoted name of one of a store's tables, indexes or statistics, without its schema. */
export function objectName(storeId: string, kind: string): string {
  if (!/^\d{1,20}$/.test(storeId)) throw new Error(`A store's id is a decimal number, not ${JSON.stringify(storeId)}.`);
  return quoteName(`${kind}_${storeId}`);
}

export function storeTables(storeId: string): { readonly terms: string; readonly triples: string } {
  return { terms: `hosted.${objectName(storeId, 'terms')}`, triples: `hosted.${objectName(storeId, 'triples')}` };
}

/**
 * Makes the tables of an empty store, within the caller's transaction. A term keeps its id for good, even when no triple
 * has it any more. Literals count down from -1 and other terms up from 1, so that an id alone tells them apart.
 */
export async function createHostedStore(client: pg.ClientBase, storeId: string): Promise<void> {
  const { terms, triples } = storeTables(storeId);
  await client.query(`
    CREATE TABLE ${terms} (id integer NOT NULL, term text COLLATE "C" NOT NULL);
    CREATE TABLE ${triples} (s integer NOT NULL, p integer NOT NULL, o integer NOT NULL);
    CREATE STATISTICS hosted.${objectName(storeId, 'class_sizes')} (mcv) ON p, o FROM ${triples}`);
}

/** Indexes wait for the first triples: building one is several times faster than filling it. */
export async function indexStore(client: pg.ClientBase, storeId: string): Promise<void> {
  const { terms, triples } = storeTables(storeId);
  // A hash index takes terms of any length, where a B-tree's keys end at 2,700 bytes.
  await client.query(`
    CREATE UNIQUE INDEX IF NOT EXISTS ${objectName(storeId, 'by_id')} ON ${terms} (id);
    CREATE INDEX IF NOT EXISTS ${objectName(storeId, 'by_term')} ON ${terms} USING hash (term);
    CREATE UNIQUE INDEX IF NOT EXISTS ${objectName(storeId, 'spo')} ON ${triples} (s, p, o);
    CREATE INDEX IF NOT EXISTS ${objectName(storeId, 'pos')} ON ${triples} (p, o, s);
    CREATE INDEX IF NOT EXISTS ${objectName(storeId, 'osp')} ON ${triples} (o, s, p);
    ANALYZE ${triples}`);
}
