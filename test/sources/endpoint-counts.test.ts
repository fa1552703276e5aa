import { expect, test } from 'vitest';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { toNTriples } from '../support/oracle.js';
import { facts, numbered, pairs, read, readCounts, readViews } from './endpoint-reading.js';
import { ex, query } from './hosted-stores.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const data = toNTriples(numbered(60, (at) => facts(at % 7, `p${at}`)).flat());
const queries = numbered(60, (at) => pairs(`p${at}`));
const exact = numbered(60, (at) => ({ rows: at % 7, exact: true }));
const column = (variable) => query([variable], [['?s', '?p', '?o']]);

test('counts are batched', async () => {
  const { endpoint } = await mockEndpoint(data);
  expect(await readCounts({ endpoint }, queries)).toEqual({ counts: exact, requests: 3, warnings: [] });
});

test.each([
  ['refuses', { intercept: ({ query, reply }) => query.split('UNION').length > 8 && reply(400, 'Too long') }],
  ['cuts', { cap: 8 }],
])('a batch that the endpoint %s is split', async (_, behaviour) => {
  const { endpoint } = await mockEndpoint(data, behaviour);
  const { counts, requests } = await readCounts({ endpoint }, queries);
  expect(counts).toEqual(exact);
  expect(requests).toBeLessThan(20);
});

test.each([
  [
    'a partial count',
    /S1TAT/,
    ({ reply, results }) => reply(200, results().replaceAll('"6"', '"1"'), { 'x-sql-state': 'S1TAT' }),
  ],
  ['an error', /500: Out of memory/, ({ reply }) => reply(500, 'Out of memory')],
  ['no answer', /timed out/, () => true],
])('%s gives way to a sample for that count alone', async (_, cause, fail) => {
  const intercept = (exchange) =>
    exchange.query.includes('COUNT') && exchange.query.includes(ex('p6')) && fail(exchange);
  const { endpoint } = await mockEndpoint(data, { intercept });
  const { counts, warnings } = await readCounts({ endpoint, timeoutSeconds: 1 }, queries.slice(5, 7));
  expect(counts).toEqual([exact[5], { rows: 6, exact: false }]);
  expect(warnings).toEqual([{ code: 'SAMPLED_COUNT', message: expect.stringMatching(cause) }]);
});

test('a sample reaches past the rows that it reads', async () => {
  const intercept = ({ query, reply }) => query.includes('COUNT') && reply(500);
  const { endpoint } = await mockEndpoint(toNTriples(facts(3000)), { cap: 100, intercept });
  const [subjects, predicates] = await read({ endpoint }, (reader) => reader.measureColumns(['?s', '?p'].map(column)));
  expect(Math.abs(subjects.rows - 3000)).toBeLessThan(300);
  expect(predicates).toEqual({ rows: 1, averageBytes: ex('p').length, exact: false });
});

test('a column is measured in N-Triples syntax', async () => {
  const objects = [ex('o'), '"plain"', '"tagged"@en', `"7"^^<${XSD}integer>`];
  const { endpoint } = await mockEndpoint(toNTriples(objects.map((object) => [ex('s'), ex('p'), object])));
  const columns = [column('?o'), query(['?s'], [['?s', ex('absent'), '?o']])];
  expect(await read({ endpoint }, (reader) => reader.measureColumns(columns))).toEqual([
    { rows: 4, averageBytes: objects.join('').length / 4, exact: true },
    { rows: 0, averageBytes: 0, exact: true },
  ]);
});

test('a literal that is matched but returned otherwise is named in a warning', async () => {
  const respell = (term) => term.value === '7' && Object.assign(term, { datatype: `${XSD}int` });
  const { endpoint } = await mockEndpoint(`${ex('s')} ${ex('p')} 7, 8 .`, { respell });
  const selections = [7, 8, 9].map((value) => query(['?s'], [['?s', ex('p'), `"${value}"^^<${XSD}integer>`]]));
  const { counts, warnings } = await readCounts({ endpoint }, selections);
  expect(counts.map(({ rows }) => rows)).toEqual([1, 1, 0]);
  expect(warnings).toEqual([{ code: 'RESPELT_TERMS', message: expect.stringMatching(/"7".*#integer>.*"7".*#int>/) }]);
});

test('data in a graph that was not named makes the source look empty', async () => {
  const { endpoint } = await mockEndpoint(`<urn:elsewhere> { ${data} }`);
  expect((await readCounts({ endpoint }, queries)).warnings).toMatchObject([{ code: 'EMPTY_SOURCE' }]);
  expect((await readViews({ endpoint }, [pairs()])).warnings).toMatchObject([{ code: 'EMPTY_SOURCE' }]);
  expect((await readViews({ endpoint, graphs: ['urn:elsewhere'] }, [pairs()])).warnings).toEqual([]);
});
