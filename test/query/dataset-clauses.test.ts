import { expect, test } from 'vitest';
import { checkAnswerable } from '../../src/engine/answerable.js';
import { QueryLog } from '../../src/query/log/query-log.js';
import { parseQuery } from '../../src/query/parse.js';
import { withDataset } from '../../src/query/template/dataset-clauses.js';

test.each([
  'SELECT * § { ?s ?p ?o }',
  'SELECT (EXISTS { ?s ?p "where {" } AS ?where) § WHERE { ?s ?p ?from }',
  'PREFIX from: <urn:select> # select from <urn:x>\nASK § { from:where ?p "FROM <urn:x>" }',
  'CONSTRUCT { ?s ?p ?o } § { ?s ?p ?o }',
  'CONSTRUCT § WHERE { ?s ?p ?o }',
  'DESCRIBE <urn:s> § # the end',
  'DESCRIBE <urn:s> § LIMIT 1',
  'SELECT * § { GRAPH ?g { ?s ?p "\\u0022 \\\\u0041" } }',
])("a request's dataset takes the place of the clauses of %s", (template) => {
  const expected = parseQuery(template.replace('§', 'FROM <urn:a> FROM <urn:b> FROM NAMED <urn:c>'));
  for (const own of ['', 'from <urn:own> FROM # why\n NAMED <urn:other>']) {
    const text = withDataset(template.replace('§', own), { defaultGraphs: ['urn:a', 'urn:b'], namedGraphs: ['urn:c'] });
    expect(parseQuery(text)).toEqual(expected);
  }
});

test("a graph's IRI stays text", () => {
  for (const graph of ['urn:a> { ?s ?p ?o } #', 'urn:a\\u003E', 'relative']) {
    expect(() => withDataset('ASK {}', { defaultGraphs: [graph], namedGraphs: [] })).toThrow(
      'default-graph-uri must be an absolute IRI',
    );
  }
});

test('only a parameter may stand for the graph after FROM', () => {
  const text = 'SELECT * \n FROM $g { ?s ?p "from ?g" }';
  expect(parseQuery(text, undefined, ['g']).patterns[0].atoms).toEqual([['?s', '?p', '"from ?g"', '?g']]);
  expect(() => parseQuery(text)).toThrow(expect.objectContaining({ code: 'SYNTAX', place: { line: 2, column: 7 } }));
});

async function fold(lines) {
  const log = new QueryLog(checkAnswerable);
  expect((await log.read(ReadableStream.from([Buffer.from(lines.join('\n'))]))).unused).toEqual([]);
  return log.queries();
}

test('the graphs that vary in a log become parameters, and one that does not is a sole value', async () => {
  const line = (graph) =>
    `SELECT * FROM <${graph}> FROM NAMED <${graph}> FROM NAMED <urn:all> { ?s <urn:p> ?o GRAPH <${graph}> { ?o <urn:q> ?z } }`;
  const [{ sparql, parameters, soleValues }, ...others] = await fold([line('urn:a'), line('urn:b')]);
  expect([parameters, soleValues, others]).toEqual([['graph'], ['<urn:all>'], []]);
  expect(sparql).toBe(line('?graph').replaceAll('<?graph>', '?graph'));
  expect(parseQuery(sparql, undefined, parameters).parameters).toEqual(['?graph']);
});

test("a logged request's dataset counts for a query that speaks of graphs, and leaves any other its name", async () => {
  const request = (query, dataset) => `/sparql?${new URLSearchParams({ query, ...dataset })}`;
  const [named] = await fold([request('ASK { GRAPH ?g { ?s <urn:p> ?o } }', { 'named-graph-uri': 'urn:a' })]);
  expect(named.sparql).toMatch(/^ASK +FROM NAMED <urn:a> \{/);
  const plain = 'ASK { ?s <urn:p> ?o }';
  expect(await fold([request(plain, { 'default-graph-uri': 'urn:a' })])).toEqual(await fold([plain]));
});
