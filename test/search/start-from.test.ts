import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_WEIGHTS } from '../../src/cost/weights.js';
import { viewChanges } from '../../src/search/explain/changes.js';
import { readOwnView } from '../../src/search/explain/own-views.js';
import { COST_MODELS } from '../../src/search/settings.js';
import { graphs, schemas } from '../support/arbitraries.js';
import { checker, weightings, workloads } from '../support/invariant.js';
import { madeUpAdapter, oracleAdapter, requestFor, search, searchWithCounts } from '../support/searching.js';

const view = (sparql) => readOwnView('v', `PREFIX : <http://example.org/> ${sparql}`);

async function searchFrom(earlierViews, queries, settings = {}, adapter = madeUpAdapter()) {
  const request = { ...requestFor(queries, { strategy: 'COVER', ...settings }), earlierViews };
  const outcome = await search(request, adapter);
  return { ...outcome.recommendation, ...viewChanges(earlierViews ?? [], outcome.recommendation.views) };
}

const CHAIN = 'SELECT * { ?x :p ?y . ?y :q ?z . ?z :r ?w }';
/** Two views of two and one atoms are cheapest, and it hardly matters which two. */
const TIED = { weights: { ...DEFAULT_WEIGHTS, storage: 0, evaluation: 1e-9, maintenance: 1, fanOut: 1.8 } };

test.each([
  ['SELECT * { ?a :p ?b . ?b :q ?c }', 'SELECT * { ?a :r ?b }'],
  ['SELECT * { ?a :p ?b }', 'SELECT * { ?a :q ?b . ?b :r ?c }'],
])('of equally good views, the earlier are kept: %s', async (...earlier) => {
  expect(await searchFrom(earlier.map(view), [CHAIN], TIED)).toMatchObject({ added: [], dropped: [] });
});

test('a view that costs a little more is kept within the tolerance, and dropped beyond it', async () => {
  const earlier = [view('SELECT * { ?a :p ?b }')];
  const from = (storage) => {
    const weights = { ...DEFAULT_WEIGHTS, storage, evaluation: 0, maintenance: 1 };
    return searchFrom(earlier, ['SELECT ?x { ?x :p :c }'], { weights });
  };
  const kept = await from(1e-10);
  expect(kept).toMatchObject({ kept: [{ view: 0, earlier: 0 }], dropped: [] });
  expect(kept.cost.total).toBeGreaterThan(kept.initialCost.total);
  expect(await from(1e-6)).toMatchObject({ kept: [], added: [0], dropped: [0] });
});

test('a changed workload keeps the views that still pay, loses an idle one and gains one', async () => {
  const earlier = ['SELECT * { ?a :p ?b }', 'SELECT * { ?a :q ?b . ?b :r ?c }', 'SELECT * { ?a :gone ?b }'].map(view);
  const { kept, added, dropped } = await searchFrom(earlier, [CHAIN, 'SELECT * { ?x :new ?y }'], TIED);
  expect([kept.length, added, dropped]).toEqual([2, [2], [2]]);
});

test('a budget outweighs the earlier views', async () => {
  const settings = { weights: { ...DEFAULT_WEIGHTS, storage: 0, evaluation: 0 }, storageBudgetBytes: 1_000 };
  const result = await searchFrom([view('SELECT * { ?a :p ?b }')], ['SELECT ?x { ?x :p :c }'], settings);
  expect(result.dropped).toEqual([0]);
});

test('other strategies refuse by name', async () => {
  await expect(searchFrom([], [CHAIN], { strategy: 'GSTR' })).rejects.toThrow(/^GSTR cannot start from/);
});

test.each(COST_MODELS)('%s: from any earlier views, answers are right and the bound holds', async (costModel) => {
  const earlierSettings = fc.record({ strategy: fc.constantFrom('COVER', 'DFS'), weights: weightings });
  const given = fc.tuple(schemas, graphs, workloads, workloads, earlierSettings, weightings);
  let [kept, dropped] = [0, 0];
  await fc.assert(
    fc.asyncProperty(given, async ([schema, triples, before, fresh, settings, weights]) => {
      const adapter = oracleAdapter(triples);
      const run = async (queries, choices, earlierViews) => {
        const texts = queries.map(({ sparql }) => sparql);
        const request = requestFor(texts, { costModel, timeLimitSeconds: 0.5, ...choices }, schema);
        return (await searchWithCounts({ ...request, earlierViews }, adapter)).recommendation;
      };
      const earlier = await run(before, settings);
      const queries = [...before.slice(1), ...fresh];
      const next = await run(queries, { strategy: 'COVER', weights }, earlier.views);
      checker(schema, triples, queries, 'POST_REFORMULATION')(next);
      expect(next.lowerBound).toBeLessThanOrEqual(next.cost.total);
      const changes = viewChanges(earlier.views, next.views);
      [kept, dropped] = [kept + changes.kept.length, dropped + changes.dropped.length];
    }),
    { seed: 5, numRuns: costModel === 'PAPER' ? 40 : 15 },
  );
  expect(Math.min(kept, dropped)).toBeGreaterThan(10);
});
