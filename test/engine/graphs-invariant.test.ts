import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { printReformulation } from '../../src/sources/sparql/query-printer.js';
import { graphQueries, NAMED_NODES } from '../support/algebra-arbitraries.js';
import { answerFromViews } from '../support/answering.js';
import { schemas } from '../support/arbitraries.js';
import { asSeen, chosen, datasetOracle, datasets, GRAPH_NAMES, saturateGraphs } from '../support/datasets.js';
import { sortRows } from '../support/oracle.js';
import { ex } from '../support/searching.js';

const EVERYWHERE = [...NAMED_NODES, ...GRAPH_NAMES.flatMap((name) => NAMED_NODES.map((triple) => [...triple, name]))];

const settings = fc.record({
  reasoning: fc.constantFrom('POST_REFORMULATION', 'POST_REFORMULATION', 'PRE_REFORMULATION'),
  strategy: fc.constantFrom('DFS', 'COVER'),
  timeLimitSeconds: fc.constantFrom(0.001, 0.02),
});

/** `answer` gives the query's rows on the triples, or nothing where it is rightly refused. */
async function holdsFor(queries, numRuns, answer) {
  let answered = 0;
  await fc.assert(
    fc.asyncProperty(
      schemas,
      datasets,
      fc.constantFrom('UNION', 'STRICT'),
      queries,
      settings,
      async (schema, stated, defaultGraph, query, options) => {
        const triples = asSeen([...EVERYWHERE, ...stated], defaultGraph);
        const { variables, rows } = await answer(query, triples, schema, options).catch((error) => {
          fc.pre(!/^Pre-reformulation|cannot be reformulated/.test(error.message));
          throw error;
        });
        const { from, named } = query.dataset;
        const names = from.length + named.length > 0 ? named : GRAPH_NAMES;
        const { select } = datasetOracle(chosen(saturateGraphs(triples, schema), query.dataset));
        const expected = select(query.forOxigraph(names), variables);
        expect(sortRows(rows), query.sparql).toEqual(sortRows(expected));
        if (expected.length > 0) answered++;
      },
    ),
    { seed: Number(process.env.SEED ?? 14), numRuns, endOnFailure: true },
  );
  expect(answered).toBeGreaterThan(numRuns / 4);
}

const fromViews = ({ sparql, parameters }, triples, schema, options) =>
  answerFromViews(sparql, triples, schema, { ...options, parameters });

test('random queries with graphs have the answers that Oxigraph gives on the saturated graphs', () =>
  holdsFor(graphQueries, 250, fromViews));

test('a parameter names a graph after GRAPH, FROM and FROM NAMED', () => {
  const queries = graphQueries
    .map((query) => ({
      ...query,
      sparql: query.sparql.replace(/(?<=(?:GRAPH|FROM|NAMED) )(?::g\b|<http:\/\/example.org\/g>)/g, '?given'),
      parameters: { given: ex('g') },
    }))
    .filter(({ sparql }) => sparql.includes('?given'));
  return holdsFor(queries, 100, fromViews);
});

test('a reformulation gives those answers on the graphs as they are', () =>
  holdsFor(graphQueries, 100, async ({ sparql }, triples, schema) => {
    const query = parseQuery(sparql);
    const answer = await answerFromViews(printReformulation(query, schema), triples, undefined, {
      timeLimitSeconds: 0.001,
    });
    return query.variables.length > 0 ? answer : { variables: [], rows: answer.rows.map(() => []) };
  }));
