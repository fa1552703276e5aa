import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { ENDLESS, GALLERY, iri, PROLOGUE } from './gallery.js';

let api: TestApi;

beforeAll(async () => {
  api = await startTestApi({ VIEWSMITH_MAX_TEAM_SEARCHES: '3' });
});
afterAll(async () => {
  await api.close();
  expect(api.log).toEqual([]);
});

const remove = (type, input) => api.mutate(`delete${type}`, input, 'deletedId');
const refusal = (code, text) => ({ userErrors: [{ code, message: expect.stringContaining(text) }] });
const countOf = async (from) => (await api.service.pool.query(`SELECT FROM ${from}`)).rowCount;
const TABLES = `pg_tables WHERE schemaname = 'hosted'`;

test('a recommendation and its view set keep their workload and schema, changed or deleted', async () => {
  const { ids } = await api.register(GALLERY);
  const { workloadId, schemaId } = ids;
  const search = await api.search(ids);
  const copies = () =>
    api.node(
      search.recommendation.id,
      'Recommendation',
      `workload { name isCurrent original { id } queries { name } }
       schema { isCurrent original { id } statements { count triples(limit: 1) { subject object } } }`,
    );
  const queries = [{ name: 'makers' }, { name: 'titles' }];
  const statements = { count: 3, triples: [{ subject: iri('Painting'), object: iri('Work') }] };

  await api.create('updateWorkload', { workloadId, name: 'renamed' }, 'workload');
  expect(await copies()).toMatchObject({ workload: { name: 'renamed', isCurrent: true }, schema: { isCurrent: true } });

  const broken = { workloadId, name: 'lost', queries: [{ name: 'q', sparql: 'SELECT' }] };
  expect(await api.mutate('updateWorkload', broken, '')).toMatchObject(refusal('SYNTAX', ''));
  const replacement = { workloadId, queries: [{ name: 'any', sparql: 'ASK { ?s ?p ?o }' }] };
  expect(await api.create('updateWorkload', replacement, 'workload', 'name queries { name }')).toEqual({
    name: 'renamed',
    queries: [{ name: 'any' }],
  });
  const documents = [{ content: `${PROLOGUE} :a rdfs:subClassOf :b .` }];
  const updated = await api.create('updateSchema', { schemaId, documents }, 'schema', 'statements { count }');
  expect(updated.statements.count).toBe(1);
  expect(await copies()).toMatchObject({
    workload: { isCurrent: false, original: { id: workloadId }, queries },
    schema: { isCurrent: false, original: { id: schemaId }, statements },
  });

  expect(await remove('Workload', { workloadId })).toEqual({ deletedId: workloadId, userErrors: [] });
  expect(await remove('Schema', { schemaId })).toEqual({ deletedId: schemaId, userErrors: [] });
  expect(await copies()).toMatchObject({
    workload: { original: null, queries },
    schema: { original: null, statements },
  });
  expect(await api.node(workloadId, 'Workload', 'id')).toBeNull();
  expect(await api.query('{ workload(name: "renamed") { id } }')).toEqual({ workload: null });
  expect(await api.node(search.id, 'Search', 'workload { name deletedAt }')).toEqual({
    workload: { name: 'renamed', deletedAt: expect.any(String) },
  });
  for (const payload of [
    await remove('Workload', { workloadId }),
    await api.mutate('updateSchema', { schemaId }, ''),
  ]) {
    expect(payload).toMatchObject(refusal('NOT_FOUND', 'There is no'));
  }
  expect((await api.mutate('startSearch', ids, '')).userErrors).toHaveLength(2);

  await api.materialize(search.recommendation.id, 'kept');
  expect((await api.answer('kept', 'makers')).rows).toHaveLength(3);
  await remove('ViewSet', { name: 'kept' });
  await remove('Search', { searchId: search.id });
  expect(await countOf('workloads WHERE deleted_at IS NOT NULL')).toBe(0);
  expect(await countOf('schemas WHERE deleted_at IS NOT NULL')).toBe(0);
});

