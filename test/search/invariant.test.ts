import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STRATEGIES } from '../../src/search/settings.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { STRATA } from '../../src/search/transitions/kinds.js';
import { graphs, schemas } from '../support/arbitraries.js';
import { checker, isTooLarge, weightings, workloads } from '../support/invariant.js';
import { oracleAdapter, requestFor, searchWithCounts, spaceFor } from '../support/searching.js';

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
  ['POST_REFORMULATION', 'PAPER', 60],
  ['PRE_REFORMULATION', 'PAPER', 25],
  ['POST_REFORMULATION', 'CALIBRATED', 20],
  ['PRE_REFORMULATION', 'CALIBRATED', 10],
])("%s, %s: each strategy's best state gives the right answers", async (reasoning, costModel, numRuns) => {
  const improved = new Set();
  await fc.assert(
    fc.asyncProperty(schemas, graphs, workloads, weightings, async (schema, triples, queries, weights) => {
      const texts = queries.map(({ sparql }) => sparql);
      const request = requestFor(texts, { reasoning, costModel, weights, timeLimitSeconds: 0.05 }, schema);
      const posed = await spaceFor(request).catch(isTooLarge);
      fc.pre(posed !== true && posed.space.goals.length <= 40);
      const adapter = oracleAdapter(triples);
      const statistics = await collectStatistics(request, adapter);
      const check = checker(schema, triples, queries, reasoning);
      for (const strategy of STRATEGIES) {
        const settings = { ...request.settings, strategy };
        const { recommendation } = await searchWithCounts({ ...request, settings }, adapter, { statistics });
        check(recommendation);
        if (recommendation.relativeCostReduction > 0) improved.add(strategy);
      }
    }),
    { seed: 2, numRuns },
  );
  expect(improved).toEqual(new Set(STRATEGIES));
});
