import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { RDF_TYPE } from '../../src/rdf/vocabulary.js';
import { factorize } from '../../src/reformulation/factorize.js';
import { saturatedHostedSource } from '../../src/sources/hosted/saturated.js';
import { graphs, patterns, schemas } from '../support/arbitraries.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { owlSchemas } from '../support/owl.js';
import { ex, query, rowsOf, useHostedStores } from './hosted-stores.js';

const { create, pool, sql } = useHostedStores();
const { signal } = new AbortController();
const ALL = { head: ['?s', '?p', '?o'], atoms: [['?s', '?p', '?o']], nonLiteral: [] };

const observe = (workload, schema) => async (reader) => {
  const views = workload.map(([pattern, counted]) => factorize(pattern, schema, counted));
  const columns = workload.flatMap(([pattern]) =>
    pattern.head.map((variable) => factorize({ ...pattern, head: [variable] }, schema, false)),
  );
  const rows = [];
  for (const view of views) rows.push(sortRows(await rowsOf(reader, view)));
  return { rows, counts: await reader.count(views), measures: await reader.measureColumns(columns) };
};

test('saturation sees what post-reformulation and the oracle see, and leaves the store as it was', async () => {
  const workloads = fc.array(fc.tuple(patterns(4), fc.boolean()), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(schemas, graphs, workloads, async (schema, graph, generated) => {
    const store = await create(graph);
    const workload = [[ALL, true], ...generated];
    const seen = await saturatedHostedSource(pool(), store.id, schema).read(observe(workload, EMPTY_SCHEMA), signal);
    expect(seen).toEqual(await store.read(observe(workload, schema)));
    const { table } = oracle(saturate(graph, schema));
    for (const [index, [pattern, counted]] of workload.entries()) {
      const { rows, counts } = table(pattern);
      expect(seen.rows[index]).toEqual(sortRows(counted ? rows.map((row, i) => [...row, counts[i]]) : rows));
    }
    expect(sortRows(await store.rows(query(ALL.head, ALL.atoms)))).toEqual(sortRows(graph));
  });
  await fc.assert(property, { seed: 6, numRuns: 40 });
  expect(await sql("SELECT FROM pg_class WHERE relname = 'saturated'")).toEqual([]);
});

test('under OWL it sees what post-reformulation sees', async () => {
  const property = fc.asyncProperty(owlSchemas, graphs, patterns(2), async (schema, graph, pattern) => {
    const store = await create(graph.filter(([, , object]) => object !== '"one"'));
    const workload = [
      [ALL, true],
      [pattern, true],
    ];
    const seen = await saturatedHostedSource(pool(), store.id, schema).read(observe(workload, EMPTY_SCHEMA), signal);
    expect(seen).toEqual(await store.read(observe(workload, schema)));
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.RUNS ?? 25) });
});

test("a blank node of the schema is not the data's blank node of the same label", async () => {
  const triples = [
    [ex('a'), RDF_TYPE, '_:x'],
    [ex('b'), RDF_TYPE, ex('B')],
  ];
  const subClassOf = [
    [ex('B'), '_:x'],
    ['_:x', ex('C')],
  ];
  const source = saturatedHostedSource(pool(), (await create(triples)).id, { ...EMPTY_SCHEMA, subClassOf });
  const rows = await source.read((reader) => rowsOf(reader, query(ALL.head, ALL.atoms)), signal);
  expect(sortRows(rows)).toEqual(sortRows([...triples, [ex('b'), RDF_TYPE, ex('C')]]));
});
