import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { hostedViewSql } from '../../src/sources/hosted/view-sql.js';
import { sortRows } from '../support/oracle.js';
import { ex, query, rowsOf, useHostedStores } from './hosted-stores.js';

const { create, sql, pool } = useHostedStores();
const everything = query(['?s', '?p', '?o'], [['?s', '?p', '?o']]);
const numbered = (from, to) => Array.from({ length: to - from }, (_, i) => [ex(from + i), ex('p'), `"${from + i}"`]);

test('a store is empty before its first upload and after an empty one', async () => {
  const store = await create();
  expect(await store.rows(everything)).toEqual([]);
  await store.load(numbered(0, 3), 'add');
  expect(await store.load([], 'replace')).toMatchObject({ triples: 0 });
  expect(await store.rows(everything)).toEqual([]);
});

test('duplicates count once, and terms keep their ids', async () => {
  const store = await create();
  const dictionary = () => sql(`SELECT id, term FROM hosted.terms_${store.id}`);
  expect(await store.load([...numbered(0, 3), ...numbered(0, 3)], 'add')).toMatchObject({ triples: 3 });
  const before = await dictionary();
  expect(await store.load(numbered(2, 5), 'add')).toMatchObject({ triples: 5 });
  expect(await store.load(numbered(4, 6), 'replace')).toMatchObject({ triples: 2 });
  expect(sortRows(await store.rows(everything))).toEqual(sortRows(numbered(4, 6)));
  expect(await dictionary()).toEqual(expect.arrayContaining(before));
});

test('terms of any length and spelling come back as they went in, and can be looked up', async () => {
  const long = `"${randomBytes(100_000).toString('hex')}"`;
  const objects = [long, String.raw`"\\N \t\n\u0000 \\. \" ' {,}"`, '"😀 é"@fr', '""', `"007"^^${ex('int')}`, '_:b'];
  const triples = objects.map((object, i) => [ex(i), ex('p'), object]);
  const store = await create(triples.slice(1));
  await store.load(triples, 'add');
  expect(sortRows(await store.rows(everything))).toEqual(sortRows(triples));
  for (const [subject, predicate, object] of triples.slice(0, -1)) {
    const view = query(['?s'], [['?s', predicate, object]]);
    expect(await store.rows(view)).toEqual([[subject]]);
    expect(await sql(hostedViewSql(store.id, view))).toEqual([[subject]]);
  }
});

test.each([0, 5_000])('an upload that fails after %i triples leaves the store as it was', async (length) => {
  const store = await create(numbered(0, 2));
  const failure = new Error('The file is cut short.');
  async function* cutShort() {
    yield numbered(0, length);
    throw failure;
  }
  await expect(store.loadStream(cutShort(), 'replace')).rejects.toBe(failure);
  expect(sortRows(await store.rows(everything))).toEqual(sortRows(numbered(0, 2)));
});

test('uploads that run at once lose nothing', async () => {
  const store = await create();
  await Promise.all([0, 500, 1000].map((from) => store.load(numbered(from, from + 1000), 'add')));
  expect(sortRows(await store.rows(everything))).toEqual(sortRows(numbered(0, 2000)));
});

test('a reader keeps its state while a replacement commits', async () => {
  const store = await create(numbered(0, 3));
  await store.read(async (reader) => {
    await store.load(numbered(10, 15), 'replace');
    expect(sortRows(await rowsOf(reader, everything))).toEqual(sortRows(numbered(0, 3)));
  });
  expect(await store.rows(everything)).toHaveLength(5);
});

test('rows come in bounded batches, with counts to be had in between', async () => {
  const store = await create(numbered(0, 25_000));
  const sizes = [];
  await store.read(async (reader) => {
    for await (const { rows } of reader.rows([everything])) {
      sizes.push(rows.length);
      expect(await reader.count([everything])).toEqual([{ rows: 25_000, exact: true }]);
    }
  });
  expect(Math.max(...sizes)).toBeLessThanOrEqual(10_000);
  expect(sizes.reduce((sum, size) => sum + size)).toBe(25_000);
});

test('counts keep their order across statements', async () => {
  const store = await create(numbered(0, 70));
  const queries = numbered(0, 120).map((triple) => query([], [triple]));
  const counts = await store.read((reader) => reader.count(queries));
  expect(counts.map(({ rows }) => rows)).toEqual(queries.map((_, i) => (i < 70 ? 1 : 0)));
});

test('the signal stops the running statement on the server', async () => {
  const store = await create(numbered(0, 1000));
  const atoms = [1, 2, 3, 4].map((i) => [`?s${i}`, ex('p'), `?o${i}`]);
  const endless = query(['?s1', '?s2', '?s3', '?s4'], atoms);
  const running = () =>
    sql(
      `SELECT FROM pg_stat_activity WHERE datname = current_database() AND state = 'active' AND query LIKE 'SELECT 0%'`,
    );
  const controller = new AbortController();
  const outcome = store.read((reader) => reader.count([endless]), controller.signal).catch((error) => error);
  await expect.poll(running, { timeout: 20_000 }).toHaveLength(1);
  controller.abort();
  expect(await outcome).toBe(controller.signal.reason);
  await expect.poll(running, { timeout: 20_000 }).toHaveLength(0);
  expect(await store.rows(everything)).toHaveLength(1000);
});

test('the signal ends the wait for a connection', async () => {
  const store = await create();
  const taken = await Promise.all(Array.from({ length: pool().options.max }, () => pool().connect()));
  const controller = new AbortController();
  const outcome = store.read((reader) => reader.count([everything]), controller.signal).catch((error) => error);
  controller.abort();
  expect(await outcome).toBe(controller.signal.reason);
  for (const client of taken) client.release();
});
