import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { GALLERY, PROLOGUE } from './gallery.js';

/** Makes a text long enough to be read on a thread. */
const PADDING = `#${' '.repeat(10_000)}\n`;

let api: TestApi;

beforeAll(async () => {
  api = await startTestApi({
    VIEWSMITH_MAX_WORKLOAD_QUERIES: '2',
    VIEWSMITH_MAX_QUERY_ATOMS: '3',
    VIEWSMITH_MAX_SPARQL_DEPTH: '4',
    VIEWSMITH_MAX_RDF_DEPTH: '2',
  });
});
afterAll(() => api.close());

async function check(sparql, parameters = []) {
  const query = `query ($sparql: String!, $parameters: [String!]) {
    checkSparql(sparql: $sparql, parameters: $parameters) { form columns errors { code message line column } } }`;
  return (await api.query(query, { sparql, parameters })).checkSparql;
}

test.each([
  ['short', '#\n'],
  ['long', PADDING],
])('a %s text is checked with its place, and under the limits that were set', async (_length, start) => {
  expect(await check(`${start}SELECT ?s { ?s ?p ?o }`, ['o'])).toEqual({ form: 'SELECT', columns: ['s'], errors: [] });
  expect(await check(`${start}SELECT ?s {\n ?s x:p ?o }`)).toMatchObject({
    form: null,
    errors: [{ code: 'SYNTAX', line: 3, column: 5 }],
  });
  expect((await check(`${start}ASK { ?s ?p ?o }`, ['typo'])).errors[0].message).toContain('typo');
  expect((await check(`${start}ASK { ?s ?p 1, 2, 3, 4 }`)).errors[0].message).toContain('MAX_QUERY_ATOMS');
  const queries = [{ name: 'deep', sparql: `${start}ASK {{{{{ ?s ?p ?o }}}}}` }];
  const { userErrors } = await api.mutate('registerWorkload', { name: 'deep', queries }, '');
  expect(userErrors).toMatchObject([{ message: expect.stringContaining('MAX_SPARQL_DEPTH'), line: 2 }]);
  const documents = [{ content: GALLERY.schema }, { content: `${start}${PROLOGUE} :a :p [ :p [ :p [ :p 1 ] ] ] .` }];
  expect((await api.mutate('registerSchema', { name: 'deep', documents }, '')).userErrors).toMatchObject([
    { message: expect.stringContaining('MAX_RDF_DEPTH'), path: ['documents', '1', 'content'], line: 3 },
  ]);
});

test('too many queries are refused before any is parsed, also those of a log', async () => {
  const tooMany = { code: 'LIMIT_EXCEEDED', message: expect.stringContaining('is 2 (VIEWSMITH_MAX_WORKLOAD_QUERIES)') };
  const queries = ['a', 'b', 'c'].map((name) => ({ name, sparql: 'no SPARQL' }));
  const logs = [['a', 'b', 'c'].map((name) => JSON.stringify({ query: `ASK { ?s <urn:${name}> ?o }` })).join('\n')];
  for (const input of [{ queries }, { logs }]) {
    expect((await api.mutate('registerWorkload', { name: 'many', ...input }, '')).userErrors).toMatchObject([tooMany]);
  }
});

test('counts of 5,000,000,000 and a budget of 8 GiB come through, and a cost that overflows is clamped', async () => {
  const intercept = ({ query, reply, results }) => {
    if (!/COUNT\(/i.test(query)) return false;
    const answer = JSON.parse(results());
    for (const term of answer.results.bindings.flatMap(Object.values)) {
      if (term.datatype?.endsWith('#integer')) term.value = String(Number(term.value) * 5e9);
    }
    return reply(200, JSON.stringify(answer));
  };
  const { endpoint } = await mockEndpoint(`${PROLOGUE} :a :p :b .`, { intercept });
  const source = await api.create('registerSource', { name: 'huge', sparql: { endpoint } }, 'source');
  const queries = [{ name: 'all', sparql: `${PROLOGUE} SELECT * { ?s :p ?o }` }];
  const workload = await api.create('registerWorkload', { name: 'all', queries }, 'workload');
  const search = async (settings) =>
    api.node(
      (await api.search({ sourceId: source.id, workloadId: workload.id, costModel: 'PAPER', ...settings })).id,
      'Search',
      `status error bestCost settings { storageBudgetBytes } statistics { atoms { count } } progressHistory { bestCost }
       recommendation { views { estimatedRows } }`,
    );

  const overflowing = await search({ weights: { storage: Number.MAX_VALUE } });
  expect(overflowing.statistics.atoms).toContainEqual({ count: '5000000000' });
  expect(overflowing.recommendation.views[0].estimatedRows).toBeCloseTo(5e9, -1);
  expect(overflowing.bestCost).toBeGreaterThan(1e30);
  expect(overflowing.progressHistory.at(-1).bestCost).toBe(overflowing.bestCost);
  expect(await search({ storageBudgetBytes: '8589934592' })).toMatchObject({
    status: 'FAILED',
    error: expect.stringContaining('budget'),
    settings: { storageBudgetBytes: '8589934592' },
  });
});
