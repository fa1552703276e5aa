import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { deleteSearch, deleteSource, deleteViewSet } from '../../src/service/catalogue/deletions.js';
import { explainRecommendation } from '../../src/service/recommendations/explanations.js';
import { uploadTriples } from '../../src/service/sources/writes.js';
import { materializeViewSet, viewSetByName } from '../../src/service/view-sets/view-sets.js';
import { storeTables } from '../../src/sources/hosted/store.js';
import { searchExample, serviceWithWorker, team, untilBlocked, valueIn, viewSetWhen } from './running-service.js';

test('a build whose view set is deleted stores nothing, and a source that is being read stays whole', async () => {
  const { database, service } = await serviceWithWorker();
  const { sourceId, recommendationId } = await searchExample(service);
  const build = async () => valueIn(await materializeViewSet(service, team, { name: 'shop', recommendationId }));
  const release = await database.lock(storeTables(sourceId).triples);
  const first = await build();
  await untilBlocked(service);
  expect(valueIn(await deleteViewSet(service, team, { name: 'shop' }))).toBe(first.id);
  expect(await viewSetByName(service, team, 'shop')).toBeNull();
  expect((await deleteSource(service, team, { sourceId, deleteSearches: true })).userErrors).toMatchObject([
    { code: 'CONFLICT', message: expect.stringContaining('being written or read') },
  ]);

  const second = await build();
  await release();
  expect(await viewSetWhen(service, 'shop')).toMatchObject({ id: second.id, status: 'READY' });
  const rowsOf = async (sql) => (await service.pool.query(sql)).rows;
  await expect.poll(() => rowsOf('SELECT id FROM graphile_worker.jobs'), { timeout: 30_000 }).toEqual([]);
  expect(await rowsOf('SELECT view_set_id FROM view_set_versions')).toEqual([{ view_set_id: second.id }]);
});

test.each(['add', 'replace'])('an upload to %s triples says so if its source is deleted meanwhile', async (mode) => {
  const { service } = await serviceWithWorker();
  const { sourceId } = await searchExample(service);
  async function* body() {
    yield Buffer.from('<urn:a> <urn:b> <urn:c> .\n');
    valueIn(await deleteSource(service, team, { sourceId, deleteSearches: true }));
  }
  await expect(uploadTriples(service, team, sourceId, body(), { mode })).rejects.toMatchObject({
    code: 'NOT_FOUND',
    message: 'The source has been deleted.',
  });
});

test('an explanation whose search is deleted while it waits is refused', async () => {
  const { service } = await serviceWithWorker();
  const { id: searchId, recommendationId } = await searchExample(service);
  async function query(sql, values) {
    const result = await service.pool.query(sql, values);
    await deleteSearch(service, team, { searchId });
    return result;
  }
  const { userErrors } = await explainRecommendation({ ...service, pool: { query } }, team, { recommendationId });
  expect(userErrors).toMatchObject([{ code: 'NOT_FOUND', message: 'The recommendation has just been deleted.' }]);
});

test.each([
  ['terms', 'triples'],
  ['triples', 'terms'],
])('a deletion never deadlocks with a reader that has %s and wants %s', async (first, second) => {
  const { service } = await serviceWithWorker();
  const { sourceId } = await searchExample(service);
  const tables = storeTables(sourceId);
  const reader = await service.uploadPool.connect();
  try {
    await reader.query(`BEGIN; SELECT FROM ${tables[first]}`);
    const deletion = deleteSource(service, team, { sourceId, deleteSearches: true });
    await Promise.race([deletion, setTimeout(500)]);
    await reader.query(`SELECT FROM ${tables[second]}`);
    expect((await deletion).userErrors).toMatchObject([{ code: 'CONFLICT' }]);
  } finally {
    reader.release(true);
  }
});
