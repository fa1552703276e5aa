import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { gatherStatistics } from '../../src/cost/statistics.js';
import { parseQuery } from '../../src/query/parse.js';
import { readSchemaDocument, schemaFrom } from '../../src/rdf/read-schema.js';
import { RDF_TYPE, XSD } from '../../src/rdf/vocabulary.js';
import { factorize } from '../../src/reformulation/factorize.js';
import { numberIn, readSolutions } from '../../src/sources/endpoint/results.js';
import { checkEndpoint } from '../../src/sources/endpoint/source.js';
import { ViewQuery } from '../../src/sources/endpoint/view-query.js';
import { printView } from '../../src/sources/sparql/print.js';
import { printReformulation } from '../../src/sources/sparql/query-printer.js';
import {
  expectedRows,
  expectTables,
  facts,
  never,
  numbered,
  pairs,
  read,
  readCounts,
  readViews,
} from '../sources/endpoint-reading.js';
import { ex, query, useHostedStores } from '../sources/hosted-stores.js';
import { graphs, patterns, schemas } from '../support/arbitraries.js';
import { corpusFile } from '../support/corpus.js';
import { oracle, saturate, sortRows, toNTriples } from '../support/oracle.js';
import { oracleOnFiles, triplesIn } from '../support/reference-answers.js';
import { startVirtuoso } from '../support/virtuoso.js';

let virtuoso: Awaited<ReturnType<typeof startVirtuoso>>;
beforeAll(async () => {
  virtuoso = await startVirtuoso();
});
afterAll(() => virtuoso?.stop());

const on = (...graphs) => ({ endpoint: virtuoso.endpoint, graphs });

/** As a user would run it: one plain request. */
async function execute(sparql, { endpoint, graphs }, variables) {
  const body = new URLSearchParams([['query', sparql], ...graphs.map((graph) => ['default-graph-uri', graph])]);
  const response = await fetch(endpoint, {
    method: 'POST',
    headers: { accept: 'application/sparql-results+json' },
    body,
  });
  if (!response.ok) throw new Error(await response.text());
  return (await readSolutions(response.body)).map((solution) => variables.map((name) => solution[name]));
}

async function executeView(view, settings) {
  const rows = await execute(printView(view), settings, [...view.head, ...(view.counted ? ['?count1'] : [])]);
  return view.counted ? rows.map((row) => [...row.slice(0, -1), numberIn(row.at(-1))]) : rows;
}

describe('LUBM(1)', () => {
  const stores = useHostedStores();
  const ub = (name) => `<http://swat.cse.lehigh.edu/onto/univ-bench.owl#${name}>`;
  const view = (head, ...atoms) => ({ head, atoms, nonLiteral: [] });
  let [data, schema, queries, reference] = [];

  beforeAll(async () => {
    const file = (...names) => join(corpusFile('lubm'), ...names);
    data = file('lubm1.nt.gz');
    await virtuoso.loadFile(data, 'urn:lubm');
    ({ schema } = schemaFrom(await readSchemaDocument({ content: readFileSync(file('univ-bench.owl'), 'utf8') }, 0)));
    const texts = readdirSync(file('queries')).map((name) => readFileSync(file('queries', name), 'utf8'));
    queries = texts.map((sparql) => ({ sparql, ...parseQuery(sparql) }));
    reference = oracleOnFiles(data, file('univ-bench.owl'));
  });

  const workload = () => queries.map(({ patterns: [{ head, atoms }] }) => view(head, ...atoms));

  test('the statistics equal those of the hosted source', async () => {
    const gather = (reader) => gatherStatistics(workload(), schema, reader);
    const hosted = await (await stores.create(triplesIn(data))).read(gather);
    await read(on('urn:lubm'), async (reader) => {
      const { atoms, columns } = await gather(reader);
      expect(atoms).toEqual(hosted.atoms);
      expect(columns).toEqual(hosted.columns.map((c) => ({ ...c, averageBytes: expect.closeTo(c.averageBytes, 3) })));
      expect(reader.report().requests).toBeLessThan(atoms.length / 4);
    });
  });

  test('the 14 reformulations give the answers on the saturated data', async () => {
    expect(queries).toHaveLength(14);
    for (const parsed of queries) {
      const rows = await execute(printReformulation(parsed, schema), on('urn:lubm'), parsed.variables);
      expect(sortRows(rows), parsed.sparql).toEqual(sortRows(reference.select(parsed.sparql, parsed.variables)));
    }
  });

  test.each([false, true])('views give their rows, paged and as printed (counted: %s)', async (counted) => {
    const definitions = [
      ...workload(),
      view(['?x'], ['?x', RDF_TYPE, ub('Person')]),
      view(['?x', '?class'], ['?x', RDF_TYPE, '?class']),
      view(['?p'], ['?s', '?p', '?o']),
      view(['?class', '?unit'], ['?x', RDF_TYPE, '?class'], ['?x', ub('headOf'), '?unit']),
      view(['?x', '?p'], ['?x', '?p', '<http://www.Department0.University0.edu>']),
      view([], ['?x', RDF_TYPE, ub('Faculty')]),
      view([], ['?x', RDF_TYPE, ub('Dean')]),
    ];
    const views = definitions.map((definition) => factorize(definition, schema, counted));
    const { tables } = await readViews(on('urn:lubm'), views);
    expect(tables.some(({ length }) => length > 20_000)).toBe(true);
    for (const [at, definition] of definitions.entries()) {
      const [expected, sparql] = [sortRows(expectedRows(reference, definition, counted)), printView(views[at])];
      expect(sortRows(tables[at]), sparql).toEqual(expected);
      if (expected.length <= 10_000)
        expect(sortRows(await executeView(views[at], on('urn:lubm'))), sparql).toEqual(expected);
    }
  });
});

