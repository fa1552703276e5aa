import fc from 'fast-check';
import { expect, test } from 'vitest';
import { factorize } from '../../src/reformulation/factorize.js';
import { graphs, patterns } from '../support/arbitraries.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { oracle, sortRows, toNTriples } from '../support/oracle.js';
import { saturateUnder, viewSchemas } from '../support/owl.js';
import { expectedRows, expectTables, facts, numbered, pairs, read, readCounts, readViews } from './endpoint-reading.js';
import { ex, NO_SCHEMA, query } from './hosted-stores.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const expectFacts = (rows, triples) => expect(sortRows(rows)).toEqual(sortRows(triples.map(([s, , o]) => [s, o])));
const isSorted = ({ query }) => query.includes('ORDER BY');

test.each([
  ['fresh labels', {}],
  ['a cap of 4 rows', { cap: 4, keepsLabels: true }],
])('counts and rows equal those of the saturated data, with %s and overlapping graphs', async (_, behaviour) => {
  const { endpoint, load } = await mockEndpoint('', behaviour);
  const settings = { endpoint, graphs: ['urn:one', 'urn:two'], stableBlankNodes: behaviour.keepsLabels };
  const workloads = fc.array(fc.tuple(patterns(3), fc.boolean()), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(viewSchemas, graphs, workloads, async (schema, triples, workload) => {
    load(`<urn:one> { ${toNTriples(triples.slice(0, 20))} } <urn:two> { ${toNTriples(triples.slice(5))} }`);
    const reference = oracle(saturateUnder(triples, schema));
    const expected = workload.map(([pattern, counted]) => expectedRows(reference, pattern, counted));
    fc.pre(expected.flat().length < 100);
    const views = workload.map(([pattern, counted]) => factorize(pattern, schema, counted));
    expectTables((await readViews(settings, views)).tables, expected);
    expect((await readCounts(settings, views)).counts).toEqual(
      expected.map(({ length }) => ({ rows: length, exact: true })),
    );
  });
  await fc.assert(property, { seed: 4, numRuns: 50 });
});

test('a triple in two of the chosen graphs counts once, and other graphs are not read', async () => {
  const triple = toNTriples(facts(1));
  const { endpoint } = await mockEndpoint(
    `<urn:a> { ${triple} } <urn:b> { ${triple} } <urn:c> { ${toNTriples(facts(3))} }`,
  );
  const atoms = [['?s', ex('p'), '?o']];
  const views = [
    query(['?s'], atoms, true),
    query([], atoms, true),
    query([], atoms),
    query([], [['?s', ex('q'), '?o']], true),
  ];
  const { tables } = await readViews({ endpoint, graphs: ['urn:a', 'urn:b'] }, views);
  expect(tables).toEqual([[[ex('s0'), 1]], [[1]], [[]], []]);
});

test('a silent cap of 100 gives all 250 rows', async () => {
  const { endpoint, requests } = await mockEndpoint(toNTriples(facts(250)), { cap: 100 });
  const { tables, ...report } = await readViews({ endpoint }, [pairs()]);
  expectFacts(tables[0], facts(250));
  expect(report).toEqual({ requests: requests.length, warnings: [] });
});

test('a server that refuses a sorted OFFSET + LIMIT above 100 is paged another way', async () => {
  const end = ({ query }) => [...query.matchAll(/(?:LIMIT|OFFSET) (\d+)/g)].reduce((sum, [, n]) => sum + Number(n), 0);
  const intercept = (exchange) => isSorted(exchange) && end(exchange) > 100 && exchange.reply(500, 'SR353');
  const { endpoint } = await mockEndpoint(toNTriples(facts(250)), { cap: 100, intercept });
  expectFacts((await readViews({ endpoint }, [pairs()])).tables[0], facts(250));
});

test('an order that differs between pages loses no row', async () => {
  const intercept = ({ query, reply, results }) =>
    query.includes('OFFSET 100') && reply(200, results(query.replace(/ORDER BY (\S+)/, 'ORDER BY DESC($1)')));
  const { endpoint } = await mockEndpoint(toNTriples(facts(250)), { cap: 100, intercept });
  expectFacts((await readViews({ endpoint }, [pairs()])).tables[0], facts(250));
});

test('rows that no paging brings out are an error, and none of the view is handed on', async () => {
  const intercept = ({ query, reply, results }) =>
    !query.includes('COUNT') && reply(200, results(query.replace('FILTER (', 'FILTER (?v1 != "7" && ')));
  const { endpoint } = await mockEndpoint(toNTriples(facts(250)), { cap: 100, intercept });
  const first = read({ endpoint }, (reader) => reader.rows([pairs()]).next());
  await expect(first).rejects.toThrow(/counts 250 rows in a view but gave 249/);
});

test('a view that changes between pages is read again, but not for ever', async () => {
  let [size, changes] = [250, 1];
  const intercept = ({ query }) =>
    void (query.includes('OFFSET 100') && changes-- > 0 && load(toNTriples(facts(++size))));
  const { endpoint, load } = await mockEndpoint(toNTriples(facts(size)), { cap: 100, intercept });
  expectFacts((await readViews({ endpoint }, [pairs()])).tables[0], facts(251));
  changes = Number.POSITIVE_INFINITY;
  await expect(readViews({ endpoint }, [pairs()])).rejects.toThrow(/changed a view's rows/);
});

test('a view whose count is partial is not read', async () => {
  const intercept = ({ query, reply, results }) =>
    query.includes('COUNT') && reply(200, results(), { 'x-sql-state': 'S1TAT' });
  const { endpoint } = await mockEndpoint(toNTriples(facts(5)), { intercept });
  await expect(readViews({ endpoint }, [pairs()])).rejects.toThrow(/S1TAT.*completeness/);
});

test('on Virtuoso a join of unions is read in a form that another confirms, or refused', async () => {
  const schema = { ...NO_SCHEMA, subPropertyOf: [[ex('r'), ex('p')]] };
  const view = query(
    ['?s', '?o'],
    [
      ['?s', ex('p'), '?o'],
      ['?s', ex('q'), '?o'],
    ],
    false,
    schema,
  );
  let misjoin = (query) => query.replace(/GROUP BY [^}]*/g, '$& LIMIT 1');
  const intercept = ({ query, reply, results }) => reply(200, results(misjoin(query)), { server: 'Virtuoso/07' });
  const { endpoint } = await mockEndpoint(toNTriples([...facts(5, 'r'), ...facts(5, 'q')]), { intercept });
  expectFacts((await readViews({ endpoint }, [view])).tables[0], facts(5));
  misjoin = (query) => query.replace(/GROUP BY [^}]*/g, '$& LIMIT 1').replace(/ORDER BY [^}]*/g, '$& LIMIT 2');
  await expect(readViews({ endpoint }, [view])).rejects.toThrow(/different sizes/);
});

