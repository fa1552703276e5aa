import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { PREFIX } from '../edge/gallery.js';
import { graphQueries, NAMED_NODES } from '../support/algebra-arbitraries.js';
import { schemas } from '../support/arbitraries.js';
import { chosen, datasetOracle, datasets, GRAPH_NAMES, saturateGraphs } from '../support/datasets.js';
import { sortRows } from '../support/oracle.js';
import { textsOver } from './texts.js';

const over = (texts, triples = [], schema = EMPTY_SCHEMA) =>
  textsOver(
    texts.map((text) => PREFIX + text),
    triples,
    schema,
    { timeLimitSeconds: 0 },
  );

test('texts that differ in their graphs share a plan, unless a view selects one of those', async () => {
  const { rewrite } = await over(['SELECT * { GRAPH ?in { ?s :p ?o } }', 'SELECT * { GRAPH :own { ?s :q ?o } }']);
  for (const template of ['SELECT * FROM § { ?s :p ?o }', 'SELECT * { GRAPH § { ?s :p ?o } }']) {
    const [first, second] = [':one', ':two'].map((graph) => rewrite(PREFIX + template.replace('§', graph)));
    expect([first.name, second.rewriting === first.rewriting]).toEqual(['q1', true]);
  }
  expect(rewrite(`${PREFIX}SELECT * FROM :own { ?s :q ?o }`).name).toBe('q2');
  expect(rewrite(`${PREFIX}SELECT * FROM :other { ?s :q ?o }`).refusal).toBe(
    'No view covers the pattern { GRAPH <http://example.org/other> { ?s <http://example.org/q> ?o } }.',
  );
});

test('a view of named graphs does not answer for the default graph, nor the reverse', async () => {
  const [named, plain] = ['SELECT * { GRAPH ?g { ?s :p ?o } }', 'SELECT * { ?s :p ?o }'];
  expect((await over([named])).rewrite(PREFIX + plain).refusal).toMatch(/^No view covers/);
  expect((await over([plain])).rewrite(PREFIX + named).refusal).toMatch(/^No view covers/);
});

test('random texts with graphs, rewritten over copies of the graphs, have the answers that Oxigraph gives', async () => {
  const everywhere = [[], ...GRAPH_NAMES.map((name) => [name])].flatMap((graph) =>
    NAMED_NODES.map((triple) => [...triple, ...graph]),
  );
  const texts = fc.array(graphQueries, { minLength: 20, maxLength: 20 });
  let answered = 0;
  const property = fc.asyncProperty(schemas, datasets, texts, async (schema, stated, queries) => {
    const triples = [...everywhere, ...stated];
    const { views, rewrite } = await over(
      ['SELECT * { ?s ?p ?o }', 'SELECT * { GRAPH ?g { ?s ?p ?o } }'],
      triples,
      schema,
    );
    for (const { sparql, dataset, forOxigraph } of queries) {
      const { rewriting, given } = rewrite(sparql);
      const { variables, rows } = views.call(rewriting, given).answer();
      const names = dataset.from.length + dataset.named.length > 0 ? dataset.named : GRAPH_NAMES;
      const { select } = datasetOracle(chosen(saturateGraphs(triples, schema), dataset));
      expect(sortRows(rows), sparql).toEqual(sortRows(select(forOxigraph(names), variables)));
      if (rows.length > 0) answered++;
    }
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 14), numRuns: 10, endOnFailure: true });
  expect(answered).toBeGreaterThan(50);
});
