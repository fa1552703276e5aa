import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_WEIGHTS } from '../../src/cost/weights.js';
import { explain } from '../../src/search/explain/explanation.js';
import { costOwnViews, readOwnView } from '../../src/search/explain/own-views.js';
import { recommend } from '../../src/search/recommend.js';
import { adviceOf } from '../../src/search/report/advice.js';
import { COST_MODELS, STRATEGIES } from '../../src/search/settings.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { graphs } from '../support/arbitraries.js';
import { weightings, workloads } from '../support/invariant.js';
import { madeUpAdapter, oracleAdapter, requestFor, steppedClock } from '../support/searching.js';

const CHAINS = [
  'SELECT * { ?x :p ?y . ?y :q ?z }',
  'SELECT * { ?x :p ?y . ?y :r ?z . ?z :s :c }',
  'SELECT ?x { ?x :p :a . ?x :q ?y }',
  'SELECT ?x { ?x :p :b . ?x :q ?y }',
];

async function searched(queries, settings = {}, adapter = madeUpAdapter(10_000, 300)) {
  const request = requestFor(queries, { strategy: 'COVER', ...settings });
  const statistics = await collectStatistics(request, adapter);
  const { recommendation } = recommend(request, statistics, steppedClock());
  return { recommendation, inquiry: { request, statistics, timeLimitSeconds: 1_000 } };
}

const sum = (items, figure) => items.reduce((total, item) => total + figure(item), 0);
const near = (value) => expect.closeTo(value, 8 - Math.log10(Math.abs(value) + 1));
const weighing = (weights) => ({ weights: { ...DEFAULT_WEIGHTS, ...weights } });

test("under every strategy and model, plans have the rewritings' reads, and the queries' costs add up", async () => {
  const choices = fc.record({
    strategy: fc.constantFrom(...STRATEGIES),
    costModel: fc.constantFrom(...COST_MODELS),
    weights: weightings,
    timeLimitSeconds: fc.constant(0.1),
  });
  let joins = 0;
  await fc.assert(
    fc.asyncProperty(graphs, workloads, choices, async (triples, queries, settings) => {
      const texts = queries.map(({ sparql }) => sparql);
      const { recommendation } = await searched(texts, settings, oracleAdapter(triples));
      const { reasons, rewritings } = recommendation;
      for (const which of ['cost', 'initialCost']) {
        for (const [part, value] of Object.entries(recommendation[which])) {
          expect(sum(reasons, (query) => query[which][part])).toEqual(near(value));
        }
      }
      reasons.forEach(({ plan, cost }, at) => {
        const sorted = (reads) => reads.map((read) => JSON.stringify(read)).sort();
        const reads = rewritings[at].patterns.flatMap(({ terms }) => terms.flatMap((term) => term.reads));
        expect(sorted(plan.flatMap(({ read }) => read ?? []))).toEqual(sorted(reads));
        expect(sum(plan, (step) => step.cost)).toEqual(near(cost.evaluation));
        joins += plan.length - reads.length;
      });
    }),
    { seed: 4, numRuns: 60 },
  );
  expect(joins).toBeGreaterThan(10);
});

test('the advice to materialize each query comes with its figures, and only when it is the advice', async () => {
  const { recommendation } = await searched(CHAINS, weighing({ storage: 0, maintenance: 0 }));
  expect(recommendation.costOfAtomsInstead.total).toBeGreaterThan(recommendation.cost.total);
  expect(adviceOf(recommendation)).toMatch(/^Materialize each query as it is: .* [\d,]+ bytes.*joined on every run/);
  expect(adviceOf((await searched(CHAINS, weighing({ evaluation: 0 }))).recommendation)).toBeUndefined();
});

test.each(COST_MODELS)('%s: the cost over triples is that of a view for each triple pattern', async (costModel) => {
  const { recommendation, inquiry } = await searched(CHAINS.slice(0, 2), { costModel });
  const tables = ['* { ?a :p ?b }', '* { ?a :q ?b }', '* { ?a :r ?b }', '* { ?a :s :c }'].map((select, at) =>
    readOwnView(`own${at}`, `PREFIX : <http://example.org/> SELECT ${select}`),
  );
  const { evaluation } = costOwnViews(inquiry, tables, steppedClock()).cost;
  expect(recommendation.evaluationOverTriples).toEqual(near(evaluation));
  expect(evaluation).toBeGreaterThan(recommendation.initialCost.evaluation);
});

