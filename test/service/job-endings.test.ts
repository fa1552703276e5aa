import { expect, test } from 'vitest';
import { cancelSearch } from '../../src/service/searches/searches.js';
import { changeTriples } from '../../src/service/sources/writes.js';
import { materializeViewSet } from '../../src/service/view-sets/view-sets.js';
import {
  ENDLESS,
  materialize,
  PREFIXES,
  searchExample,
  searchWhen,
  serviceWithWorker,
  startExample,
  team,
  untilBlocked,
  valueIn,
  viewSetWhen,
} from './running-service.js';

const PATIENT = { timeout: 30_000 };

test('views past the limit on rows are refused by name, whether changes or a build would make them', async () => {
  const { service } = await serviceWithWorker({ VIEWSMITH_MAX_VIEW_SET_ROWS: '3' });
  const search = await searchExample(service);
  await materialize(service, 'shop', search);
  const change = async (kind, who) => {
    const input = { sourceId: search.sourceId, [kind]: `${PREFIXES} :${who} a :Painter .` };
    valueIn(await changeTriples(service, team, input));
    return viewSetWhen(service, 'shop', (state) => {
      return kind === 'insert' && state.status === 'FAILED' ? true : state.status === 'READY' && !state.pendingChanges;
    });
  };
  const refusal = { status: 'FAILED', error: expect.stringMatching(/4 rows.* 3 \(VIEWSMITH_MAX_VIEW_SET_ROWS\)/) };
  expect(await change('insert', 'cy')).toMatchObject({ status: 'READY', current: { version: '2' } });
  expect(await change('insert', 'di')).toMatchObject({ ...refusal, current: { version: '2' } });
  expect(await materialize(service, 'other', search)).toMatchObject({ ...refusal, current: null });
  expect(await change('delete', 'ann')).toMatchObject({ status: 'READY', error: null, current: { version: '3' } });
});

test('a search and a build whose records are deleted end, and leave no error', async () => {
  const { database, service } = await serviceWithWorker();
  const { sourceId, recommendationId } = await searchExample(service);
  await database.lock(`hosted.triples_${sourceId}`);
  valueIn(await materializeViewSet(service, team, { name: 'shop', recommendationId }));
  const { id } = await startExample(service, ENDLESS);
  await Promise.all([searchWhen(service, id, ({ progress }) => progress), untilBlocked(service)]);

  await service.pool.query(`DELETE FROM view_sets; DELETE FROM searches WHERE id = ${id}`);
  const jobs = async () => (await service.pool.query('TABLE graphile_worker.jobs')).rows;
  await expect.poll(jobs, PATIENT).toEqual([]);
  await untilBlocked(service, 0);
  expect(database.log).toEqual([]);
});

test('a search that is cancelled before anything fits its budget is cancelled, not failed', async () => {
  const { service } = await serviceWithWorker();
  const settings = { strategy: 'PRUNING', storageBudgetBytes: 1, timeLimitSeconds: 600 };
  const { id } = await startExample(service, { ...ENDLESS, settings });
  await searchWhen(service, id, ({ phase }) => phase === 'SEARCHING');
  valueIn(await cancelSearch(service, team, { searchId: id }));
  expect(await searchWhen(service, id)).toMatchObject({ status: 'CANCELLED', error: null, recommendationId: null });
});

test('a search whose last write loses its connection writes again, and does not start over', async () => {
  const { database, service } = await serviceWithWorker();
  const unlock = await database.lock('recommendations', 'SHARE');
  const { id } = await startExample(service);
  await untilBlocked(service);
  const { rowCount } = await service.pool.query(
    `SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity
     WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE '%INTO recommendations%'`,
  );
  expect(rowCount).toBe(1);
  await unlock();
  expect(await searchWhen(service, id)).toMatchObject({ status: 'SUCCEEDED', attempt: 1, recommendationId: '1' });
});
