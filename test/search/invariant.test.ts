import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_WEIGHTS } from '../../src/cost/weights.js';
import { collectStatistics, recommend } from '../../src/search/recommend.js';
import { STRATEGIES } from '../../src/search/settings.js';
import { STRATA } from '../../src/search/transitions/kinds.js';
import { graphs, schemas, selectQueries } from '../support/arbitraries.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { loadViews, oracleAdapter, requestFor, spaceFor, steppedClock } from '../support/searching.js';

const workloads = fc.array(selectQueries(4), { minLength: 1, maxLength: 3 });

/** The first makes single atoms pay, the second whole queries, the third few and general views. */
const weightings = fc.constantFrom(
  { ...DEFAULT_WEIGHTS, evaluation: 0, maintenance: 100, fanOut: 10 },
  { ...DEFAULT_WEIGHTS, storage: 0, maintenance: 0 },
  { ...DEFAULT_WEIGHTS, storage: 0.001, evaluation: 0.001, maintenance: 100, fanOut: 1.1 },
  DEFAULT_WEIGHTS,
);

/** Compares a state's answers with Oxigraph's on the saturated data, and returns how many rows those have. */
function checker(schema, triples, queries, reasoning) {
  const saturated = oracle(saturate(triples, schema));
  const expected = queries.map(({ sparql, variables }) => sortRows(saturated.select(sparql, variables)));
  const { table } = reasoning === 'PRE_REFORMULATION' ? oracle(triples) : saturated;
  return (state) => {
    const viewSet = loadViews(state, table);
    expect(state.rewritings.map(({ name }) => sortRows(viewSet.answer(name).rows))).toEqual(expected);
    return expected.flat().length;
  };
}

function isTooLarge(error) {
  if (error.code === 'LIMIT_EXCEEDED') return true;
  throw error;
}

test.each([
  ['POST_REFORMULATION', 250],
  ['PRE_REFORMULATION', 60],
])('%s: every state on a random path of transitions gives the right answers', async (reasoning, numRuns) => {
  const taken = new Set();
  let rows = 0;
  const paths = fc.array(fc.tuple(fc.constantFrom(...STRATA), fc.nat()), { minLength: 8, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(schemas, graphs, workloads, paths, fc.boolean(), async (schema, triples, queries, path, fuse) => {
      const texts = queries.map(({ sparql }) => sparql);
      const request = requestFor(texts, { reasoning, aggressiveViewFusion: fuse }, schema);
      const posed = await spaceFor(request).catch(isTooLarge);
      fc.pre(posed !== true && posed.space.goals.length <= 40);
      const check = checker(schema, triples, queries, reasoning);
      let state = posed.space.startState();
      rows += check(posed.describe(state));
      for (const [kind, choice] of path) {
        const successors = [...posed.space.successors(state, [kind])];
        if (successors.length === 0) continue;
        state = successors[choice % successors.length].state;
        taken.add(kind);
        check(posed.describe(state));
      }
    }),
    { seed: 1, numRuns },
  );
  expect(taken.size).toBe(STRATA.length);
  expect(rows).toBeGreaterThan(numRuns);
});

test.each([
  ['POST_REFORMULATION', 60],
  ['PRE_REFORMULATION', 25],
])("%s: each strategy's best state gives the right answers", async (reasoning, numRuns) => {
  const improved = new Set();
  await fc.assert(
    fc.asyncProperty(schemas, graphs, workloads, weightings, async (schema, triples, queries, weights) => {
      const texts = queries.map(({ sparql }) => sparql);
      const request = requestFor(texts, { reasoning, weights, timeLimitSeconds: 0.05 }, schema);
      const posed = await spaceFor(request).catch(isTooLarge);
      fc.pre(posed !== true && posed.space.goals.length <= 40);
      const statistics = await collectStatistics(request, oracleAdapter(triples));
      const check = checker(schema, triples, queries, reasoning);
      for (const strategy of STRATEGIES) {
        const settings = { ...request.settings, strategy };
        const { recommendation } = recommend({ ...request, settings }, statistics, steppedClock());
        check(recommendation);
        if (recommendation.relativeCostReduction > 0) improved.add(strategy);
      }
    }),
    { seed: 2, numRuns },
  );
  expect(improved).toEqual(new Set(STRATEGIES));
});
