import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { mergeOutcomes } from '../../src/search/parallel/merge.js';
import { splitRequest } from '../../src/search/parallel/split.js';
import { recommend } from '../../src/search/recommend.js';
import { COST_MODELS } from '../../src/search/settings.js';
import { graphs, selectQueries } from '../support/arbitraries.js';
import { checker, weightings } from '../support/invariant.js';
import { oracleAdapter, requestFor, searchWithCounts, steppedClock } from '../support/searching.js';

const QUERIES = [
  'SELECT * { ?x :p ?y . ?y :q ?z }',
  'SELECT * { ?x :r ?y . ?y :r ?z }',
  'SELECT * { ?x :q :c }',
  'SELECT * { :a ?v ?y }',
  'SELECT * { ?x ?w :b }',
];
const COVER = { strategy: 'COVER' };
const groupsOf = (request, maxParts = 8, minWork = 1) =>
  splitRequest(request, maxParts, minWork)?.map(({ queries }) => queries);

test('queries with a predicate in common stay together, and variable predicates count as one', () => {
  expect(groupsOf(requestFor(QUERIES, COVER))).toEqual([[0, 2], [1], [3, 4]]);
});

test('groups are packed into the threads that there are and that have enough to do, within the one allowance', () => {
  const request = requestFor(QUERIES, { ...COVER, memoryLimitBytes: 1_400 });
  expect(splitRequest(request, 2, 1).map((part) => part.request.settings.memoryLimitBytes)).toEqual([600, 800]);
  expect([groupsOf(request, 8, 5)?.length, groupsOf(request, 8, 7), groupsOf(request, 1)]).toEqual([
    2,
    undefined,
    undefined,
  ]);
});

test('pre-reformulation links the queries that the schema links', () => {
  const schema = { ...EMPTY_SCHEMA, subPropertyOf: [['<http://example.org/r>', '<http://example.org/p>']] };
  const request = requestFor(QUERIES.slice(0, 3), { ...COVER, reasoning: 'PRE_REFORMULATION' }, schema);
  expect(groupsOf(request)).toBeUndefined();
});

test.each([{ strategy: 'DFS' }, { ...COVER, storageBudgetBytes: 1e9 }])('%o is not split', (settings) => {
  expect(groupsOf(requestFor(QUERIES, settings))).toBeUndefined();
});

/** The same text with predicates of its own. */
const renamed = (text, group) => text.replace(/\/([pqr])>|#type>/g, (_, name = 'type') => `/${name}${group}>`);

test.each(COST_MODELS)('%s: the merged outcome is right, and costs what the unsplit one does', async (costModel) => {
  const ofGroup = fc.tuple(
    selectQueries(3).filter(({ sparql }) => !/[{.] \S+ \?/.test(sparql)),
    fc.nat(2),
  );
  const grouped = fc.array(ofGroup, { minLength: 3, maxLength: 6 });
  let [splits, compared] = [0, 0];
  await fc.assert(
    fc.asyncProperty(graphs, grouped, weightings, async (graph, drawn, weights) => {
      const triples = [0, 1, 2].flatMap((group) => graph.map(([s, p, o]) => [s, renamed(p, group), o]));
      const queries = drawn.map(([query, group]) => ({ ...query, sparql: renamed(query.sparql, group) }));
      const texts = queries.map(({ sparql }) => sparql);
      const request = requestFor(texts, { ...COVER, costModel, weights });
      const runSearch = async (round, statistics) => {
        const run = (part) => recommend(part, statistics, steppedClock());
        const [whole, parts] = [run(round), splitRequest(round, 3, 1)];
        if (!parts) return whole;
        const outcomes = parts.map((part) => run(part.request));
        const merged = mergeOutcomes(parts, outcomes);
        const { cost, initialCost, lowerBound } = merged.recommendation;
        splits++;
        expect(initialCost.total / whole.recommendation.initialCost.total || 1).toBeCloseTo(1, 9);
        const [ofParts, ofWhole] = [merged, whole].map(({ recommendation }) => recommendation.evaluationOverTriples);
        expect((ofParts + 1) / (ofWhole + 1)).toBeCloseTo(1, 9);
        expect(merged.progress).toMatchObject({ bestCost: cost.total, lowerBound });
        expect(lowerBound).toBeLessThanOrEqual(cost.total);
        if (whole.stopReason === 'BOUND_MET') {
          compared++;
          expect(cost.total / whole.recommendation.cost.total || 1).toBeCloseTo(1, 3);
        }
        return merged;
      };
      const { recommendation } = await searchWithCounts(request, oracleAdapter(triples), { runSearch });
      checker(EMPTY_SCHEMA, triples, queries, 'POST_REFORMULATION')(recommendation);
      const { views, rewritings, reasons } = recommendation;
      expect(views.map(({ name }) => name)).toEqual(views.map((_, at) => `v${at + 1}`));
      reasons.forEach(({ plan }, at) => {
        for (const { read } of plan) if (read) expect(rewritings[at].text).toContain(`${views[read.view].name}(`);
      });
    }),
    { seed: 6, numRuns: costModel === 'PAPER' ? 40 : 15 },
  );
  expect(Math.min(splits, compared)).toBeGreaterThan(12);
});
