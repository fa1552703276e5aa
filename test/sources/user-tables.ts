import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { afterAll, beforeAll, inject } from 'vitest';
import { createTestDatabase, queryOnce } from '../support/database.js';

/** A database for the calling test file, with a role that may do nothing but read the tables that `create` makes. */
export function useUserTables() {
  const role = `reader_${randomBytes(6).toString('hex')}`;
  const password = 'sé/cr@t:#%';
  let database: Awaited<ReturnType<typeof createTestDatabase>>;
  let pool: pg.Pool;
  let tables = 0;
  const sql = async (text, values?) => (await pool.query({ text, values, rowMode: 'array' })).rows;
  beforeAll(async () => {
    database = await createTestDatabase();
    pool = new pg.Pool({ connectionString: database.url, max: 3 });
    await sql(`CREATE ROLE ${role} LOGIN PASSWORD '${password}'`);
    await sql(`REVOKE TEMPORARY ON DATABASE ${new URL(database.url).pathname.slice(1)} FROM PUBLIC`);
  });
  afterAll(async () => {
    await pool.end();
    await database.drop();
    await queryOnce(inject('postgresUrl'), `DROP ROLE ${role}`);
  });

  const readerUrl = (changes = {}) =>
    Object.assign(new URL(database.url), { username: role, password: encodeURIComponent(password) }, changes).href;
  const fill = async (table, rows) => {
    await sql(`DELETE FROM ${table}`);
    const places = rows.some(({ length }) => length > 3) ? [0, 1, 2, 3] : [0, 1, 2];
    const columns = places.map((place) => rows.map((row) => row[place]));
    await sql(`INSERT INTO ${table} SELECT * FROM unnest(${places.map((place) => `$${place + 1}::text[]`)})`, columns);
  };
  /** Returns the settings of a source. */
  const create = async (rows = [], definition = 's text, p text, o text', table = `triples_${++tables}`) => {
    await sql(`CREATE TABLE ${table} (${definition}); GRANT SELECT ON ${table} TO ${role}`);
    await fill(table, rows);
    return { url: readerUrl(), table };
  };

  return { role, password, create, fill, sql, readerUrl, ownerUrl: () => database.url, pool: () => pool };
}
