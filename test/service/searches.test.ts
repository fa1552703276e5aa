import { expect, test } from 'vitest';
import { recommendations } from '../../src/service/recommendations/recommendations.js';
import { cancelSearch } from '../../src/service/searches/searches.js';
import {
  ENDLESS,
  materialize,
  searchExample,
  searchWhen,
  serviceWithWorker,
  startExample,
  team,
  testDatabase,
  untilBlocked,
  valueIn,
} from './running-service.js';

test('a cancelled search keeps its best state, which can be built', async () => {
  const { service } = await serviceWithWorker();
  const { id } = await startExample(service, ENDLESS);
  await searchWhen(service, id, ({ progress }) => progress);
  expect(valueIn(await cancelSearch(service, team, { searchId: id })).cancelRequested).toBe(true);
  const search = await searchWhen(service, id);
  expect(search).toMatchObject({ status: 'CANCELLED', stopReason: 'CANCELLED' });
  expect((await materialize(service, 'shop', search)).status).toBe('READY');
  expect(valueIn(await cancelSearch(service, team, { searchId: id }))).toEqual(search);
});

test('a search that is queued or counting is cancelled at once, and lets go of the source', async () => {
  const database = await testDatabase();
  const service = await database.service();
  const [queued, counting] = [await startExample(service), await startExample(service)];
  const cancelled = { status: 'CANCELLED', phase: 'DONE', recommendationId: null };
  expect(valueIn(await cancelSearch(service, team, { searchId: queued.id }))).toMatchObject(cancelled);

  await database.lock(`hosted.triples_${counting.sourceId}`);
  await database.worker(service);
  await untilBlocked(service);
  expect((await searchWhen(service, counting.id, () => true)).phase).toBe('STATISTICS');
  expect(valueIn(await cancelSearch(service, team, { searchId: counting.id }))).toMatchObject(cancelled);
  await untilBlocked(service, 0);
  expect(await searchWhen(service, queued.id)).toMatchObject({ ...cancelled, attempt: 0 });
});

test('an internal error fails the search without showing its cause', async () => {
  const database = await testDatabase();
  const service = await database.service();
  const { id, sourceId } = await startExample(service);
  await service.pool.query(`DROP TABLE hosted.triples_${sourceId}`);
  await database.worker(service);
  const { status, error } = await searchWhen(service, id);
  expect([status, error]).toEqual(['FAILED', "An internal error occurred. The service's log has the cause."]);
});

test('a recommendation keeps the workload and schema that it was made from', async () => {
  const { service } = await serviceWithWorker();
  const { recommendationId } = await searchExample(service);
  await service.pool.query(`UPDATE workloads SET queries = '[]'; UPDATE schemas SET schema = '{}'`);
  const [{ queries, schema }] = await recommendations.byIds(service.pool, team, [recommendationId]);
  expect(queries).toMatchObject([{ name: 'painters', weight: 1 }]);
  expect(schema.domain).toEqual([['<http://example.org/painted>', '<http://example.org/Painter>']]);
});
