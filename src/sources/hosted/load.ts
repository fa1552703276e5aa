import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { Triple } from '../../rdf/term.js';
import { MAX_LISTED_TRIPLES, type TripleChange } from '../delta/triple-change.js';
import { runOn } from '../sql/transaction.js';
import { addNewTerms, indexStore, isMissingFrom, lockExistingStore, storeTables } from './store.js';

interface Loaded {
  /** How many the store now holds. */
  readonly triples: number;
  /** Null if it is too large to list. */
  readonly change: TripleChange | null;
}

const UPLOADED_TERMS = 'SELECT DISTINCT unnest(ARRAY[s, p, o]) AS term FROM pg_temp.uploaded';

/** Canonical terms hold no raw tab or line break, which leaves the backslash as the one character special to COPY. */
async function* copyText(batches: AsyncIterable<Triple[]>): AsyncGenerator<string> {
  for await (const batch of batches) {
    let text = '';
    for (const [subject, predicate, object] of batch) text += `${subject}\t${predicate}\t${object}\n`;
    if (text) yield text.replaceAll('\\', '\\\\');
  }
}

function encodeUpload(terms: string): string {
  return `
    CREATE TEMPORARY TABLE encoded AS
    SELECT DISTINCT s.id AS s, p.id AS p, o.id AS o
    FROM pg_temp.uploaded AS u
    JOIN ${terms} AS s ON s.term = u.s
    JOIN ${terms} AS p ON p.term = u.p
    JOIN ${terms} AS o ON o.term = u.o`;
}

/** Runs an INSERT or a DELETE to its end, and gives the ids of its triples, or of one more than can be listed. */
function write(client: pg.ClientBase, statement: string): Promise<string[][]> {
  return runOn(client)(
    `WITH written AS (${statement} RETURNING s, p, o) TABLE written LIMIT ${MAX_LISTED_TRIPLES + 1}`,
  );
}

async function decode(client: pg.ClientBase, terms: string, rows: readonly string[][]): Promise<Triple[]> {
  const found = await runOn(client)(`SELECT id, term FROM ${terms} WHERE id = ANY ($1)`, [[...new Set(rows.flat())]]);
  const termOf = Object.fromEntries(found);
  return rows.map(([s, p, o]) => [termOf[s], termOf[p], termOf[o]]);
}

/**
 * Loads triples within the caller's transaction, which must be READ COMMITTED.
 * Readers neither wait for it nor see any of it: a replacement deletes and inserts the difference, as TRUNCATE would
 * empty the table under an open snapshot.
 */
export async function loadTriples(
  client: pg.ClientBase,
  storeId: string,
  batches: AsyncIterable<Triple[]>,
  mode: 'replace' | 'add',
): Promise<Loaded> {
  const { terms, triples } = storeTables(storeId);
  await client.query('CREATE TEMPORARY TABLE uploaded (s text COLLATE "C", p text COLLATE "C", o text COLLATE "C")');
  await pipeline(copyText(batches), client.query(copyFrom('COPY pg_temp.uploaded FROM STDIN')));

  // Writers take turns only from here, so a slow upload holds nobody up.
  await lockExistingStore(client, storeId);
  await client.query("SET LOCAL work_mem = '64MB'; SET LOCAL jit = off; ANALYZE pg_temp.uploaded");
  await client.query(`${addNewTerms(terms, UPLOADED_TERMS)}; ANALYZE ${terms}`);
  await client.query(`${encodeUpload(terms)}; ANALYZE pg_temp.encoded`);
  const removed =
    mode === 'replace'
      ? await write(client, `DELETE FROM ${triples} AS t WHERE ${isMissingFrom('pg_temp.encoded')}`)
      : [];
  // In this order the triples of a property, and those of a class, lie on neighbouring pages.
  const added = await write(
    client,
    `INSERT INTO ${triples} SELECT s, p, o FROM pg_temp.encoded AS t WHERE ${isMissingFrom(triples)} ORDER BY p, o, s`,
  );
  await client.query('DROP TABLE pg_temp.uploaded, pg_temp.encoded');

  const total = Number((await client.query(`SELECT count(*) FROM ${triples}`)).rows[0].count);
  if (total > 0) await indexStore(client, storeId);
  if (added.length + removed.length > MAX_LISTED_TRIPLES) return { triples: total, change: null };
  const change = { added: await decode(client, terms, added), removed: await decode(client, terms, removed) };
  return { triples: total, change };
}