const linked = (count) =>
  numbered(count, (at) => [
    [ex(`s${at}`), ex('p'), `_:n${at}`],
    [`_:n${at}`, ex('q'), `"${at}"`],
  ]).flat();

function expectJoined([left, right], count) {
  const values = new Map(right);
  const joined = left.filter(([, node]) => node.startsWith('_:')).map(([subject, node]) => [subject, values.get(node)]);
  expectFacts(joined, facts(count));
}

test('views meet on blank nodes that are numbered afresh in every response, while other rows are paged', async () => {
  const { endpoint } = await mockEndpoint(toNTriples([...linked(200), ...facts(600)]), { cap: 500 });
  const { tables } = await readViews({ endpoint }, [pairs('p'), pairs('q')]);
  expectJoined(tables, 200);
  expect(tables[0]).toHaveLength(800);
});

test('blank nodes that need several responses are refused, unless they are stable or stay inside a view', async () => {
  const { endpoint } = await mockEndpoint(toNTriples(linked(150)), { cap: 100, keepsLabels: true });
  const views = [pairs('p'), pairs('q')];
  await expect(readViews({ endpoint }, views)).rejects.toThrow(/300 rows with blank nodes/);
  expectJoined((await readViews({ endpoint, stableBlankNodes: true }, views)).tables, 150);
  const inside = query(
    ['?s', '?o'],
    [
      ['?s', ex('p'), '?node'],
      ['?node', ex('q'), '?o'],
    ],
  );
  expectFacts((await readViews({ endpoint }, [inside])).tables[0], facts(150));
});

test('rounded doubles end the paging, and rows that come out equal are merged with a warning', async () => {
  const triples = numbered(250, (at) => [ex(`s${at}`), ex('p'), `"${at % 2}.0000${at}1"^^<${XSD}double>`]);
  const respell = (term) =>
    term.datatype === `${XSD}double` && Object.assign(term, { value: Number(term.value).toFixed(1) });
  const { endpoint } = await mockEndpoint(toNTriples(triples), { cap: 100, respell });
  const { tables, warnings } = await readViews({ endpoint }, [query(['?o'], [['?s', ex('p'), '?o']], true)]);
  expect(sortRows(tables[0])).toEqual(sortRows(['0.0', '1.0'].map((value) => [`"${value}"^^<${XSD}double>`, 125])));
  expect(warnings).toMatchObject([{ code: 'RESPELT_TERMS' }]);
});

test('terms are normalised, and literals in a query stay text', async () => {
  const awkward = '"é😀 \\" } \\\\u0041 \\n"';
  const respell = (term) => {
    if (term.type === 'bnode') term.value = 'nodeID://b1';
    else if (term['xml:lang']) term['xml:lang'] = 'en-GB';
    else if (term.type === 'literal')
      Object.assign(term, { type: 'typed-literal', datatype: term.datatype ?? `${XSD}string` });
  };
  const { endpoint } = await mockEndpoint(`${ex('s')} ${ex('p')} ${awkward}, "a"@en-gb, [] .`, { respell });
  const views = [query(['?o'], [['?s', ex('p'), '?o']]), query(['?s'], [['?s', ex('p'), awkward]], true)];
  const { tables } = await readViews({ endpoint, stableBlankNodes: true }, views);
  expect(tables[0].flat().sort()).toEqual(['"a"@en-gb', awkward, '_:nodeID_3a__2f__2f_b1']);
  expect(tables[1]).toEqual([[ex('s'), 1]]);
});
