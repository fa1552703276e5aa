import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import {
  applyWrite,
  asSeen,
  chosen,
  datasetOracle,
  datasets,
  saturateGraphs,
  toTriG,
  writes,
} from '../support/datasets.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { sortRows } from '../support/oracle.js';
import { ex } from '../support/searching.js';
import { caughtUp, follower, PATIENT, refreshed, stateOf } from './following.js';

let api: TestApi;
beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api.close());

const PREFIX = 'PREFIX : <http://example.org/> ';
const inGraph = (dataUrl, graph) =>
  graph === undefined ? dataUrl : `${dataUrl}?${graph ? `graph=${encodeURIComponent(graph.slice(1, -1))}` : 'default'}`;

async function published(name, { defaultGraph, data, schema, queries, reasoning }) {
  const source = await api.create('registerSource', { name, defaultGraph }, 'source', 'id dataUrl defaultGraph');
  expect(source.defaultGraph).toBe(defaultGraph ?? 'UNION');
  expect(await api.upload(source.dataUrl, data)).toMatchObject({ status: 200 });
  const workload = { name, queries: queries.map((sparql, at) => ({ name: `q${at}`, sparql: PREFIX + sparql })) };
  const workloadId = (await api.create('registerWorkload', workload, 'workload')).id;
  const schemaId =
    schema && (await api.create('registerSchema', { name, documents: [{ content: schema }] }, 'schema')).id;
  const { recommendation } = await api.search({
    sourceId: source.id,
    workloadId,
    schemaId,
    reasoning,
    timeLimitSeconds: 0.2,
  });
  expect(await api.materialize(recommendation.id, name)).toMatchObject({ status: 'READY' });
  return source;
}

const SCHEMA = {
  subClassOf: [[ex('A'), ex('B')]],
  subPropertyOf: [[ex('q'), ex('p')]],
  domain: [],
  range: [[ex('r'), ex('A')]],
};
const SCHEMA_TEXT = `${PREFIX} PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  :A rdfs:subClassOf :B . :q rdfs:subPropertyOf :p . :r rdfs:range :A .`;
const FROM_TWO = 'SELECT ?y FROM :g FROM :a { ?x :p ?y }';
const QUERIES = [
  'SELECT ?g ?x { GRAPH ?g { ?x a :B ; :p ?y } }',
  'SELECT ?x ?y { ?x :p ?y OPTIONAL { GRAPH :g { ?y :r ?z } } }',
  'SELECT * { GRAPH ?g { ?x :p+ ?y } }',
  'SELECT * { GRAPH ?g { } }',
  FROM_TWO,
];

test.each([
  ['UNION', 'POST_REFORMULATION'],
  ['STRICT', 'SATURATION'],
  ['UNION', 'PRE_REFORMULATION'],
])('%s, %s: a follower agrees with the oracle through writes to any graph', async (defaultGraph, reasoning) => {
  // The service would give each upload's blank node a label of its own.
  const named = (value) => JSON.parse(JSON.stringify(value).replaceAll('_:data', '<urn:data>'));
  const [start] = fc.sample(
    datasets.filter(({ length }) => length > 30),
    { seed: 3, numRuns: 1 },
  );
  let stated = named(start);
  const name = `${defaultGraph} ${reasoning}`;
  const { id: sourceId, dataUrl } = await published(name, {
    defaultGraph,
    reasoning,
    data: toTriG(stated),
    schema: SCHEMA_TEXT,
    queries: QUERIES,
  });
  const { refreshedAt } = await stateOf(api, name);
  const live = await follower(api, name);

  for (const step of fc.sample(writes, { seed: name.length, numRuns: 8 })) {
    const write = applyWrite(stated, { ...step, fresh: named(step.fresh) }, defaultGraph);
    stated = write.stated;
    const seen = asSeen(stated, defaultGraph);
    const triples = seen.filter(({ length }) => defaultGraph === 'STRICT' || length === 3).length;
    if (step.how === 'edit') {
      const input = { sourceId, insert: toTriG(write.insert), delete: toTriG(write.remove) };
      expect(await api.create('changeTriples', input, 'source', 'tripleCount')).toEqual({ tripleCount: `${triples}` });
    } else {
      const body = toTriG(step.graph ? write.insert.map((triple) => triple.slice(0, 3)) : write.insert);
      const method = step.how === 'add' ? 'POST' : 'PUT';
      expect(await api.upload(inGraph(dataUrl, step.graph), body, { method })).toEqual({ status: 200, triples });
    }
    const { version } = await caughtUp(api, name);
    await expect.poll(() => live.version, PATIENT).toBe(version);
    for (const [at, sparql] of QUERIES.entries()) {
      const { variables, rows } = live.answer(`q${at}`);
      const { select } = datasetOracle(
        chosen(saturateGraphs(seen, SCHEMA), sparql === FROM_TWO ? { from: [ex('g'), ex('a')] } : {}),
      );
      expect(sortRows(rows), sparql).toEqual(sortRows(select(PREFIX + sparql.replace(/FROM :\w/g, ''), variables)));
    }
  }
  const last = await stateOf(api, name);
  expect(last.refreshedAt, 'no build has helped').toBe(refreshedAt);
  expect(await refreshed(api, name)).toMatchObject({ status: 'READY', stamp: last.stamp });
  expect(api.log).toEqual([]);
});

