import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RDF_TYPE } from '../../src/rdf/vocabulary.js';
import { factorize } from '../../src/reformulation/factorize.js';
import { hostedViewSql } from '../../src/sources/hosted/view-sql.js';
import { printRows } from '../../src/sources/sql/print.js';
import { quoteName, quoteValue } from '../../src/sources/sql/quote.js';
import { graphs, patterns } from '../support/arbitraries.js';
import { oracle, sortRows } from '../support/oracle.js';
import { saturateUnder, viewSchemas } from '../support/owl.js';
import { ex, NO_SCHEMA, query, rowsOf, useHostedStores } from './hosted-stores.js';

const { create, sql, pool } = useHostedStores();
const range = (length) => Array.from({ length }, (_, index) => index);

const expectedRows = ({ rows, counts }, counted) =>
  sortRows(rows.map((row, i) => (counted ? [...row, counts[i]] : row)));
const runRows = async (text, counted) =>
  sortRows((await sql(text)).map((row) => (counted ? [...row.slice(0, -1), Number(row.at(-1))] : row)));
const workloads = fc.array(fc.tuple(patterns(5), fc.boolean()), { minLength: 4, maxLength: 4 });

test('rows, counts, column measures and standalone SQL are those of the saturated data', async () => {
  const store = await create();
  const property = fc.asyncProperty(viewSchemas, graphs, workloads, async (schema, graph, workload) => {
    expect(await store.load(graph, 'replace')).toMatchObject({ triples: graph.length });
    const { table } = oracle(saturateUnder(graph, schema));
    const views = workload.map(([pattern, counted]) => factorize(pattern, schema, counted));
    const tables = workload.map(([pattern]) => table(pattern));
    const columns = workload.flatMap(([pattern]) => pattern.head.map((variable) => ({ ...pattern, head: [variable] })));
    await store.read(async (reader) => {
      for (const [index, view] of views.entries()) {
        const expected = expectedRows(tables[index], view.counted);
        expect(sortRows(await rowsOf(reader, view))).toEqual(expected);
        expect(await runRows(hostedViewSql(store.id, view), view.counted)).toEqual(expected);
      }
      expect(await reader.count(views)).toEqual(tables.map(({ rows }) => ({ rows: rows.length, exact: true })));
      expect(await reader.measureColumns(columns.map((column) => factorize(column, schema, false)))).toEqual(
        columns.map((column) => {
          const terms = table(column).rows.flat();
          const averageBytes = expect.closeTo(Buffer.byteLength(terms.join('')) / Math.max(1, terms.length));
          return { rows: terms.length, averageBytes, exact: true };
        }),
      );
    });
  });
  await fc.assert(property, { seed: 2, numRuns: 100 });
});

test('a plain table of text with repeated rows gives the same rows', async () => {
  const layout = {
    table: quoteName('public', 'my "triples"'),
    columns: ['from', 'by way of', 'to'].map((name) => quoteName(name)),
    mayRepeatRows: true,
    encode: (term) => `${quoteValue(term)}::text`,
    decode: (value) => value,
    isNotLiteral: (value) => `NOT starts_with(${value}, '"')`,
  };
  await sql(`CREATE TABLE ${layout.table} (${layout.columns.map((name) => `${name} text`)})`);
  const property = fc.asyncProperty(viewSchemas, graphs, workloads, async (schema, graph, workload) => {
    await sql(`TRUNCATE ${layout.table}`);
    await pool().query(
      `INSERT INTO ${layout.table} SELECT * FROM unnest($1::text[], $2::text[], $3::text[])`,
      range(3).map((place) => [...graph, ...graph].map((triple) => triple[place])),
    );
    const { table } = oracle(saturateUnder(graph, schema));
    for (const [pattern, counted] of workload) {
      const text = printRows(factorize(pattern, schema, counted), layout);
      expect(await runRows(text, counted)).toEqual(expectedRows(table(pattern), counted));
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 50 });
});

test('inferred terms that the dictionary lacks join and show, whatever characters they hold', async () => {
  const [quoted, other] = [ex("O'Keeffe;--$1"), ex('Other')];
  const schema = { ...NO_SCHEMA, domain: [[ex('p'), quoted]], range: [[ex('p'), other]] };
  const store = await create([[ex('a'), ex('p'), ex('b')]]);
  const atoms = ['?x', '?y'].map((subject) => [subject, RDF_TYPE, '?class']);
  const view = query(['?x', '?y', '?class'], atoms, false, schema);
  const expected = sortRows([
    [ex('a'), ex('a'), quoted],
    [ex('b'), ex('b'), other],
  ]);
  expect(sortRows(await store.rows(view))).toEqual(expected);
  expect(await runRows(hostedViewSql(store.id, view), false)).toEqual(expected);
});

test('an empty union has no rows, and an empty pattern has one', async () => {
  const store = await create([[ex('a'), ex('p'), ex('b')]]);
  const unions = [{ variables: ['?x'], branches: [] }];
  expect(await store.rows({ head: ['?x'], unions, counted: false })).toEqual([]);
  expect(await store.rows({ head: [], unions, counted: true })).toEqual([]);
  expect(await store.rows(query([], [], true))).toEqual([[1]]);
});

test('a hierarchy of a thousand classes reads the triples once', async () => {
  const schema = { ...NO_SCHEMA, subClassOf: range(1000).map((i) => [ex(`C${i}`), ex('Top')]) };
  const store = await create(range(10).map((i) => [ex(i % 5), RDF_TYPE, ex(`C${i}`)]));
  const view = query(['?x'], [['?x', RDF_TYPE, ex('Top')]], true, schema);
  expect(hostedViewSql(store.id, view).match(/triples_/g)).toHaveLength(1);
  expect(sortRows(await store.rows(view))).toEqual(sortRows(range(5).map((i) => [ex(i), 1])));
});

test('matches are counted without being listed, and a count past 2^53 is refused', async () => {
  const star = await create(range(100).map((i) => [ex('hub'), ex('p'), ex(i)]));
  const arms = (length) => range(length).map((i) => ['?x', ex('p'), `?y${i}`]);
  expect(await star.rows(query(['?x'], arms(7), true))).toEqual([[ex('hub'), 1e14]]);
  for (const length of [8, 12]) {
    await expect(star.rows(query(['?x'], arms(length), true))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  }

  const clique = await create(range(100).map((i) => [ex(i % 10), ex('p'), ex(Math.floor(i / 10))]));
  const chain = range(13).map((i) => [`?x${i}`, ex('p'), `?x${i + 1}`]);
  const ends = await clique.rows(query(['?x0', '?x13'], chain, true));
  expect(ends.map((row) => row[2])).toEqual(range(100).map(() => 1e12));
});
