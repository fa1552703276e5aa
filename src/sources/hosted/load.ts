import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import type { Term, Triple } from '../../rdf/term.js';
import { isNamed, MAX_LISTED_TRIPLES, type TripleChange } from '../delta/triple-change.js';
import type { DefaultGraph } from '../source.js';
import { runOn } from '../sql/transaction.js';
import { lookUpIds } from './layout.js';
import { borrow, columnsOf, giveBack, insertMissing, isMissingFrom, own, QUAD, TRIPLE } from './statements.js';
import { addNewTerms, indexQuads, indexStore, lockExistingStore, storeTables } from './store.js';

interface Loaded {
  /** How many the store now holds. One that is in several graphs counts once if the default graph is their merge. */
  readonly triples: number;
  /** Null if it is too large to list. */
  readonly change: TripleChange | null;
}

interface LoadOptions {
  /** The one graph that is replaced: a name, or null for the default graph. Without it, all are. */
  readonly graph?: Term | null;
  readonly defaultGraph?: DefaultGraph;
}

const [ENCODED, ENCODED_QUADS] = ['pg_temp.encoded', 'pg_temp.encoded_quads'];

/** Canonical terms hold no raw tab or line break, which leaves the backslash as the one character special to COPY. */
async function* copyText(batches: AsyncIterable<Triple[]>, onNamed: () => void): AsyncGenerator<string> {
  for await (const batch of batches) {
    let text = '';
    for (const [subject, predicate, object, graph = ''] of batch)
      text += `${subject}\t${predicate}\t${object}\t${graph}\n`;
    if (batch.some(isNamed)) onNamed();
    if (text) yield text.replaceAll('\\', '\\\\');
  }
}

function uploadedTerms(columns: readonly string[]): string {
  return `SELECT term FROM (SELECT DISTINCT unnest(ARRAY[${columns}]) AS term FROM pg_temp.uploaded) AS cells
    WHERE term IS NOT NULL`;
}

/** Makes a table of the ids of the upload's triples: those of the default graph, or with `QUAD` those of the others. */
function encodeUpload(table: string, terms: string, columns: readonly string[]): string {
  return `
    CREATE TEMPORARY TABLE ${table} AS
    SELECT DISTINCT ${columns.map((column) => `${column}.id AS ${column}`)}
    FROM pg_temp.uploaded AS u
    ${columns.map((column) => `JOIN ${terms} AS ${column} ON ${column}.term = u.${column}`).join('\n')}
    WHERE u.g IS ${columns === QUAD ? 'NOT NULL' : 'NULL'};
    ANALYZE ${table}`;
}

async function decode(client: pg.ClientBase, terms: string, rows: readonly string[][]): Promise<Triple[]> {
  const found = await runOn(client)(`SELECT id, term FROM ${terms} WHERE id = ANY ($1)`, [[...new Set(rows.flat())]]);
  const termOf = Object.fromEntries(found);
  return rows.map(([s, p, o, ...graph]) => [termOf[s], termOf[p], termOf[o], ...graph.map((id) => termOf[id])]);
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
  { graph, defaultGraph = 'UNION' }: LoadOptions = {},
): Promise<Loaded> {
  const tables = storeTables(storeId);
  const { terms, triples, quads } = tables;
  const run = runOn(client);
  let bringsQuads = false;
  await run(`CREATE TEMPORARY TABLE uploaded (${QUAD.map((column) => `${column} text COLLATE "C"`)})`);
  await pipeline(
    copyText(batches, () => {
      bringsQuads = true;
    }),
    client.query(copyFrom(`COPY pg_temp.uploaded FROM STDIN (NULL '')`)),
  );

  // Writers take turns only from here, so a slow upload holds nobody up.
  await lockExistingStore(client, storeId);
  const involvesQuads = bringsQuads || (await run(`SELECT FROM ${quads} LIMIT 1`)).length > 0;
  await client.query("SET LOCAL work_mem = '64MB'; SET LOCAL jit = off; ANALYZE pg_temp.uploaded");
  await client.query(`${addNewTerms(terms, uploadedTerms(bringsQuads ? QUAD : TRIPLE))}; ANALYZE ${terms}`);
  await client.query(encodeUpload(ENCODED, terms, TRIPLE));

  const [added, removed]: string[][][] = [[], []];
  /** Runs an INSERT or a DELETE to its end, and lists the ids of its triples, or of one more than can be listed. */
  const write = async (listed: string[][], statement: string, columns = TRIPLE): Promise<void> => {
    const written = `${statement} RETURNING ${columnsOf('t', columns)}`;
    listed.push(...(await run(`WITH written AS (${written}) TABLE written LIMIT ${MAX_LISTED_TRIPLES + 1}`)));
  };

  if (involvesQuads) {
    await client.query(encodeUpload(ENCODED_QUADS, terms, QUAD));
    if (mode === 'replace' && graph !== null) {
      const inScope = graph ? `g = ${(await lookUpIds(run, storeId, [graph])).get(graph) ?? 'NULL'}` : 'true';
      await write(
        removed,
        `DELETE FROM ${quads} AS t WHERE ${inScope} AND ${isMissingFrom(ENCODED_QUADS, QUAD)}`,
        QUAD,
      );
    }
    await write(added, insertMissing(quads, ENCODED_QUADS, QUAD), QUAD);
    await indexQuads(client, storeId);
  }

  const merges = involvesQuads && defaultGraph === 'UNION';
  if (mode === 'replace' && !graph) {
    const isGone = isMissingFrom(ENCODED);
    // A named graph may still have such a triple. If none does, it is given back below.
    if (merges) await run(`UPDATE ${triples} AS t SET borrowed = true WHERE borrowed IS NULL AND ${isGone}`);
    else await write(removed, `DELETE FROM ${triples} AS t WHERE ${isGone}`);
  }
  if (merges) await run(own(tables, ENCODED));
  if (merges && mode === 'replace') await write(removed, giveBack(tables));
  await write(added, insertMissing(triples, ENCODED));
  if (merges) await write(added, borrow(tables, ENCODED_QUADS));
  await client.query(`DROP TABLE IF EXISTS pg_temp.uploaded, ${ENCODED}, ${ENCODED_QUADS}`);

  const counted = defaultGraph === 'UNION' ? [triples] : [triples, quads];
  const total = Number(
    (await run(`SELECT ${counted.map((table) => `(SELECT count(*) FROM ${table})`).join(' + ')}`))[0][0],
  );
  if (total > 0) await indexStore(client, storeId);
  if (added.length + removed.length > MAX_LISTED_TRIPLES) return { triples: total, change: null };
  const change = { added: await decode(client, terms, added), removed: await decode(client, terms, removed) };
  return { triples: total, change };
}
