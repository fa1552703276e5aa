import fc from 'fast-check';
import { expect, test } from 'vitest';
import { factorize } from '../../src/reformulation/factorize.js';
import { inTransaction } from '../../src/service/database/pool.js';
import { viewChanges } from '../../src/sources/delta/view-delta.js';
import { endpointSource } from '../../src/sources/endpoint/source.js';
import { editTriples } from '../../src/sources/hosted/edit.js';
import { loadTriples } from '../../src/sources/hosted/load.js';
import { hostedLookUps, LOOK_UP_SETTINGS } from '../../src/sources/hosted/look-up.js';
import { saturatedHostedSource } from '../../src/sources/hosted/saturated.js';
import { storeTables } from '../../src/sources/hosted/store.js';
import { hostedViewSql } from '../../src/sources/hosted/view-sql.js';
import { checkPostgres, postgresSource } from '../../src/sources/postgres/source.js';
import { postgresViewSql } from '../../src/sources/postgres/view-sql.js';
import { inReadTransaction } from '../../src/sources/sql/transaction.js';
import { patterns, schemas } from '../support/arbitraries.js';
import {
  applyWrite,
  asSeen,
  chosen,
  datasetOracle,
  datasets,
  GRAPH_NAMES,
  inGraphs,
  saturateGraphs,
  toTriG,
  writes,
} from '../support/datasets.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { sortRows } from '../support/oracle.js';
import { ex, NO_SCHEMA, query, rowsOf, useHostedStores } from './hosted-stores.js';
import { useUserTables } from './user-tables.js';

const stores = useHostedStores();
const tables = useUserTables();
const { signal } = new AbortController();
const COLUMNS = { subject: 's', predicate: 'p', object: 'o', graph: 'g' };

const defaultGraphs = fc.constantFrom('UNION', 'STRICT');
const viewLists = fc.array(fc.tuple(inGraphs(patterns(3)), fc.boolean()), { minLength: 5, maxLength: 5 });
const factored = (views, schema) => views.map(([pattern, counted]) => factorize(pattern, schema, counted));

/** For each view its rows, each followed by its count if it has one. */
function expectedRows(views, triples, schema) {
  const { table } = datasetOracle(saturateGraphs(triples, schema));
  return views.map(([pattern, counted]) => {
    const { rows, counts } = table(pattern);
    return sortRows(counted ? rows.map((row, at) => [...row, counts[at]]) : rows);
  });
}

async function eachOf(queries, read) {
  const all = [];
  for (const view of queries) all.push(sortRows(await read(view)));
  return all;
}
const rowsFrom = (source, queries) => source.read((reader) => eachOf(queries, (view) => rowsOf(reader, view)), signal);
const withNumbers = (view, rows) => rows.map((row) => (view.counted ? row.with(-1, Number(row.at(-1))) : row));
const load = ({ id }, triples, mode, options) =>
  inTransaction(stores.pool(), (client) => loadTriples(client, id, ReadableStream.from([triples]), mode, options));

test('a hosted store, its saturated copy, a table and their standalone SQL give the rows of the saturated graphs', async () => {
  const table = { ...(await tables.create([], 's text, p text, o text, g text')), columns: COLUMNS };
  let rows = 0;
  const property = fc.asyncProperty(
    schemas,
    datasets,
    defaultGraphs,
    viewLists,
    async (schema, stated, defaultGraph, views) => {
      const [expected, queries] = [expectedRows(views, asSeen(stated, defaultGraph), schema), factored(views, schema)];
      const store = await stores.create();
      await load(store, stated, 'add', { defaultGraph });
      expect(await rowsFrom(store, queries)).toEqual(expected);
      expect(
        await eachOf(queries, async (view) => withNumbers(view, await stores.sql(hostedViewSql(store.id, view)))),
      ).toEqual(expected);
      expect(
        await rowsFrom(saturatedHostedSource(stores.pool(), store.id, schema), factored(views, NO_SCHEMA)),
      ).toEqual(expected);

      const settings = { ...table, defaultGraph };
      await tables.fill(table.table, [...stated, ...stated.slice(0, 5)]);
      expect(await rowsFrom(postgresSource(settings), queries)).toEqual(expected);
      expect(
        await eachOf(queries, async (view) => withNumbers(view, await tables.sql(postgresViewSql(settings, view)))),
      ).toEqual(expected);
      rows += expected.flat().length;
    },
  );
  await fc.assert(property, { seed: 14, numRuns: 30, endOnFailure: true });
  expect(rows).toBeGreaterThan(200);
});