test('dataUrl writes one graph and leaves the others, and refuses what it does not understand', async () => {
  const jsonLd = JSON.stringify([
    { '@id': 'urn:one', '@graph': [{ '@id': 'urn:s', 'urn:p': 'first' }], 'urn:p': 'about' },
    { '@id': 'urn:two', '@graph': [{ '@id': 'urn:s', 'urn:p': 'second' }] },
  ]);
  const queries = ['SELECT ?g ?o { { GRAPH ?g { ?s <urn:p> ?o } } UNION { ?s <urn:p> ?o } }'];
  const { dataUrl } = await published('store', { defaultGraph: 'STRICT', data: jsonLd, queries });
  const send = (method, search, body?) => api.upload(`${dataUrl}?${search}`, body, { method });
  const held = async () => {
    await caughtUp(api, 'store');
    return (await api.answer('store', 'q0')).rows.map((row) => row.join(' ').trim()).sort();
  };
  const before = ['"about"', '<urn:one> "first"', '<urn:two> "second"'];
  expect(await held()).toEqual(before);

  const triple = '<urn:s> <urn:p> "new" .';
  for (const [method, search, body, message] of [
    ['PUT', 'grpah=urn:one', triple, /'grpah' is not understood/],
    ['PUT', 'graph=urn:one&graph=urn:two', triple, /given twice/],
    ['PUT', 'graph=urn:one&default', triple, /not both/],
    ['PUT', 'default=false', triple, /takes no value/],
    ['PUT', 'graph=', triple, /absolute IRI/],
    ['PUT', 'graph=one', triple, /absolute IRI/],
    ['PUT', 'graph=urn:a%3Eb', triple, /absolute IRI/],
    [
      'PUT',
      'graph=urn:one',
      `${triple}\n<urn:s> <urn:p> "x" <urn:two> .`,
      /is for the graph .*urn:one.* has a triple in .*urn:two/,
    ],
    ['POST', 'default', `<urn:two> { ${triple} }`, /is for the default graph/],
    ['DELETE', '', undefined, /needs graph=IRI or default/],
    ['DELETE', 'graph=urn:three', undefined, /has no graph/],
  ]) {
    const { status, ...reply } = await send(method, search, body);
    expect([search, Math.floor(status / 100), JSON.stringify(reply).replaceAll('\\', '')]).toEqual([
      search,
      4,
      expect.stringMatching(message),
    ]);
  }
  expect(await held()).toEqual(before);

  expect(await send('PUT', 'graph=urn%3Aone', triple)).toEqual({ status: 200, triples: 3 });
  expect(await send('DELETE', 'graph=urn:two')).toEqual({ status: 200, triples: 2 });
  expect(await held()).toEqual(['"about"', '<urn:one> "new"']);
  expect(await send('DELETE', 'default')).toEqual({ status: 200, triples: 1 });
  expect(await held()).toEqual(['<urn:one> "new"']);
});

test("an endpoint's default graph cannot be made strict", async () => {
  const { endpoint, requests } = await mockEndpoint();
  const input = { name: 'far', sparql: { endpoint }, defaultGraph: 'STRICT' };
  const { userErrors } = await api.mutate('registerSource', input, 'source { id }');
  expect([userErrors, requests]).toMatchObject([
    [{ code: 'CONFLICT', path: expect.arrayContaining(['defaultGraph']) }],
    [],
  ]);
});

test('GET gives what was written to one graph, so that a PUT of it changes nothing', async () => {
  const { dataUrl } = await api.source('<urn:s> <urn:p> "own\\n" . <urn:one> { <urn:s> <urn:p> "named"@en }');
  const get = async (search, init?) => {
    const response = await fetch(`${dataUrl}?${search}`, init);
    return [response.status, response.headers.get('content-type').split(';')[0], await response.text()];
  };
  expect(await get('default')).toEqual([200, 'text/turtle', '<urn:s> <urn:p> "own\\n" .\n']);
  const named = await get('graph=urn:one', { headers: { accept: 'application/n-triples' } });
  expect(named).toEqual([200, 'application/n-triples', '<urn:s> <urn:p> "named"@en .\n']);
  expect(await api.upload(`${dataUrl}?graph=urn:one`, named[2])).toEqual({ status: 200, triples: 2 });
  expect(await get('graph=urn:one', { method: 'HEAD' })).toEqual([200, 'text/turtle', '']);
  expect(await get('graph=urn:two')).toEqual([404, 'application/json', expect.stringContaining('has no graph')]);
  expect(await get('')).toEqual([400, 'application/json', expect.stringContaining('GET needs graph=IRI or default')]);

  const many = Array.from({ length: 30_000 }, (_, at) => `<urn:s> <urn:p> "${at}" .`);
  await api.upload(`${dataUrl}?graph=urn:many`, many.join('\n'));
  await (await fetch(`${dataUrl}?graph=urn:many`)).body.cancel();
  expect((await get('graph=urn:many'))[2].trimEnd().split('\n').sort()).toEqual(many.sort());
  expect(api.log).toEqual([]);
});
