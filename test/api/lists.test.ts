import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { GALLERY, iri, PROLOGUE } from './gallery.js';

const QUERIES = [
  { name: 'makers', sparql: `${PROLOGUE} SELECT ?who ?work { ?who :made ?work } ORDER BY ?work` },
  { name: 'hasMade', sparql: `${PROLOGUE} ASK { ?who :made ?work }`, parameters: ['who'] },
  { name: 'graph', sparql: `${PROLOGUE} CONSTRUCT WHERE { ?who :made ?work }` },
];

let api: TestApi;
const apps = [];

/** Each app has a source, a schema, a workload, two searches and a view set. */
beforeAll(async () => {
  api = await startTestApi();
  for (const name of ['one', 'two', 'three']) {
    const source = await api.source(GALLERY.data);
    const schema = await api.create('registerSchema', { name, documents: [{ content: GALLERY.schema }] }, 'schema');
    const workload = await api.create('registerWorkload', { name, queries: QUERIES }, 'workload');
    const ids = { sourceId: source.id, schemaId: schema.id, workloadId: workload.id };
    const first = await api.search({ ...ids, name: `${name} 100%`, strategy: 'GSTR' });
    const second = await api.search({ ...ids, startFrom: first.recommendation.id });
    await api.materialize(second.recommendation.id, name);
    apps.push({ ...ids, first, second });
  }
}, 120_000);
afterAll(() => api.close());

test.each([
  ['view sets', 'viewSets { totalCount nodes { queries { name } versions { totalCount nodes { version } } } }'],
  [
    'searches',
    `searches(first: $first) { totalCount nodes {
      source { name } statistics { requests } progressHistory { seconds } workloadCopy { name }
      workload { searches { totalCount nodes { id } } }
      schema { statements { count } searches { totalCount } }
      recommendation { search { id } schema { original { name } } changes { kept { view { name } } } viewSets { totalCount } }
    } }`,
  ],
])('the statements of a nested list of %s do not grow with its length', async (_list, selection) => {
  const query = `query ($first: Int!) { sources(first: $first) { totalCount nodes { ${selection} } } }`;
  const statementsFor = async (first) => {
    const statements = vi.spyOn(api.service.pool, 'query');
    const { sources } = await api.query(query, { first });
    // The worker's sweeps share the pool, and ask for no one team.
    const { length } = statements.mock.calls.filter(([sql]) => String(sql).includes('team_id = $1'));
    statements.mockRestore();
    expect(sources.nodes).toHaveLength(first);
    return length;
  };
  const [short, long] = [await statementsFor(1), await statementsFor(3)];
  expect(long).toBeGreaterThan(5);
  expect(long).toBeLessThanOrEqual(short);
});

test("a nested list pages through its owner's items alone, and counts them under its filters", async () => {
  const { sourceId, workloadId, schemaId, first, second } = apps[1];
  const page = (more) => `searches(first: 1 ${more}) { totalCount nodes { id } pageInfo { hasNextPage endCursor } }`;
  for (const [id, type] of [
    [sourceId, 'Source'],
    [workloadId, 'Workload'],
    [schemaId, 'RdfSchema'],
  ]) {
    const { searches } = await api.node(id, type, page(''));
    expect(searches).toMatchObject({ totalCount: 2, nodes: [{ id: second.id }], pageInfo: { hasNextPage: true } });
    const next = await api.node(id, type, page(`after: "${searches.pageInfo.endCursor}"`));
    expect(next.searches).toMatchObject({ totalCount: 2, nodes: [{ id: first.id }], pageInfo: { hasNextPage: false } });
  }
  const filtered = `a: searches(strategy: GSTR) { nodes { id } } b: searches(status: [FAILED, QUEUED]) { totalCount }
    viewSets(status: [READY]) { nodes { name } }`;
  expect(await api.node(sourceId, 'Source', filtered)).toEqual({
    a: { nodes: [{ id: first.id }] },
    b: { totalCount: 0 },
    viewSets: { nodes: [{ name: 'two' }] },
  });
  const users = ({ recommendation }) => api.node(recommendation.id, 'Recommendation', 'viewSets { nodes { name } }');
  expect([(await users(first)).viewSets.nodes, (await users(second)).viewSets.nodes]).toEqual([[], [{ name: 'two' }]]);
});

