import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTerm } from '../../src/rdf/term.js';
import { XSD } from '../../src/rdf/vocabulary.js';
import { factorize } from '../../src/reformulation/factorize.js';
import { checkPostgres, postgresSource } from '../../src/sources/postgres/source.js';
import { canonical, isCanonical, isReadable } from '../../src/sources/postgres/spelling.js';
import { postgresViewSql } from '../../src/sources/postgres/view-sql.js';
import { graphs, patterns } from '../support/arbitraries.js';
import { oracle, sortRows } from '../support/oracle.js';
import { saturateUnder, viewSchemas } from '../support/owl.js';
import { ex, query, rowsOf } from './hosted-stores.js';
import { useUserTables } from './user-tables.js';

const { create, fill, sql, role, pool } = useUserTables();
const { signal } = new AbortController();
const [a, b, p] = ['a', 'b', 'p'].map(ex);
const everything = query(['?s', '?p', '?o'], [['?s', '?p', '?o']]);
const read = (settings, view = everything) => postgresSource(settings).read((reader) => rowsOf(reader, view), signal);
const runView = async (settings, view) =>
  (await sql(postgresViewSql(settings, view))).map((row) => (view.counted ? row.with(-1, Number(row.at(-1))) : row));

const respell = (term) =>
  term.replace('example', '\\u00e9xample').replace('"one"', `"one"^^<${XSD}string>`).replace('@en', '@EN');

test('rows, counts and standalone SQL are those of the saturated data, whatever is repeated or respelled', async () => {
  const settings = await create();
  const accented = (value) => JSON.parse(JSON.stringify(value).replaceAll('example', 'éxample'));
  const workloads = fc.array(fc.tuple(patterns(4), fc.boolean()), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(viewSchemas, graphs, workloads, fc.boolean(), async (...generated) => {
    const [schema, graph, workload, isRespelled] = accented(generated);
    const others = isRespelled ? generated[1].map((triple) => triple.map(respell)) : graph;
    await fill(settings.table, [...graph.filter((_, i) => i % 2), ...others]);
    const { table } = oracle(saturateUnder(graph, schema));
    await postgresSource(settings).read(async (reader) => {
      const views = workload.map(([pattern, counted]) => factorize(pattern, schema, counted));
      const tables = workload.map(([pattern]) => table(pattern));
      for (const [index, { rows, counts }] of tables.entries()) {
        const expected = sortRows(views[index].counted ? rows.map((row, i) => [...row, counts[i]]) : rows);
        expect(sortRows(await rowsOf(reader, views[index]))).toEqual(expected);
        expect(sortRows(await runView(settings, views[index]))).toEqual(expected);
      }
      expect(await reader.count(views)).toEqual(tables.map(({ rows }) => ({ rows: rows.length, exact: true })));
    }, signal);
  });
  await fc.assert(property, { seed: 4, numRuns: 30 });
});

test('SQL reads a value as parseTerm does, or not at all', async () => {
  const pieces = [
    'a',
    'É',
    '😀',
    '\t',
    ' ',
    '"',
    '@',
    '\\',
    'u00e9',
    '\\\\',
    '\\"',
    '\\n',
    "\\'",
    '\\u00E9',
    '\\u00e9',
  ];
  pieces.push('\\u0041', '\\u0007', '\\u000b', '\\u0009', '\\U0001F600', '\\U000000e9', '\\uD83D', '\\uDE00', '.', '-');
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 3 }).map((parts) => parts.join(''));
  const ends = fc.constantFrom('', '@en', '@en-GB', '@', `^^<${XSD}string>`, `^^<${XSD}int>`, '^^<x:\\u00e9>', '^^<x>');
  const literals = fc.tuple(text, ends).map(([value, end]) => `"${value}"${end}`);
  const others = text.chain((value) => fc.constantFrom(`<x:${value}>`, `_:${value}`, value));
  const values = fc.sample(fc.oneof(literals, others), { seed: 5, numRuns: 20_000 });
  const value = 'value COLLATE "C"';
  const rows = await sql(
    `SELECT value, ${isCanonical(value, 2)}, CASE WHEN ${isReadable(value, 2)} THEN ${canonical(value, 2)} END
     FROM unnest($1::text[]) AS value`,
    [[...new Set(values)]],
  );
  const parsed = (spelling) => {
    try {
      return parseTerm(spelling);
    } catch {
      return null;
    }
  };
  expect(rows.filter(([spelling, same]) => same !== (parsed(spelling) === spelling))).toEqual([]);
  expect(rows.filter(([spelling, same, term]) => (same || term !== null) && term !== parsed(spelling))).toEqual([]);
  expect(rows.filter(([, same, term]) => !same && term !== null).length).toBeGreaterThan(500);
});