test("an endpoint's graphs are its own, within those that the source is limited to", async () => {
  const server = await mockEndpoint();
  let rows = 0;
  const limits = fc.subarray(GRAPH_NAMES);
  const property = fc.asyncProperty(schemas, datasets, limits, viewLists, async (schema, drawn, graphs, views) => {
    const stated = drawn.filter((triple) => !triple.includes('_:data'));
    server.load(toTriG(stated));
    const expected = expectedRows(views, chosen(stated, { from: graphs, named: graphs }), schema);
    const source = endpointSource({ endpoint: server.endpoint, graphs: graphs.map((graph) => graph.slice(1, -1)) });
    expect(await rowsFrom(source, factored(views, schema))).toEqual(expected);
    rows += expected.flat().length;
  });
  await fc.assert(property, { seed: 14, numRuns: 30, endOnFailure: true });
  expect(rows).toBeGreaterThan(100);
});

test('each kind of write leaves the right graphs, and its change leads views from their rows before to those after', async () => {
  const whole = [
    [{ head: ['?s', '?p', '?o'], atoms: [['?s', '?p', '?o']], nonLiteral: [] }, false],
    [{ head: ['?s', '?p', '?o', '?g'], atoms: [['?s', '?p', '?o', '?g']], nonLiteral: [] }, false],
  ];
  const names = [{ head: ['?g'], atoms: [['?s', '?p', '?o', '?g']], nonLiteral: [] }, false];
  const seen = { gained: 0, lost: 0 };
  const rounds = fc.array(writes, { minLength: 5, maxLength: 5 });
  const property = fc.asyncProperty(
    schemas,
    datasets,
    defaultGraphs,
    viewLists,
    rounds,
    async (schema, start, defaultGraph, drawn, steps) => {
      const views = [names, ...drawn];
      const countsAt = (stated) =>
        expectedRows(views, asSeen(stated, defaultGraph), schema).map(
          (rows, at) =>
            new Map(
              rows
                .map((text) => JSON.parse(text))
                .map((row) => (views[at][1] ? [row.slice(0, -1).join(' '), row.at(-1)] : [row.join(' '), 1])),
            ),
        );
      const store = await stores.create();
      await load(store, start, 'replace', { defaultGraph });
      const held = countsAt(start);
      let stated = start;
      for (const step of steps) {
        const write = applyWrite(stated, step, defaultGraph);
        stated = write.stated;
        const change =
          step.how === 'edit'
            ? await inTransaction(stores.pool(), (client) => editTriples(client, store.id, write, defaultGraph))
            : (await load(store, write.insert, step.how, { graph: step.graph, defaultGraph })).change;
        expect((await rowsFrom(store, factored(whole, NO_SCHEMA))).flat().sort()).toEqual(
          sortRows(asSeen(stated, defaultGraph)),
        );
        const work = (run) => viewChanges(factored(views, schema), change, hostedLookUps(run, store.id));
        for (const { view, rows, deltas } of await inReadTransaction(stores.pool(), work, signal, LOOK_UP_SETTINGS)) {
          for (const [at, row] of rows.entries()) {
            const count = (held[view].get(row.join(' ')) ?? 0) + deltas[at];
            if (count === 0) held[view].delete(row.join(' '));
            else held[view].set(row.join(' '), count);
            seen[deltas[at] > 0 ? 'gained' : 'lost']++;
          }
        }
        expect(held).toEqual(countsAt(stated));
      }
    },
  );
  await fc.assert(property, { seed: 14, numRuns: 20, endOnFailure: true });
  expect(Math.min(seen.gained, seen.lost)).toBeGreaterThan(100);
});

test('a store without named graphs takes no more room than three columns of integers', async () => {
  const store = await stores.create(Array.from({ length: 5_000 }, (_, at) => [ex(at), ex('p'), ex(at % 7)]));
  const { triples, quads } = storeTables(store.id);
  await stores.sql(`CREATE TABLE bare AS SELECT s, p, o FROM ${triples}`);
  const pagesOf = (table) => `(SELECT max(ctid)::text FROM ${table})`;
  const [[own, bare, named]] = await stores.sql(
    `SELECT ${pagesOf(triples)}, ${pagesOf('bare')}, pg_total_relation_size('${quads}')`,
  );
  expect([own, named]).toEqual([bare, '0']);
});

test('a table without a fourth column has no named graph, and one with a literal there is refused', async () => {
  const [a, p] = [ex('a'), ex('p')];
  const names = query(['?g'], [['?s', '?p', '?o', '?g']]);
  expect(await rowsFrom(postgresSource(await tables.create([[a, p, a]])), [names])).toEqual([[]]);
  const table = await tables.create([[a, p, a, '"g"']], 's text, p text, o text, g text');
  await expect(checkPostgres({ ...table, columns: COLUMNS }, signal)).rejects.toThrow(
    'whose graph cannot be read. A literal cannot be a graph.',
  );
  await expect(checkPostgres({ ...table, columns: { ...COLUMNS, graph: 's' } }, signal)).rejects.toThrow(
    'need four different columns',
  );
});
