import { expect, test } from 'vitest';
import { recommendations } from '../../src/service/recommendations/recommendations.js';
import { registerSchema, schemas } from '../../src/service/schemas/schemas.js';
import { cancelSearch, searches, startSearch, watchSearch } from '../../src/service/searches/searches.js';
import { registerSource, sources } from '../../src/service/sources/sources.js';
import { uploadTriples } from '../../src/service/sources/writes.js';
import { answerQuery } from '../../src/service/view-sets/answers.js';
import * as viewSets from '../../src/service/view-sets/view-sets.js';
import { registerWorkload, workloads } from '../../src/service/workloads/workloads.js';
import {
  bodyOf,
  materialize,
  PREFIXES,
  registerExample,
  searchExample,
  serviceWithWorker,
  snapshotOf,
  team,
  testDatabase,
  upload,
  valueIn,
} from './running-service.js';

const ALL = { first: 100 };
const freshService = async () => (await testDatabase()).service();
const mistakesIn = ({ userErrors }) => userErrors.map(({ code, path }) => `${code} ${path.join('.')}`);

test('a workload with several mistakes has them all reported, and is not stored', async () => {
  const service = await freshService();
  const sparql = 'SELECT * WHERE { ?s ?p ?o }';
  const payload = await registerWorkload(service, team, {
    name: 'a\0b',
    queries: [
      { name: 'q', sparql, weight: 0 },
      { name: 'q', sparql: 'SELECT *\nWHERE { ?s ?p }' },
      { name: '', sparql: 'SELECT *\n{ ?s ?p "\0" }', weight: Number.NaN },
      { name: 'x'.repeat(201), sparql, parameters: ['s'] },
    ],
  });
  expect(mistakesIn(payload)).toEqual([
    'INVALID_VALUE name',
    'INVALID_VALUE queries.0.weight',
    'CONFLICT queries.1.name',
    'SYNTAX queries.1.sparql',
    'INVALID_VALUE queries.2.name',
    'SYNTAX queries.2.sparql',
    'INVALID_VALUE queries.2.weight',
    'INVALID_VALUE queries.3.name',
  ]);
  expect(payload.userErrors[3]).toMatchObject({ line: 2, column: 15 });
  expect(payload.userErrors[5]).toMatchObject({ line: 2, column: 10 });
  expect(mistakesIn(await registerWorkload(service, team, { name: 'w', queries: [] }))).toEqual([
    'INVALID_VALUE queries',
  ]);
  expect((await workloads.page(service.pool, team, ALL)).items).toEqual([]);
});

test('every broken document of a schema is reported with its line', async () => {
  const service = await freshService();
  const documents = ['\n:a :b', ':a rdfs:subClassOf :b .', '\n\n:a ] .'].map((text) => ({ content: PREFIXES + text }));
  const { userErrors } = await registerSchema(service, team, { name: 'art', documents });
  expect(userErrors).toMatchObject([
    { code: 'SYNTAX', path: ['documents', '0', 'content'], line: 2 },
    { code: 'SYNTAX', path: ['documents', '2', 'content'], line: 3 },
  ]);
  expect((await schemas.page(service.pool, team, ALL)).items).toEqual([]);
});

test('what a search or a source cannot do is refused by name', async () => {
  const service = await freshService();
  const payload = await startSearch(service, team, {
    ...(await registerExample(service)),
    sourceId: '99999999999999999999999',
    schemaId: "1' OR true",
    strategy: 'GUESS',
    weights: { storage: -1, io: 0 },
    timeLimitSeconds: 0,
    storageBudgetBytes: 8n * 2n ** 30n,
  });
  expect(mistakesIn(payload).sort()).toEqual([
    'INVALID_VALUE timeLimitSeconds',
    'INVALID_VALUE weights.storage',
    'NOT_FOUND schemaId',
    'NOT_FOUND sourceId',
    'UNSUPPORTED storageBudgetBytes',
    'UNSUPPORTED strategy',
  ]);
  expect(payload.userErrors.find(({ path }) => path[0] === 'strategy').message).toContain('GUESS');
  expect((await searches.page(service.pool, team, ALL)).items).toEqual([]);
  const source = await registerSource(service, team, { name: 's', sparql: {}, postgres: {} });
  expect(mistakesIn(source)).toEqual(['CONFLICT postgres']);
});