test('what is in use is refused by its user, and can be deleted from the view set down', async () => {
  const tablesBefore = await countOf(TABLES);
  const { ids, dataUrl } = await api.register(GALLERY);
  const { sourceId } = ids;
  const first = await api.search(ids);
  const second = await api.search({ ...ids, startFrom: first.recommendation.id });
  const { id } = await api.materialize(first.recommendation.id, 'shop');
  expect(await remove('Search', { searchId: first.id })).toMatchObject(refusal('CONFLICT', 'view set "shop"'));
  expect(await remove('Source', { sourceId, deleteSearches: true })).toMatchObject(refusal('CONFLICT', '"shop"'));

  // Neither a version that is out of service nor a search that started from it holds on to a recommendation.
  const { snapshotUrl } = await api.materialize(second.recommendation.id, 'shop');
  expect((await remove('Search', { searchId: first.id })).deletedId).toBe(first.id);
  expect(await api.node(first.recommendation.id, 'Recommendation', 'id')).toBeNull();
  const { versions } = await api.node(
    id,
    'ViewSet',
    'versions { nodes { recommendation { changes { __typename } } } }',
  );
  expect(versions.nodes).toEqual([{ recommendation: { changes: null } }, { recommendation: null }]);

  const events = api.subscribe('subscription { viewSetChanged(name: "shop") { status version } }');
  expect((await events.next()).value.data.viewSetChanged).toEqual({ status: 'READY', version: '2' });
  expect((await remove('ViewSet', { name: 'shop' })).deletedId).toBe(id);
  expect((await events.next()).value.data.viewSetChanged).toEqual({ status: 'DELETED', version: null });
  expect((await events.next()).done).toBe(true);
  expect((await fetch(snapshotUrl, { method: 'HEAD' })).status).toBe(404);

  expect(await remove('Source', { sourceId })).toMatchObject(refusal('CONFLICT', 'deleteSearches'));
  expect(await countOf(TABLES)).toBe(tablesBefore + 3);
  expect((await remove('Source', { sourceId, deleteSearches: true })).deletedId).toBe(sourceId);
  expect(await countOf(TABLES)).toBe(tablesBefore);
  expect(await api.node(second.id, 'Search', 'id')).toBeNull();
  expect((await api.upload(dataUrl, GALLERY.data)).status).toBe(404);
});

test('of searches started at once, as many as the limit are queued, and they hold their source', async () => {
  const { ids } = await api.register(ENDLESS);
  const input = { ...ids, strategy: 'DFS', timeLimitSeconds: 600 };
  const payloads = await Promise.all(
    Array.from({ length: 8 }, () => api.mutate('startSearch', input, 'search { id }')),
  );
  const started = payloads.flatMap(({ search }) => search?.id ?? []);
  expect(started).toHaveLength(3);
  expect(payloads.find(({ search }) => !search)).toMatchObject(
    refusal('LIMIT_EXCEEDED', 'the limit is 3 (VIEWSMITH_MAX_TEAM_SEARCHES)'),
  );
  expect(await remove('Search', { searchId: started[0] })).toMatchObject(refusal('CONFLICT', 'Cancel it'));
  const source = { sourceId: ids.sourceId, deleteSearches: true };
  expect(await remove('Source', source)).toMatchObject(refusal('CONFLICT', 'has not ended'));
  for (const searchId of started) await api.create('cancelSearch', { searchId }, 'search');
  for (const searchId of started) await api.followSearch(searchId);
  expect((await api.search({ ...ids, strategy: 'DFS', timeLimitSeconds: 0.05 })).status).toBe('SUCCEEDED');
});