describe('doing without a view', () => {
  test('costs what the best other plan costs more', async () => {
    const { recommendation, inquiry } = await searched([CHAINS[0]], weighing({ storage: 0.001, maintenance: 0 }));
    const [{ extraCost, newViews }] = explain(inquiry, recommendation, steppedClock()).omissions;
    expect(newViews).toBe(2);
    expect(extraCost.total).toEqual(near(recommendation.costOfAtomsInstead.total - recommendation.cost.total));
  });

  test('is impossible if a query is that very atom', async () => {
    const { recommendation, inquiry } = await searched(['SELECT * { ?x :p ?y }']);
    expect(explain(inquiry, recommendation, steppedClock()).omissions).toEqual([
      { view: 0, extraCost: null, extraBytes: null, newViews: 0 },
    ]);
  });

  test('never saves anything once the bound is met, and is worked out for every view', async () => {
    const { recommendation, inquiry } = await searched(CHAINS);
    const { omissions, isComplete } = explain(inquiry, recommendation, steppedClock());
    expect([isComplete, omissions.map(({ view }) => view)]).toEqual([true, [...recommendation.views.keys()]]);
    for (const { extraCost } of omissions) expect(extraCost?.total ?? 0).toBeGreaterThanOrEqual(0);
  });
});

test('the curve trades bytes for evaluation on both sides of the recommendation, and its points can be had', async () => {
  const settings = weighing({ storage: 0.1 });
  const { recommendation, inquiry } = await searched(CHAINS, settings);
  const { curve } = explain(inquiry, recommendation, steppedClock());
  expect(curve.slice(1, -1).filter(({ recommended }) => recommended)).toHaveLength(1);
  for (const [at, point] of curve.slice(1).entries()) {
    expect(point.bytes).toBeGreaterThan(curve[at].bytes);
    expect(point.cost.evaluation).toBeLessThan(curve[at].cost.evaluation);
  }
  for (const { storageWeight: storage, cost } of curve.filter(({ storageWeight }) => storageWeight > 0).slice(1)) {
    expect((await searched(CHAINS, weighing({ storage }))).recommendation.cost.evaluation).toEqual(
      near(cost.evaluation),
    );
  }
  const budgeted = await searched(CHAINS, { ...settings, storageBudgetBytes: Math.ceil(curve[0].bytes) });
  expect(budgeted.recommendation.cost.total).toEqual(near(curve[0].cost.total));
});

test('an explanation that runs out of time says so, and keeps what it has', async () => {
  const { recommendation, inquiry } = await searched(CHAINS);
  const { isComplete, curve } = explain({ ...inquiry, timeLimitSeconds: 0.003 }, recommendation, steppedClock());
  expect([isComplete, curve.some(({ recommended }) => recommended)]).toEqual([false, true]);
});

describe("a team's own views", () => {
  const read = (sparql, at) => readOwnView(`own${at}`, `PREFIX : <http://example.org/> ${sparql}`);

  test.each(COST_MODELS)('%s: cost as the initial state if they are the queries', async (costModel) => {
    const { recommendation, inquiry } = await searched(CHAINS, { costModel });
    const { cost } = costOwnViews(inquiry, CHAINS.map(read), steppedClock());
    expect(cost.total).toEqual(near(recommendation.initialCost.total));
  });

  test('leave out the queries that they cannot answer, and have no estimate for what was never counted', async () => {
    const { inquiry } = await searched(CHAINS);
    const own = ['SELECT * { ?a :p ?b }', 'SELECT * { ?a :q ?b }', 'SELECT * { ?a :other ?b }'].map(read);
    const { evaluations, views } = costOwnViews(inquiry, own, steppedClock());
    expect(evaluations.map((cost) => cost !== null)).toEqual([true, false, true, true]);
    expect(views[0]).toMatchObject({ estimatedRows: 1_000, queries: [0, 2, 3] });
    expect(views[2]).toMatchObject({ estimatedRows: null, queries: [] });
    const hurried = { ...inquiry, timeLimitSeconds: 0.002 };
    expect(() => costOwnViews(hurried, own, steppedClock())).toThrow(/only \d of the 4 queries/);
  });

  test.each([
    ['SELECT * { ?a :p ?b . ?c :q ?d }', '2 connected parts'],
    ['SELECT * { }', 'A view is a SELECT'],
    ['SELECT * { ?a :p ?b OPTIONAL { ?b :q ?c } }', 'OPTIONAL is not supported. A view is'],
  ])('refuse %s', (sparql, cause) => expect(() => read(sparql)).toThrow(cause));
});