test('random views over overlapping graphs give the rows of the saturated data, paged and as printed', async () => {
  // Virtuoso plans from samples of all that it holds. Beside other data, it may misjoin a view in every form.
  const server = await startVirtuoso();
  onTestFinished(() => server.stop());
  const workloads = fc.array(fc.tuple(patterns(3), fc.boolean()), { minLength: 10, maxLength: 10 });
  const cases = fc.sample(fc.tuple(schemas, graphs, workloads), { seed: 1, numRuns: 20 });
  for (const [at, [schema, triples, workload]] of cases.entries()) {
    const settings = { endpoint: server.endpoint, graphs: [`urn:all${at}`, `urn:some${at}`] };
    await server.loadText(toNTriples(triples), settings.graphs[0]);
    await server.loadText(
      toNTriples(triples.slice(9).filter((triple) => !triple.includes('_:data'))),
      settings.graphs[1],
    );
    const reference = oracle(saturate(triples, schema));
    const expected = workload.map(([pattern, counted]) => expectedRows(reference, pattern, counted));
    const views = workload.map(([pattern, counted]) => factorize(pattern, schema, counted));
    expectTables((await readViews(settings, views)).tables, expected);
    // Virtuoso misjoins a few subqueries in any form, which only the adapter's cross-check catches.
    for (const [index, view] of views.entries()) {
      if (!new ViewQuery(view).joinsSubquery) expectTables([await executeView(view, settings)], [expected[index]]);
    }
  }
});

test('blank nodes past the cap are refused, and read once they are declared stable', async () => {
  await virtuoso.loadText(toNTriples(facts(12_000).map(([, p, o], at) => [`_:n${at}`, p, o])), 'urn:blank');
  await expect(readViews(on('urn:blank'), [pairs()])).rejects.toThrow(/12000 rows with blank nodes/);
  const { tables } = await readViews({ ...on('urn:blank'), stableBlankNodes: true }, [pairs()]);
  expect(new Set(tables[0].map(([node]) => node)).size).toBe(12_000);
});

test('doubles that are rounded alike across pages are merged', async () => {
  const triples = numbered(12_000, (at) => [ex(`s${at}`), ex('p'), `${1 + at / 1e10}e0`]);
  await virtuoso.loadText(toNTriples(triples), 'urn:doubles');
  const { tables } = await readViews(on('urn:doubles'), [query(['?o'], [['?s', ex('p'), '?o']], true)]);
  expect(tables).toEqual([[[`"1.0"^^<${XSD}double>`, 12_000]]]);
});

test('a string matches with or without xsd:string, and a respelt literal is named', async () => {
  const objects = [`"a"^^<${XSD}string>`, '"a"', `"7"^^<${XSD}int>`, '"é😀"@en-GB'];
  await virtuoso.loadText(toNTriples(objects.map((object, at) => [ex(`s${at}`), ex('p'), object])), 'urn:terms');
  const selections = ['"a"', `"7"^^<${XSD}integer>`, '"é😀"@en-gb'].map((o) => query(['?s'], [['?s', ex('p'), o]]));
  const { counts, warnings } = await readCounts(on('urn:terms'), selections);
  expect(counts.map(({ rows }) => rows)).toEqual([2, 1, 1]);
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/returns it as .*#int>/),
    expect.stringMatching(/Virtuoso/),
  ]);
});

test('registration tells a wrong graph or path, and warns of the system triples', async () => {
  await virtuoso.loadText(toNTriples(facts(1)), 'urn:one');
  expect(await checkEndpoint(on('urn:one'), never)).toMatchObject([{ code: 'RESPELT_TERMS' }]);
  expect(await checkEndpoint(on(), never)).toMatchObject([{ code: 'SYSTEM_TRIPLES' }, { code: 'RESPELT_TERMS' }]);
  await expect(checkEndpoint(on('urn:typo'), never)).rejects.toThrow('<urn:typo>');
  await expect(checkEndpoint({ endpoint: new URL('/query', virtuoso.endpoint).href }, never)).rejects.toThrow('404');
});