test('of a deletion and a new use that race, exactly one wins', async () => {
  const { ids } = await api.register(GALLERY);
  const winners = (payloads) => payloads.filter(({ userErrors }) => userErrors.length === 0).length;
  for (let round = 0; round < 4; round++) {
    const { id, recommendation } = await api.search(ids);
    const name = `race${round}`;
    const rivals = [
      () => remove('Search', { searchId: id }),
      () => remove('Search', { searchId: id }),
      () => api.mutate('materializeViewSet', { name, recommendationId: recommendation.id }, ''),
    ];
    expect(winners(await Promise.all((round % 2 ? rivals : rivals.reverse()).map((start) => start())))).toBe(1);
    // Its build, if it has one, is under way.
    const deletions = await Promise.all([remove('ViewSet', { name }), remove('ViewSet', { name })]);
    expect(winners(deletions)).toBe((await api.node(id, 'Search', 'id')) ? 1 : 0);

    const { id: sourceId } = await api.source(GALLERY.data);
    const payloads = await Promise.all([
      remove('Source', { sourceId }),
      api.mutate('startSearch', { ...ids, sourceId }, 'search { id }'),
    ]);
    expect(winners(payloads)).toBe(1);
    if (payloads[1].search) expect((await api.followSearch(payloads[1].search.id)).at(-1).status).toBe('SUCCEEDED');
  }
});

test('labels are set, kept when left out, and taken away by null', async () => {
  const { ids } = await api.register(GALLERY);
  const { id: searchId, recommendation } = await api.search(ids);
  await api.materialize(recommendation.id, 'noted');
  for (const [mutation, input, result, field] of [
    ['updateSearch', { searchId }, 'search', 'name'],
    ['updateViewSet', { name: 'noted' }, 'viewSet', 'description'],
  ]) {
    const after = async (change) => (await api.create(mutation, { ...input, ...change }, result, field))[field];
    expect([await after({ [field]: 'x' }), await after({}), await after({ [field]: null })]).toEqual(['x', 'x', null]);
    expect(await api.mutate(mutation, { ...input, [field]: '\0' }, '')).toMatchObject(refusal('INVALID_VALUE', ''));
  }
});

test("a source's new settings and credentials are tried, then used, and credentials stay with their server", async () => {
  let accepted = 'Bearer old';
  const intercept = ({ headers, reply }) => headers.authorization !== accepted && reply(401);
  const first = await mockEndpoint(GALLERY.data, { intercept });
  const second = await mockEndpoint(`${PROLOGUE} :cy :painted :sea .`);
  const sparql = { endpoint: first.endpoint, token: 'old', timeoutSeconds: 9 };
  const { id: sourceId } = await api.create('registerSource', { name: 'own', sparql }, 'source');
  const ids = { ...(await api.register(GALLERY)).ids, sourceId };
  await api.materialize((await api.search(ids)).recommendation.id, 'own');
  const update = (changes) =>
    api.mutate('updateSource', { sourceId, ...changes }, 'source { name sparql { timeoutSeconds stableBlankNodes } }');
  const refreshed = async () => {
    await api.create('refreshViewSet', { name: 'own' }, 'viewSet');
    expect(await api.built('own')).toMatchObject({ status: 'READY', error: null });
    return (await api.answer('own', 'makers')).rows;
  };

  expect((await update({ name: 'lost', sparql: { token: 'wrong' } })).userErrors).toMatchObject([{ path: ['sparql'] }]);
  expect(await update({ postgres: { table: 't' } })).toMatchObject(refusal('CONFLICT', 'keeps its kind'));
  expect((await update({ sparql: { stableBlankNodes: true } })).source).toEqual({
    name: 'own',
    sparql: { timeoutSeconds: 9, stableBlankNodes: true },
  });
  accepted = 'Bearer new';
  expect((await update({ sparql: { token: 'new', timeoutSeconds: null } })).source.sparql.timeoutSeconds).toBe(60);
  expect(await refreshed()).toHaveLength(3);

  await update({ sparql: { endpoint: second.endpoint } });
  expect(await refreshed()).toEqual([[iri('cy'), null]]);
  expect(second.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
  const { statistics } = await api.node(
    (await api.search(ids)).id,
    'Search',
    'statistics { atoms { atom { predicate } count } }',
  );
  expect(statistics.atoms).toContainEqual({ atom: { predicate: iri('made') }, count: '1' });
});
