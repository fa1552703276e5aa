import { Store } from 'oxigraph';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openViewSet } from '../../src/client/index.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { GALLERY, iri, PROLOGUE } from './gallery.js';

let api: TestApi;
let gallery = null;
let states = [];
let recommendationId: string;
let viewSet = null;

beforeAll(async () => {
  api = await startTestApi();
  gallery = await api.register(GALLERY);
  const search = await api.create('startSearch', { ...gallery.ids, timeLimitSeconds: 1 }, 'search');
  states = await api.followSearch(search.id);
  recommendationId = states.at(-1).recommendation.id;
  viewSet = await api.materialize(recommendationId, 'gallery');
});

afterAll(async () => {
  await api.close();
  expect(api.log).toEqual([]);
});

test('searchProgress ends with the final state, and gives a latecomer just that', async () => {
  const last = states.at(-1);
  expect(last).toMatchObject({ status: 'SUCCEEDED', phase: 'DONE', error: null });
  expect(last.bestCost).toBeLessThanOrEqual(last.initialCost);
  expect(Number(last.states.distinct)).toBe(last.states.created - last.states.duplicates + 1);
  expect(await api.followSearch(last.id)).toEqual([last]);
});

test('a search shows what it ran on, and its settings with the defaults filled in', async () => {
  const fields = `source { id tripleCount } workload { queries { name weight } } schema { id }
    settings { timeLimitSeconds aggressiveViewFusion weights { maintenance } }`;
  expect((await api.query(`{ search(id: "${states[0].id}") { ${fields} } }`)).search).toEqual({
    source: { id: gallery.ids.sourceId, tripleCount: '6' },
    workload: { queries: ['makers', 'titles'].map((name) => ({ name, weight: 1 })) },
    schema: { id: gallery.ids.schemaId },
    settings: { timeLimitSeconds: 1, aggressiveViewFusion: true, weights: { maintenance: 0.5 } },
  });
});

test("a recommendation's costs, views and rewritings agree with each other", async () => {
  const { cost, initialCost, relativeCostReduction, views, rewritings } = await api.node(
    recommendationId,
    'Recommendation',
    `cost { total storage evaluation maintenance } initialCost { total } relativeCostReduction
     views { name queries { name } } rewritings { query { name sparql } views { name } text }`,
  );
  expect(cost.total).toBeCloseTo(cost.storage + cost.evaluation + cost.maintenance);
  expect(cost.total).toBeCloseTo(states.at(-1).bestCost);
  expect(relativeCostReduction).toBeCloseTo(1 - cost.total / initialCost.total);
  expect(Object.fromEntries(rewritings.map(({ query }) => [query.name, query.sparql]))).toEqual(GALLERY.queries);
  const readers = views.flatMap((view) => view.queries.map((query) => `${query.name} ${view.name}`));
  const reads = rewritings.flatMap(({ query, views }) => views.map((view) => `${query.name} ${view.name}`));
  expect(readers.sort()).toEqual(reads.sort());
  for (const { views, text } of rewritings) expect(text).toContain(views[0].name);
});

test("each view's SPARQL and SQL give as many rows as were built", async () => {
  const store = new Store();
  store.load(GALLERY.data, { format: 'text/turtle' });
  const { measuredViews, recommendation } = await api.node(
    viewSet.id,
    'ViewSet',
    'measuredViews { name rows } recommendation { views { name sparql sql } }',
  );
  expect(measuredViews.length).toBeGreaterThan(0);
  for (const [at, { name, sparql, sql }] of recommendation.views.entries()) {
    expect(measuredViews[at]).toEqual({ name, rows: String(store.query(sparql).length) });
    expect(measuredViews[at].rows).toBe(String((await api.service.pool.query(sql)).rowCount));
  }
});

test('answers hold inferences, duplicates and unbound variables', async () => {
  const makers = await api.answer('gallery', 'makers');
  expect(makers.variables).toEqual(['who', 'unbound']);
  expect(makers.rows.sort()).toEqual(['ada', 'ada', 'bo'].map((name) => [iri(name), null]));
  expect((await api.answer('gallery', 'titles')).rows.sort()).toEqual([
    [iri('ada'), '"Dawn"@en'],
    [iri('bo'), '"Urn"'],
  ]);
});

