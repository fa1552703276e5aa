import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { Triple } from '../../rdf/term.js';
import { indexStore, storeTables } from './store.js';

/** Canonical terms hold no raw tab or line break, which leaves the backslash as the one character special to COPY. */
async function* copyText(batches: AsyncIterable<Triple[]>): AsyncGenerator<string> {
  for await (const batch of batches) {
    let text = '';
    for (const [subject, predicate, object] of batch) text += `${subject}\t${predicate}\t${object}\n`;
    if (text) yield text.replaceAll('\\', '\\\\');
  }
}

function addNewTerms(terms: string): string {
  return `
    INSERT INTO ${terms} (id, term)
    SELECT CASE WHEN is_literal THEN lowest - number ELSE highest + number END, term
    FROM (
      SELECT term, starts_with(term, '"') AS is_literal, row_number() OVER (PARTITION BY starts_with(term, '"')) AS number
      FROM (SELECT DISTINCT unnest(ARRAY[s, p, o]) AS term FROM pg_temp.uploaded) AS used
      WHERE NOT EXISTS (SELECT FROM ${terms} AS known WHERE known.term = used.term)
    ) AS fresh, (SELECT least(min(id), 0) AS lowest, greatest(max(id), 0) AS highest FROM ${terms}) AS taken`;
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

function isMissingFrom(table: string): string {
  return `NOT EXISTS (SELECT FROM ${table} AS other WHERE (other.s, other.p, other.o) = (t.s, t.p, t.o))`;
}

/**
 * Loads triples within the caller's transaction, which must be READ COMMITTED, and returns the store's total.
 * Readers neither wait for it nor see any of it: a replacement deletes and inserts the difference, as TRUNCATE would
 * empty the table under an open snapshot.
 */
export async function loadTriples(
  client: pg.ClientBase,
  storeId: string,
  batches: AsyncIterable<Triple[]>,
  mode: 'replace' | 'add',
): Promise<{ triples: number }> {
  const { terms, triples } = storeTables(storeId);
  await client.query('CREATE TEMPORARY TABLE uploaded (s text COLLATE "C", p text COLLATE "C", o text COLLATE "C")');
  await pipeline(copyText(batches), client.query(copyFrom('COPY pg_temp.uploaded FROM STDIN')));

  // Writers take turns only from here, so a slow upload holds nobody up.
  await client.query(`LOCK TABLE ${terms}, ${triples} IN SHARE ROW EXCLUSIVE MODE`);
  await client.query("SET LOCAL work_mem = '64MB'; SET LOCAL jit = off; ANALYZE pg_temp.uploaded");
  await client.query(`${addNewTerms(terms)}; ANALYZE ${terms}`);
  await client.query(`${encodeUpload(terms)}; ANALYZE pg_temp.encoded`);
  if (mode === 'replace') await client.query(`DELETE FROM ${triples} AS t WHERE ${isMissingFrom('pg_temp.encoded')}`);
  // In this order the triples of a property, and those of a class, lie on neighbouring pages.
  await client.query(`
    INSERT INTO ${triples} SELECT s, p, o FROM pg_temp.encoded AS t WHERE ${isMissingFrom(triples)} ORDER BY p, o, s;
    DROP TABLE pg_temp.uploaded, pg_temp.encoded`);

  const total = Number((await client.query(`SELECT count(*) FROM ${triples}`)).rows[0].count);
  if (total > 0) await indexStore(client, storeId);
  return { triples: total };
}
