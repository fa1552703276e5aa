import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { GALLERY, iri, PROLOGUE } from './gallery.js';

let api: TestApi;
let ids: Record<string, string>;

beforeAll(async () => {
  api = await startTestApi({ VIEWSMITH_MAX_SEARCH_SECONDS: '900', VIEWSMITH_MAX_SEARCH_MEMORY_BYTES: '400000000' });
  ({ ids } = await api.register(GALLERY));
});
afterAll(() => api.close());

const mistakesIn = async (input) => (await api.mutate('startSearch', { ...ids, ...input }, '')).userErrors;

test('a view set says whether it came out larger than its budget', async () => {
  for (const [storageBudgetBytes, warnings] of [
    [500, [{ code: 'OVER_BUDGET' }]],
    ['8589934592', []],
  ]) {
    const search = await api.search({ ...ids, costModel: 'PAPER', storageBudgetBytes, memoryLimitBytes: 2 ** 26 });
    const fields = 'settings { strategy storageBudgetBytes memoryLimitBytes } lowerBound recommendation { lowerBound }';
    const { settings, lowerBound, recommendation } = await api.node(search.id, 'Search', fields);
    expect(settings).toEqual({
      strategy: 'COVER',
      storageBudgetBytes: `${storageBudgetBytes}`,
      memoryLimitBytes: '67108864',
    });
    expect([lowerBound > 0, lowerBound <= search.bestCost, recommendation]).toEqual([true, true, { lowerBound }]);
    const { id } = await api.materialize(search.recommendation.id, 'budgeted');
    expect(await api.node(id, 'ViewSet', 'warnings { code }')).toEqual({ warnings });
  }
});

test('by default the views are counted before they are reported', async () => {
  const { id } = await api.search(ids);
  const fields =
    'settings { costModel memoryLimitBytes } recommendation { views { rowsMeasured estimatedRowsBeforeCount } }';
  const { settings, recommendation } = await api.node(id, 'Search', fields);
  expect(settings).toEqual({ costModel: 'CALIBRATED', memoryLimitBytes: '400000000' });
  expect(new Set(recommendation.views.map(({ rowsMeasured }) => rowsMeasured))).toEqual(new Set([true]));
  expect(Math.max(...recommendation.views.map((view) => view.estimatedRowsBeforeCount))).toBeGreaterThan(0);
});

test.each([
  [{ strategy: 'DFS', storageBudgetBytes: 1000 }, 'UNSUPPORTED', 'storageBudgetBytes'],
  [{ storageBudgetBytes: '-1' }, 'INVALID_VALUE', 'storageBudgetBytes'],
  [{ timeLimitSeconds: 901 }, 'LIMIT_EXCEEDED', 'timeLimitSeconds'],
  [{ memoryLimitBytes: 2 ** 30 }, 'LIMIT_EXCEEDED', 'memoryLimitBytes'],
  [{ memoryLimitBytes: 1000 }, 'INVALID_VALUE', 'memoryLimitBytes'],
])('%j is a mistake in the input', async (input, code, field) => {
  expect(await mistakesIn(input)).toMatchObject([{ code, path: [field] }]);
});

test('a BigInt is read from a literal, and a fraction is refused', async () => {
  const start = (budget) =>
    api.request(`mutation { startSearch(input: { sourceId: "", workloadId: "", storageBudgetBytes: ${budget} }) {
      userErrors { message } } }`);
  expect(JSON.stringify((await start('90071992547409931')).data)).toContain('not 90071992547409931');
  expect((await start('1.5')).errors[0].message).toContain('A BigInt is');
});

test('a pre-reformulation past its size is refused before it is queued', async () => {
  const schema = PROLOGUE + Array.from({ length: 20 }, (_, at) => `:p${at} rdfs:subPropertyOf :p .`).join('\n');
  const wide = await api.register({
    ...GALLERY,
    schema,
    queries: { q: `${PROLOGUE} SELECT * { ?a :p ?b . ?b :p ?c . ?c :p ?d }` },
  });
  expect(await mistakesIn({ ...wide.ids, reasoning: 'PRE_REFORMULATION' })).toMatchObject([
    { code: 'LIMIT_EXCEEDED', path: ['reasoning'], message: expect.stringContaining('9261') },
  ]);
});

test('saturation gives the inferred answers, and SQL that finds them in the data as it is', async () => {
  const { recommendation } = await api.search({ ...ids, reasoning: 'SATURATION' });
  const { id } = await api.materialize(recommendation.id, 'saturated');
  expect((await api.answer('saturated', 'makers')).rows.sort()).toEqual(
    ['ada', 'ada', 'bo'].map((name) => [iri(name), null]),
  );
  const built = await api.node(id, 'ViewSet', 'measuredViews { rows } recommendation { views { sql } }');
  const results = await Promise.all(built.recommendation.views.map(({ sql }) => api.service.pool.query(sql)));
  expect(results.map(({ rowCount }) => ({ rows: `${rowCount}` }))).toEqual(built.measuredViews);
});