test('a name finds the newest of its kind, and a filter takes its text literally', async () => {
  const found = await api.query(`{
    source(name: "data") { id } schema(name: "one") { id } workload(name: "two") { id }
    otherCase: workload(name: "TWO") { id } nul: source(name: "\\u0000") { id }
    sources(name: "data", kind: HOSTED) { totalCount } endpoints: sources(kind: SPARQL) { totalCount }
    searches(nameContains: "O 100%") { nodes { name } } wild: workloads(nameContains: "%") { totalCount }
  }`);
  expect(found).toEqual({
    source: { id: apps[2].sourceId },
    schema: { id: apps[0].schemaId },
    workload: { id: apps[1].workloadId },
    otherCase: null,
    nul: null,
    sources: { totalCount: 3 },
    endpoints: { totalCount: 0 },
    searches: { nodes: [{ name: 'two 100%' }] },
    wild: { totalCount: 0 },
  });
});

test('a view set lists its queries and its versions, and gives a page of an answer', async () => {
  await api.create('changeTriples', { sourceId: apps[0].sourceId, insert: `${PROLOGUE} :cy :made :vase .` }, 'source');
  await api.follow('subscription { viewSetChanged(name: "one") { version } }', {}, ({ version }) => version === '2');
  const { viewSet } = await api.query(`{ viewSet(name: "one") {
    queries { name form parameters columns }
    versions { totalCount nodes { version snapshotUrl changesBytes } }
    answer(query: "makers") { rowCount rows(offset: 2, limit: 1) }
  } }`);
  expect(viewSet.queries).toEqual([
    { name: 'makers', form: 'SELECT', parameters: [], columns: ['who', 'work'] },
    { name: 'hasMade', form: 'ASK', parameters: ['who'], columns: [] },
    { name: 'graph', form: 'CONSTRUCT', parameters: [], columns: ['subject', 'predicate', 'object'] },
  ]);
  expect(viewSet.answer).toEqual({ rowCount: 4, rows: [[iri('bo'), iri('urn')]] });
  expect(viewSet.versions).toMatchObject({
    totalCount: 2,
    nodes: [
      { version: '2', changesBytes: expect.any(String) },
      { version: '1', changesBytes: null },
    ],
  });
  for (const { snapshotUrl } of viewSet.versions.nodes) {
    expect((await fetch(snapshotUrl, { method: 'HEAD' })).status).toBe(200);
  }
});

test('subscribers that come after a search has ended, or after missing versions, get the present state first', async () => {
  expect(await api.followSearch(apps[2].first.id)).toEqual([apps[2].first]);
  const changes = 'subscription { viewSetChanged(name: "three") { version } }';
  for (const version of ['2', '3']) {
    const insert = `${PROLOGUE} :cy :made :work${version} .`;
    await api.create('changeTriples', { sourceId: apps[2].sourceId, insert }, 'source');
    await api.follow(changes, {}, (state) => state.version === version);
  }
  expect(await api.follow(changes, {}, () => true)).toEqual([{ version: '3' }]);
});

test("a search's history ends where the search did, and stays short without losing its large steps", async () => {
  const { id, searchSeconds, bestCost } = apps[0].second;
  const history = async () => (await api.node(id, 'Search', 'progressHistory { seconds bestCost }')).progressHistory;
  expect((await history()).at(-1)).toEqual({ seconds: searchSeconds, bestCost });

  await api.service.pool.query(`DO $$ BEGIN
    UPDATE searches SET progress = NULL WHERE id = 2;
    FOR step IN 1..400 LOOP
      UPDATE searches SET progress = json_build_object('seconds', step, 'bestCost',
        CASE WHEN step < 77 THEN 1e300 ELSE 1000 - step END) WHERE id = 2;
    END LOOP; END $$`);
  const points = await history();
  expect(points).toHaveLength(200);
  expect([points[0], points.at(-1)]).toEqual([
    { seconds: 1, bestCost: 1e300 },
    { seconds: 400, bestCost: 600 },
  ]);
  expect(points).toContainEqual({ seconds: 77, bestCost: 923 });
});