test('uploads replace or add, keep their blank nodes apart, and change nothing when they fail', async () => {
  const service = await freshService();
  const { id } = valueIn(await registerSource(service, team, { name: 'museum' }));
  const add = () => upload(service, id, '_:x :p 1 . :a :p 1 .', 'add');
  await Promise.all([add(), add()]);
  const [before] = await sources.byIds(service.pool, team, [id]);
  expect(before.triples).toBe(3);

  await expect(upload(service, id, ':b :p 1 .\n:b :p')).rejects.toMatchObject({ code: 'SYNTAX', place: { line: 2 } });
  async function* cutOff() {
    yield* bodyOf(PREFIXES, ':b :p 1 .\n'.repeat(50_000));
    throw new Error('The client went away.');
  }
  await expect(uploadTriples(service, team, id, cutOff(), { mode: 'replace' })).rejects.toThrow('went away');
  expect(await sources.byIds(service.pool, team, [id])).toEqual([before]);
  expect((await upload(service, id, '', 'add')).triples).toBe(3);
  expect((await upload(service, id, '')).triples).toBe(0);
});

test('lists are paged newest first, and look-ups keep the order of their ids', async () => {
  const service = await freshService();
  const ids = [];
  for (let at = 0; at < 11; at++) ids.unshift(valueIn(await registerSource(service, team, { name: `s${at}` })).id);
  const first = await sources.page(service.pool, team, { first: 6 });
  await registerSource(service, team, { name: 'late' });
  const second = await sources.page(service.pool, team, { first: 5, after: first.items.at(-1).id });
  expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(ids);
  expect([first.hasNextPage, second.hasNextPage]).toEqual([true, false]);
  await expect(sources.page(service.pool, team, { first: 501 })).rejects.toThrow('500');
  await expect(sources.page(service.pool, team, { first: 1, after: 'x' })).rejects.toThrow('cursor');

  const found = await sources.byIds(service.pool, team, [ids[0], '777', 'x\0', ids[10]]);
  expect(found.map((source) => source?.name ?? null)).toEqual(['s10', null, null, 's0']);
});

test("a team reaches nothing of another's", async () => {
  const { service } = await serviceWithWorker();
  const search = await searchExample(service);
  const viewSet = await materialize(service, 'shop', search);
  const other = (await service.pool.query(`INSERT INTO teams (name) VALUES ('other') RETURNING id`)).rows[0].id;

  for (const [records, id] of [
    [sources, search.sourceId],
    [schemas, search.schemaId],
    [workloads, search.workloadId],
    [searches, search.id],
    [recommendations, search.recommendationId],
    [viewSets.viewSets, viewSet.id],
  ]) {
    expect((await records.page(service.pool, team, ALL)).items).toEqual(await records.byIds(service.pool, team, [id]));
    expect(await records.byIds(service.pool, other, [id])).toEqual([null]);
    expect((await records.page(service.pool, other, ALL)).items).toEqual([]);
  }
  const { sourceId, workloadId, schemaId, recommendationId } = search;
  const payloads = await Promise.all([
    startSearch(service, other, { sourceId, workloadId, schemaId }),
    cancelSearch(service, other, { searchId: search.id }),
    viewSets.materializeViewSet(service, other, { recommendationId, name: 'shop' }),
    viewSets.refreshViewSet(service, other, { name: 'shop' }),
  ]);
  expect(payloads.flatMap(({ userErrors }) => userErrors.map(({ code }) => code))).toEqual(Array(6).fill('NOT_FOUND'));
  expect(await watchSearch(service, other, search.id)).toBeNull();
  expect(await viewSets.watchViewSet(service, other, 'shop')).toBeNull();
  expect(await snapshotOf(service, team, viewSet.id, '1')).not.toBeNull();
  expect(await snapshotOf(service, other, viewSet.id, '1')).toBeNull();
  await expect(answerQuery(service, other, viewSet, { query: 'painters' })).rejects.toThrow('no version');
  await expect(uploadTriples(service, other, sourceId, bodyOf(''), { mode: 'replace' })).rejects.toThrow('no source');
});