test('the snapshot opens in the client, and can be cached for good', async () => {
  const response = await fetch(viewSet.snapshotUrl);
  const bytes = new Uint8Array(await response.arrayBuffer());
  expect(String(bytes.length)).toBe(viewSet.snapshotBytes);
  expect((await openViewSet(bytes)).select('makers')).toHaveLength(3);
  expect(response.headers.get('cache-control')).toContain('immutable');

  const headers = { 'if-none-match': response.headers.get('etag') };
  expect((await fetch(viewSet.snapshotUrl, { headers })).status).toBe(304);
  const head = await fetch(viewSet.snapshotUrl, { method: 'HEAD', headers: { 'accept-encoding': 'identity' } });
  expect(head.headers.get('content-length')).toBe(viewSet.snapshotBytes);
  expect((await fetch(viewSet.snapshotUrl.replace(/\w{64}/, '0'.repeat(64)))).status).toBe(404);
  expect((await fetch(viewSet.snapshotUrl.replace('/versions/1/', '/versions/9/'))).status).toBe(404);
});

test('a subscriber sees the version that an upload leads to, and the old URL keeps its bytes', async () => {
  const { ids, dataUrl } = await api.register(GALLERY);
  const { recommendation } = await api.search({ ...ids, timeLimitSeconds: 0.2 });
  const first = await api.materialize(recommendation.id, 'changing');
  const download = async () => Buffer.from(await (await fetch(first.snapshotUrl)).arrayBuffer());
  const before = await download();
  const events = api.subscribe(`subscription { viewSetChanged(name: "changing") {
    version answer(query: "makers") { rows }
  } }`);
  expect((await events.next()).value.data.viewSetChanged.version).toBe('1');

  await api.upload(dataUrl, `${PROLOGUE} :cy :painted :noon .`, { method: 'POST' });
  let latest = null;
  for await (const { data } of events) {
    latest = data.viewSetChanged;
    if (latest.version !== '1') break;
  }
  expect(latest.version).toBe('2');
  expect(latest.answer.rows).toContainEqual([iri('cy'), null]);
  expect(await download()).toEqual(before);
});

test('reformulate gives the flat union and SPARQL', async () => {
  const { reformulate } = await api.query(
    `query ($schemaId: ID!, $sparql: String!) { reformulate(schemaId: $schemaId, sparql: $sparql) {
      size sparql terms { head nonLiteral atoms { predicate object } }
    } }`,
    { schemaId: gallery.ids.schemaId, sparql: `${PROLOGUE} SELECT ?w { ?w a :Work }` },
  );
  expect(reformulate.size).toBe('3');
  expect(reformulate.terms).toContainEqual({
    head: ['?w'],
    nonLiteral: ['?w'],
    atoms: [{ predicate: iri('painted'), object: '?w' }],
  });
  expect(reformulate.sparql).toContain('isLiteral');
});

test('reformulate takes a query of several patterns', async () => {
  const { reformulate } = await api.query(
    `query ($schemaId: ID!, $sparql: String!) { reformulate(schemaId: $schemaId, sparql: $sparql) {
      size sparql patterns { size pattern { head } terms { head } }
    } }`,
    { schemaId: gallery.ids.schemaId, sparql: `${PROLOGUE} ASK { ?w a :Work MINUS { ?w :lost ?when } }` },
  );
  expect(reformulate).toMatchObject({
    size: '4',
    sparql: expect.stringMatching(/ASK.*isLiteral.*MINUS/s),
    patterns: [{ size: '3' }, { size: '1', pattern: { head: ['?w'] }, terms: [{ head: ['?w'] }] }],
  });
});

test('a connection pages from the newest to the oldest', async () => {
  for (const name of ['one', 'two', 'three']) await api.create('registerSource', { name }, 'source');
  const page = async (after) => {
    const text = `query ($after: String) { sources(first: 2, after: $after) {
      nodes { name } edges { cursor } pageInfo { hasNextPage endCursor }
    } }`;
    return (await api.query(text, { after })).sources;
  };
  const first = await page(null);
  expect(first.nodes).toEqual([{ name: 'three' }, { name: 'two' }]);
  expect(first.pageInfo).toEqual({ hasNextPage: true, endCursor: first.edges[1].cursor });
  expect((await page(first.pageInfo.endCursor)).nodes[0]).toEqual({ name: 'one' });
});