test('spellings of one term select, join and measure as one', async () => {
  const settings = await create([
    [a, p, '"é"'],
    [a, p, `"\\u00E9"^^<${XSD}string>`],
    [b, p, '"\\U000000e9"'],
  ]);
  expect(sortRows(await read(settings, query(['?s'], [['?s', p, '"é"']])))).toEqual(sortRows([[a], [b]]));
  const pairs = query(
    [],
    [a, b].map((subject) => [subject, p, '?o']),
    true,
  );
  expect(await read(settings, pairs)).toEqual([[1]]);
  const measure = (reader) => reader.measureColumns([query(['?o'], [['?s', p, '?o']])]);
  expect(await postgresSource(settings).read(measure, signal)).toEqual([{ rows: 1, averageBytes: 4, exact: true }]);
});

test.each([
  [[b, p, null], /\('<http:\/\/example.org\/b>', '<http:\/\/example.org\/p>', NULL\), whose object.*It is NULL/],
  [[b, null, a], /whose predicate.*It is NULL/],
  [[b, 'http://example.org/p', a], /'http:\/\/example.org\/p' is not a term/],
  [[b, p, '"\\uD83D"'], /half of a surrogate pair/],
  [['"text"', p, a], /A literal cannot be a subject/],
  [[b, '_:p', a], /A predicate must be an IRI/],
  [[b, p, '"\\u0041"'], /Write '"A"'/],
  [[`${b} `, p, a], /surrounding space/],
])('the row %j is refused, also by a view that it would slip past', async (row, message) => {
  const settings = await create([[a, p, '"A"'], row]);
  const view = query(['?s'], [['?s', p, '"A"']]);
  const refusal = { name: 'InputError', message: expect.stringMatching(message) };
  await expect(read(settings, view)).rejects.toMatchObject(refusal);
  await expect(checkPostgres(settings, signal)).rejects.toMatchObject(refusal);
  await expect(runView(settings, view)).rejects.toThrow(/This row cannot be read as a triple: \(.*example.org/);
});

test('names and values stay text', async () => {
  await sql(`CREATE SCHEMA "My.Data"; GRANT USAGE ON SCHEMA "My.Data" TO ${role}`);
  const value = `"'; DROP TABLE x; -- $1 \\\\"`;
  const definition = '"Sub ject" varchar, "select" text, "o""; --" varchar(99)';
  const { url, table } = await create([[a, p, value]], definition, '"My.Data"."tri""ples; --"');
  const settings = { url, table, columns: { subject: '"Sub ject"', predicate: 'SELECT', object: '"o""; --"' } };
  const view = query(['?s'], [['?s', p, value]]);
  expect(await checkPostgres(settings, signal)).toEqual([]);
  expect(await read(settings, view)).toEqual([[a]]);
  expect(await runView(settings, view)).toEqual([[a]]);
});

test('terms that a collation takes for equal stay apart', async () => {
  await sql("CREATE COLLATION no_case (provider = icu, locale = '@colStrength=secondary', deterministic = false)");
  const rows = ['"a"', '"A"'].map((object) => [a, p, object]);
  const settings = await create(rows, 's text COLLATE "POSIX", p text, o text COLLATE no_case');
  expect(sortRows(await read(settings))).toEqual(sortRows(rows));
  expect(await read(settings, query(['?s'], [['?s', p, '?s']]))).toEqual([]);
});

test('a read sees one snapshot, and waits for a reload that is under way', async () => {
  const settings = await create([[a, p, a]]);
  const writer = await pool().connect();
  await writer.query(
    `BEGIN; TRUNCATE ${settings.table}; INSERT INTO ${settings.table} VALUES ('${a}', '${p}', '${b}')`,
  );
  const reading = postgresSource(settings).read(async (reader) => {
    await fill(settings.table, [[b, p, b]]);
    return rowsOf(reader, everything);
  }, signal);
  await expect
    .poll(() => sql(`SELECT FROM pg_locks WHERE relation = '${settings.table}'::regclass AND NOT granted`))
    .toHaveLength(1);
  await writer.query('COMMIT');
  writer.release();
  expect(await reading).toEqual([[a, p, b]]);
});

test('a slow statement ends at the time-out or the signal, and a view that writes is refused', async () => {
  const { url, table } = await create([[a, p, b]]);
  await sql(`
    CREATE VIEW slow AS SELECT t.* FROM ${table} AS t, pg_sleep(60);
    CREATE SEQUENCE visits;
    CREATE VIEW writing AS SELECT * FROM ${table} WHERE nextval('visits') > 0;
    GRANT ALL ON slow, writing, visits TO ${role}`);
  await expect(read({ url, table: 'writing' })).rejects.toThrow(/read-only transaction/);
  await expect(read({ url, table: 'slow', timeoutSeconds: 0.3 })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });

  const sleepers = () => sql("SELECT FROM pg_stat_activity WHERE usename = $1 AND wait_event = 'PgSleep'", [role]);
  const controller = new AbortController();
  const outcome = postgresSource({ url, table: 'slow' })
    .read(async () => 'read', controller.signal)
    .catch((error) => error);
  await expect.poll(sleepers, { timeout: 10_000 }).toHaveLength(1);
  controller.abort('stop');
  expect(await outcome).toBe('stop');
  await expect.poll(sleepers).toHaveLength(0);
});

test("the caller's own error passes as it is", async () => {
  const error = new Error('mine');
  await expect(postgresSource(await create()).read(() => Promise.reject(error), signal)).rejects.toBe(error);
});
