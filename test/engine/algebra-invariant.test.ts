import fc from 'fast-check';
import { expect, test } from 'vitest';
import { algebraQueries, pathQueries } from '../support/algebra-arbitraries.js';
import { answerFromViews } from '../support/answering.js';
import { graphs, schemas } from '../support/arbitraries.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { ex } from '../support/searching.js';

/** Oxigraph finds no path of length zero from a term that the graph lacks, so the graph has all that queries name. */
const ALWAYS = [
  [ex('a'), ex('p'), ex('b')],
  [ex('b'), ex('q'), ex('c')],
];

const settings = fc.record({
  reasoning: fc.constantFrom('POST_REFORMULATION', 'POST_REFORMULATION', 'PRE_REFORMULATION'),
  timeLimitSeconds: fc.constantFrom(0.001, 0.02),
});

async function holdsFor(queries, numRuns) {
  let answered = 0;
  await fc.assert(
    fc.asyncProperty(schemas, graphs, queries, settings, async (schema, graph, query, options) => {
      const { sparql, forOxigraph, parameters } = query;
      const triples = [...ALWAYS, ...graph];
      const answer = await answerFromViews(sparql, triples, schema, { ...options, parameters }).catch((error) => {
        fc.pre(!error.message.startsWith('Pre-reformulation'));
        throw error;
      });
      const expected = oracle(saturate(triples, schema)).select(forOxigraph, answer.variables);
      expect(sortRows(answer.rows)).toEqual(sortRows(expected));
      if (expected.length > 0) answered++;
    }),
    { seed: 6, numRuns },
  );
  expect(answered).toBeGreaterThan(numRuns / 3);
}

test('random algebra has the answers that Oxigraph gives on the saturated data', () => holdsFor(algebraQueries, 300));

test('so have random paths', () => holdsFor(pathQueries, 150));

test('a parameter means its value, written in its place', () => {
  const queries = fc
    .tuple(fc.oneof(algebraQueries, pathQueries), fc.constantFrom('a', 'b', 'c', 'A'))
    .map(([query, name]) => ({
      ...query,
      sparql: query.sparql.replace(/VALUES[^}]*\}|:\w+/g, (match) => (match === `:${name}` ? '?given' : match)),
      parameters: { given: ex(name) },
    }))
    .filter(({ sparql }) => sparql.includes('?given'));
  return holdsFor(queries, 150);
});
