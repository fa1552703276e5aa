import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';
import { factorize } from '../../src/reformulation/factorize.js';
import { loadTriples } from '../../src/sources/hosted/load.js';
import { hostedSource } from '../../src/sources/hosted/source.js';
import { createHostedStore } from '../../src/sources/hosted/store.js';
import { createTestDatabase } from '../support/database.js';

export const NO_SCHEMA = { subClassOf: [], subPropertyOf: [], domain: [], range: [] };
export const ex = (name) => `<http://example.org/${name}>`;
export const query = (head, atoms, counted = false, schema = NO_SCHEMA) =>
  factorize({ head, atoms, nonLiteral: [] }, schema, counted);

/** A view's rows, each followed by its count if it has one. */
export async function rowsOf(reader, view) {
  const all = [];
  for await (const { rows, counts } of reader.rows([view])) {
    all.push(...rows.map((row, index) => (counts ? [...row, counts[index]] : row)));
  }
  return all;
}

/** A database for the calling test file, and the means to fill stores in it. */
export function useHostedStores() {
  let database: Awaited<ReturnType<typeof createTestDatabase>>;
  let pool: pg.Pool;
  let stores = 0;
  beforeAll(async () => {
    database = await createTestDatabase();
    pool = new pg.Pool({ connectionString: database.url, max: 4 });
    await pool.query('CREATE SCHEMA hosted');
  });
  afterAll(async () => {
    await pool.end();
    await database.drop();
  });

  const transaction = async (work) => {
    const client = await pool.connect();
    try {
      await client.query('BEGIN');
      const result = await work(client);
      await client.query('COMMIT');
      return result;
    } catch (error) {
      await client.query('ROLLBACK');
      throw error;
    } finally {
      client.release();
    }
  };

  const create = async (triples?) => {
    const id = `${++stores}`;
    const loadStream = (batches, mode) => transaction((client) => loadTriples(client, id, batches, mode));
    const load = (batch, mode) => loadStream(ReadableStream.from([batch]), mode);
    const read = (work, signal = new AbortController().signal) => hostedSource(pool, id).read(work, signal);
    await transaction((client) => createHostedStore(client, id));
    if (triples) await load(triples, 'replace');
    return { id, load, loadStream, read, rows: (view) => read((reader) => rowsOf(reader, view)) };
  };

  return { create, pool: () => pool, sql: async (text) => (await pool.query({ text, rowMode: 'array' })).rows };
}
