import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { GALLERY, PROLOGUE } from './gallery.js';

const EXPLANATION = 'explanation { complete omissions { view { name } extraCost { total } } curve { recommended } }';
let api: TestApi;
let ids: Record<string, string>;
let recommendationId: string;

beforeAll(async () => {
  api = await startTestApi();
  ({ ids } = await api.register(GALLERY));
  recommendationId = (await api.search(ids)).recommendation.id;
});
afterAll(() => api.close());

const fieldsOf = (id, fields) => api.node(id, 'Recommendation', fields);
const explain = (input) =>
  api.create('explainRecommendation', { recommendationId, ...input }, 'recommendation', EXPLANATION);
const own = (name, select) => ({ name, sparql: PROLOGUE + select });

test('a recommendation has its advice, and a plan and costs for each query', async () => {
  const fields = 'advice changes { new { name } } rewritings { plan { depth view { name } cost } cost { evaluation } }';
  const { advice, changes, rewritings } = await fieldsOf(recommendationId, fields);
  expect([advice, changes]).toEqual([expect.stringMatching(/^Materialize each query as it is/), null]);
  expect(rewritings[1].plan).toEqual([{ depth: 0, view: { name: 'v2' }, cost: rewritings[1].cost.evaluation }]);
});

test('an explanation is made on request, made again with more time if it was cut short, and then kept', async () => {
  expect(await fieldsOf(recommendationId, EXPLANATION)).toEqual({ explanation: null });
  expect((await explain({ timeLimitSeconds: 1e-9 })).explanation).toMatchObject({ complete: false, omissions: [] });
  const whole = await explain();
  expect(whole.explanation).toMatchObject({ complete: true, omissions: [{ view: { name: 'v1' } }, {}] });
  expect(whole.explanation.omissions[1].extraCost.total).toBeGreaterThan(0);
  expect([await explain({ timeLimitSeconds: 1e-9 }), await fieldsOf(recommendationId, EXPLANATION)]).toEqual([
    whole,
    whole,
  ]);
});

test('the recommended views cost the same when a team gives them as its own', async () => {
  const views = Object.entries(GALLERY.queries).map(([name, sparql]) => ({ name, sparql }));
  const fields = 'cost { total } recommendation { cost { total } } unanswered { name }';
  const { cost, recommendation, unanswered } = await api.create(
    'compareViews',
    { recommendationId, views },
    'comparison',
    fields,
  );
  expect([cost.total, unanswered]).toEqual([expect.closeTo(recommendation.cost.total, 6), []]);
});

test("queries that a team's views cannot answer are named", async () => {
  const input = { recommendationId, views: [own('made', 'SELECT * { ?a :made ?b }')] };
  const fields = 'unanswered { name } views { name estimatedRows queries { name } } queries { evaluation }';
  expect(await api.create('compareViews', input, 'comparison', fields)).toEqual({
    unanswered: [{ name: 'titles' }],
    views: [{ name: 'made', estimatedRows: 3, queries: [{ name: 'makers' }] }],
    queries: [{ evaluation: expect.any(Number) }, { evaluation: null }],
  });
});

test('every mistake in a comparison is reported at its place', async () => {
  const views = [own('a', 'SELECT * { ?a :made'), own('a', 'ASK { ?a :made ?b }')];
  const input = { recommendationId: ids.sourceId, timeLimitSeconds: 121, views };
  const { userErrors } = await api.mutate('compareViews', input, '');
  expect(userErrors.map(({ code, path }) => `${code} ${path.join('.')}`)).toEqual([
    'NOT_FOUND recommendationId',
    'INVALID_VALUE timeLimitSeconds',
    'SYNTAX views.0.sparql',
    'CONFLICT views.1.name',
    'UNSUPPORTED views.1.sparql',
  ]);
});

test('a search from an earlier recommendation lists its views as kept, new or dropped', async () => {
  const queries = [
    own('paintings', 'SELECT * { ?work a :Painting }'),
    { name: 'makers', sparql: GALLERY.queries.makers },
  ];
  const workload = await api.create('registerWorkload', { name: 'changed', queries }, 'workload');
  const { recommendation } = await api.search({ ...ids, workloadId: workload.id, startFrom: recommendationId });
  const fields = 'changes { startFrom { id } kept { view { name } earlier { name } } new { name } dropped { name } }';
  expect((await fieldsOf(recommendation.id, fields)).changes).toEqual({
    startFrom: { id: recommendationId },
    kept: [{ view: { name: 'v2' }, earlier: { name: 'v1' } }],
    new: [{ name: 'v1' }],
    dropped: [{ name: 'v2' }],
  });
});

test('startFrom needs a recommendation, and COVER', async () => {
  const { userErrors } = await api.mutate('startSearch', { ...ids, startFrom: ids.sourceId, strategy: 'DFS' }, '');
  expect(userErrors).toMatchObject([
    { code: 'UNSUPPORTED', path: ['startFrom'], message: expect.stringMatching(/^DFS cannot/) },
    { code: 'NOT_FOUND', path: ['startFrom'] },
  ]);
});
