import { expect, test } from 'vitest';
import { changeBetween, logChange, trimLog } from '../../src/service/freshness/change-log.js';
import { materializeViewSet } from '../../src/service/view-sets/view-sets.js';
import { storeTables } from '../../src/sources/hosted/store.js';
import { runOn } from '../../src/sources/sql/transaction.js';
import { materialize, searchExample, serviceWithWorker, team, untilBlocked, viewSetWhen } from './running-service.js';

test('a backlog of few but large triples is left to a build', async () => {
  const { service, worker } = await serviceWithWorker();
  const search = await searchExample(service);
  await materialize(service, 'shop', search);
  await worker.stop();
  const [{ from }] = (await service.pool.query('SELECT log_position::integer AS from FROM sources')).rows;
  for (let write = 0; write < 4; write++) {
    const added = [[`<urn:s${write}>`, '<urn:p>', `"${'x'.repeat(13_000_000)}"`]];
    await logChange(service.pool, search.sourceId, { added, removed: [] });
  }
  const pending = (writes) => changeBetween(runOn(service.pool), search.sourceId, `${from}`, `${from + writes}`);
  expect((await pending(1)).added.length).toBe(1);
  expect((await pending(4)) === null).toBe(true);
});

test('a build is dropped once its name has moved on, since the changes that it would need are gone', async () => {
  const { service, database } = await serviceWithWorker();
  const first = await searchExample(service);
  const second = await searchExample(service, { data: ':cy a :Painter .' });
  await service.pool.query(`ALTER TABLE view_set_versions ADD CHECK (recommendation_id <> ${second.recommendationId})`);
  const release = await database.lock(storeTables(first.sourceId).terms, 'ACCESS EXCLUSIVE');
  await materializeViewSet(service, team, { name: 'shop', recommendationId: first.recommendationId });
  await untilBlocked(service);
  await materializeViewSet(service, team, { name: 'shop', recommendationId: second.recommendationId });
  await logChange(service.pool, first.sourceId, { added: [], removed: [] });
  await trimLog(service.pool);
  await release();
  expect(await viewSetWhen(service, 'shop', ({ status }) => status === 'FAILED')).toMatchObject({ current: null });
});
