import fc from 'fast-check';
import { expect, test } from 'vitest';
import { algebraQueries, NAMED_NODES, pathQueries } from '../support/algebra-arbitraries.js';
import { answerFromViews } from '../support/answering.js';
import { graphs, schemas } from '../support/arbitraries.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { ex } from '../support/searching.js';

const settings = fc.record({
  reasoning: fc.constantFrom('POST_REFORMULATION', 'POST_REFORMULATION', 'PRE_REFORMULATION'),
  timeLimitSeconds: fc.constantFrom(0.001, 0.02),
});

async function holdsFor(queries, numRuns) {
  let answered = 0;
  await fc.assert(
    fc.asyncProperty(schemas, graphs, queries, settings, async (schema, graph, query, options) => {
      const { sparql, forOxigraph, parameters } = query;
      const triples = [...NAMED_NODES, ...graph];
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

test('a LIMIT that stops early gives as many of the rows as it may, and no others', async () => {
  const nodes = Array.from({ length: 60 }, (_, at) => ex(at < 3 ? 'abc'[at] : `n${at}`));
  const edge = fc.tuple(
    fc.constantFrom(...nodes),
    fc.constantFrom(...['p', 'q', 'r'].map(ex)),
    fc.constantFrom(...nodes),
  );
  // Each property has more triples than a first attempt reads.
  const [triples] = fc.sample(fc.uniqueArray(edge, { minLength: 240, maxLength: 240, selector: String }), { seed: 1 });
  await fc.assert(
    fc.asyncProperty(algebraQueries, fc.constantFrom(1, 60, 300), async ({ sparql }, limit) => {
      const answer = (text) => answerFromViews(text, triples, undefined, { timeLimitSeconds: 0.001, maxRows: 20_000 });
      const all = await answer(sparql).catch((error) => fc.pre(error.code !== 'LIMIT_EXCEEDED'));
      const some = sortRows((await answer(`${sparql} LIMIT ${limit}`)).rows);
      expect(some).toHaveLength(Math.min(limit, all.rows.length));
      let matched = 0;
      for (const row of sortRows(all.rows)) if (row === some[matched]) matched++;
      expect(matched).toBe(some.length);
    }),
    { seed: 6, numRuns: 100 },
  );
});
