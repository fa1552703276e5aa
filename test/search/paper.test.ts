import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { recommend } from '../../src/search/recommend.js';
import { SearchRun } from '../../src/search/run/run.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { JOIN_CUT, SELECTION_CUT, VIEW_BREAK, VIEW_FUSION } from '../../src/search/transitions/kinds.js';
import { graphs, schemas, selectQueries } from '../support/arbitraries.js';
import { saturate } from '../support/oracle.js';
import {
  oracleAdapter,
  query,
  requestFor,
  search,
  spaceFor,
  steppedClock,
  viewKey,
  WHOLE_SPACE,
} from '../support/searching.js';

const TO_COMPLETION = { ...WHOLE_SPACE, timeLimitSeconds: 1e6 };
const keyOfViews = (views) => views.map(viewKey).sort().join('\n\n');
const keyOfTexts = (texts) => keyOfViews(texts.map((text) => query(text).patterns[0]));

/** Runs a strategy to its end, and lists the states that it created. */
async function statesOf(queries, strategy) {
  const reach = vi.spyOn(SearchRun.prototype, 'reach');
  const outcome = await search(requestFor(queries, { ...TO_COMPLETION, strategy }));
  const states = reach.mock.calls.map(([{ state }]) => state);
  reach.mockRestore();
  expect(outcome.stopReason).toBe('COMPLETED');
  return { states, counts: outcome.progress.states };
}

/** Tells states apart by their views themselves, not by the hash that the search relies on. */
const identityOf = (state) =>
  state
    .entries()
    .map(({ view }) => `${view.codes}/${view.flags}`)
    .sort()
    .join(' ');

test('Figure 1: a break, a selection cut, two join cuts and two fusions lead from S0 to S4', async () => {
  const q1 = 'SELECT ?x ?z { ?x :hasPainted :starryNight . ?x :isParentOf ?y . ?y :hasPainted ?z }';
  const v2 = 'SELECT ?x ?y { ?x :hasPainted :starryNight . ?x :isParentOf ?y }';
  const v3 = 'SELECT * { ?x :isParentOf ?y . ?y :hasPainted ?z }';
  const v4 = 'SELECT * { ?x :hasPainted ?w . ?x :isParentOf ?y }';
  const [painted, parent] = ['SELECT * { ?a :hasPainted ?b }', 'SELECT * { ?a :isParentOf ?b }'];
  const { space, describe } = await spaceFor(requestFor([q1], WHOLE_SPACE));
  let state = space.initialState();
  for (const [kind, views] of [
    [VIEW_BREAK, [v2, v3]],
    [SELECTION_CUT, [v4, v3]],
    [JOIN_CUT, [painted, parent, v3]],
    [JOIN_CUT, [painted, parent, parent, painted]],
    [VIEW_FUSION, [painted, parent, parent]],
    [VIEW_FUSION, [painted, parent]],
  ]) {
    const next = [...space.successors(state, [kind])];
    state = next.find((successor) => keyOfViews(describe(successor.state).views) === keyOfTexts(views))?.state;
    expect(state, views.join('; ')).toBeDefined();
  }
  const { views, rewritings } = describe(state);
  const reads = rewritings[0].patterns[0].terms[0].reads;
  expect(views).toHaveLength(2);
  expect(reads.map((read) => read.arguments.join(' ')).sort()).toEqual([
    '?x <http://example.org/starryNight>',
    '?x ?y',
    '?x ?y',
    '?y ?z',
  ]);
});

test.each(['EXNAIVE', 'EXSTR', 'DFS'])('Figure 3: %s reaches the nine states', async (strategy) => {
  const q = 'SELECT ?y ?z { ?x ?y :c1 . ?x ?z :c2 }';
  const [c1, c2, all] = ['SELECT * { ?x ?y :c1 }', 'SELECT * { ?x ?z :c2 }', 'SELECT * { ?x ?y ?z }'];
  const figure = [
    [c1, c2],
    ['SELECT ?y ?z ?w { ?x ?y ?w . ?x ?z :c2 }'],
    ['SELECT ?y ?z ?w { ?x ?y :c1 . ?x ?z ?w }'],
    ['SELECT ?y ?z ?v ?w { ?x ?y ?v . ?x ?z ?w }'],
    [all, c2],
    [c1, all],
    [all, all],
    [all],
  ];
  const { states, counts } = await statesOf([q], strategy);
  const { describe, space } = await spaceFor(requestFor([q], WHOLE_SPACE));
  const inThisSpace = (state) => ({
    entries: () =>
      state.entries().map((entry) => ({ ...entry, uses: entry.uses.map((use) => ({ ...use, goal: space.goals[0] })) })),
  });
  const reached = states.map((state) => keyOfViews(describe(inThisSpace(state)).views));
  expect(new Set(reached)).toEqual(new Set(figure.map(keyOfTexts)));
  expect(counts).toMatchObject({ distinct: 9, explored: 9, discarded: 0 });
});

const smallWorkloads = fc.oneof(
  fc.array(selectQueries(3), { minLength: 1, maxLength: 1 }),
  fc.array(selectQueries(2), { minLength: 2, maxLength: 2 }),
);

/** The space grows steeply with the number of constants and joins. */
const isSmall = (queries) => {
  const slots = queries.flatMap(({ sparql }) =>
    query(sparql)
      .patterns[0].atoms.flat()
      .map((slot) => [sparql, slot]),
  );
  const variables = new Set(slots.filter(([, slot]) => slot.startsWith('?')).map(String));
  return slots.length - variables.size <= 6;
};

test('Theorem 5.3: the exhaustive strategies reach the same states, EXSTR in no more transitions', async () => {
  let saved = 0;
  await fc.assert(
    fc.asyncProperty(smallWorkloads.filter(isSmall), async (queries) => {
      const texts = queries.map(({ sparql }) => sparql);
      const runs = [];
      for (const strategy of ['EXNAIVE', 'EXSTR', 'DFS']) runs.push(await statesOf(texts, strategy));
      const [naive, stratified, depthFirst] = runs.map(({ states }) => [...new Set(states.map(identityOf))].sort());
      expect(stratified).toEqual(naive);
      expect(depthFirst).toEqual(naive);
      for (const { counts } of runs)
        expect(counts).toMatchObject({ distinct: naive.length + 1, explored: naive.length + 1 });
      expect(runs[1].counts.created).toBeLessThanOrEqual(runs[0].counts.created);
      saved += runs[0].counts.created - runs[1].counts.created;
    }),
    { seed: 3, numRuns: 25 },
  );
  expect(saved).toBeGreaterThan(0);
});

test('Section 4.3: saturation and post-reformulation see the same statistics and find the same cost', async () => {
  await fc.assert(
    fc.asyncProperty(schemas, graphs, smallWorkloads.filter(isSmall), async (schema, triples, queries) => {
      const texts = queries.map(({ sparql }) => sparql);
      const [post, plain] = [requestFor(texts, TO_COMPLETION, schema), requestFor(texts, TO_COMPLETION)];
      const reformulated = await collectStatistics(post, oracleAdapter(triples));
      const saturated = await collectStatistics(plain, oracleAdapter(saturate(triples, schema)));
      expect(reformulated).toEqual(saturated);
      expect(recommend(post, reformulated, steppedClock()).recommendation.cost).toEqual(
        recommend(plain, saturated, steppedClock()).recommendation.cost,
      );
    }),
    { seed: 4, numRuns: 25 },
  );
});
