import type pg from 'pg';
import { InputError } from '../../rdf/input-error.js';
import { quoteName } from '../sql/quote.js';

/** The quoted name of one of a store's tables, indexes or statistics, without its schema. */
function objectName(storeId: string, kind: string): string {
  if (!/^\d{1,20}$/.test(storeId)) throw new Error(`A store's id is a decimal number, not ${JSON.stringify(storeId)}.`);
  return quoteName(`${kind}_${storeId}`);
}

export interface StoreTables {
  readonly terms: string;
  /**
   * The default graph as queries see it. Where that is the merge of all graphs, it has the triples of `quads` too, and
   * marks as `borrowed` those that were not also written to the default graph. So no read has to merge anything.
   */
  readonly triples: string;
  /** The triples of the named graphs. */
  readonly quads: string;
}

export function storeTables(storeId: string): StoreTables {
  const table = (kind: string): string => `hosted.${objectName(storeId, kind)}`;
  return { terms: table('terms'), triples: table('triples'), quads: table('quads') };
}

/**
 * Makes the tables of an empty store, within the caller's transaction. A term keeps its id for good, even when no triple
 * has it any more. Literals count down from -1 and other terms up from 1, so that an id alone tells them apart.
 * `borrowed` is true or null, and a null takes no room.
 */
export async function createHostedStore(client: pg.ClientBase, storeId: string): Promise<void> {
  const { terms, triples, quads } = storeTables(storeId);
  await client.query(`
    CREATE TABLE ${terms} (id integer NOT NULL, term text COLLATE "C" NOT NULL);
    CREATE TABLE ${triples} (s integer NOT NULL, p integer NOT NULL, o integer NOT NULL, borrowed boolean);
    CREATE TABLE ${quads} (s integer NOT NULL, p integer NOT NULL, o integer NOT NULL, g integer NOT NULL);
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

/** Likewise, so a store without named graphs never has these. */
export async function indexQuads(client: pg.ClientBase, storeId: string): Promise<void> {
  const { quads } = storeTables(storeId);
  await client.query(`
    CREATE UNIQUE INDEX IF NOT EXISTS ${objectName(storeId, 'spog')} ON ${quads} (s, p, o, g);
    CREATE INDEX IF NOT EXISTS ${objectName(storeId, 'posg')} ON ${quads} (p, o, s, g);
    CREATE INDEX IF NOT EXISTS ${objectName(storeId, 'ospg')} ON ${quads} (o, s, p, g);
    CREATE INDEX IF NOT EXISTS ${objectName(storeId, 'gpos')} ON ${quads} (g, p, o, s);
    ANALYZE ${quads}`);
}

/** Writers take turns until their transactions end. A lock on the tables would also wait for autovacuum. */
export async function lockStore(client: pg.ClientBase, storeId: string): Promise<void> {
  await client.query(`SELECT pg_advisory_xact_lock(hashtextextended('viewsmith store ' || $1, 0))`, [storeId]);
}

/** Like `lockStore`, for a writer that may have waited for the store's deletion. Throws `InputError`. */
export async function lockExistingStore(client: pg.ClientBase, storeId: string): Promise<void> {
  await lockStore(client, storeId);
  // The session's cache of names may be older than the lock, so the catalogue itself is asked.
  const found = await client.query('SELECT FROM pg_class WHERE oid = to_regclass($1)', [storeTables(storeId).triples]);
  if (found.rowCount === 0) throw new InputError('NOT_FOUND', 'The source has been deleted.');
}

/** The statement that gives ids to the new terms. `used` selects a column `term` without repeats. */
export function addNewTerms(terms: string, used: string): string {
  return `
    INSERT INTO ${terms} (id, term)
    SELECT CASE WHEN is_literal THEN lowest - number ELSE highest + number END, term
    FROM (
      SELECT term, starts_with(term, '"') AS is_literal, row_number() OVER (PARTITION BY starts_with(term, '"')) AS number
      FROM (${used}) AS used
      WHERE NOT EXISTS (SELECT FROM ${terms} AS known WHERE known.term = used.term)
    ) AS fresh, (SELECT least(min(id), 0) AS lowest, greatest(max(id), 0) AS highest FROM ${terms}) AS taken`;
}
