import { expect, test, vi } from 'vitest';
import { cancelSearch, watchSearch } from '../../src/service/searches/searches.js';
import { startExample, team, testDatabase } from './running-service.js';

const ENDED = { done: true, value: undefined };

/** With no worker, the search stays queued. */
async function idleSearch() {
  const database = await testDatabase();
  const service = await database.service();
  const { id } = await startExample(service);
  return {
    service,
    watch: () => watchSearch(service, team, id),
    cancel: () => cancelSearch(service, team, { searchId: id }),
  };
}

async function idleWatch(watch) {
  const opened = await watch();
  expect((await opened.next()).value.phase).toBe('QUEUED');
  return opened;
}

test('200 watches are dropped, unread, during set-up or idle, and none remains', async () => {
  const { service, watch } = await idleSearch();
  await Promise.all(
    Array.from({ length: 200 }, async (_, at) => {
      const opened = await (at % 3 === 0 ? idleWatch(watch) : watch());
      if (at % 3 === 1) return;
      const pending = opened.next();
      await opened.return();
      expect(await pending).toEqual(ENDED);
    }),
  );
  expect(service.watchers.size).toBe(0);
});

test('closing the service ends the watches that wait', async () => {
  const { service, watch } = await idleSearch();
  const [pending, unread] = [(await idleWatch(watch)).next(), await watch()];
  expect(service.watchers.size).toBe(1);
  await service.close();
  expect([await pending, await unread.next()]).toEqual([ENDED, ENDED]);
});

test('all watches get the final state from one read, and one that comes later gets it at once', async () => {
  const { service, watch, cancel } = await idleSearch();
  const watches = await Promise.all(Array.from({ length: 100 }, () => idleWatch(watch)));
  const statements = vi.spyOn(service.pool, 'query');
  await cancel();
  const states = await Promise.all(watches.map((each) => each.next()));
  expect(new Set(states.map(({ value }) => value.status))).toEqual(new Set(['CANCELLED']));
  expect(statements.mock.calls.length).toBeLessThan(5);

  const late = await watch();
  expect([(await late.next()).value.status, await late.next()]).toEqual(['CANCELLED', ENDED]);
  expect(service.watchers.size).toBe(0);
});

test('a change made while the listening connection is down still arrives', async () => {
  const { service, watch } = await idleSearch();
  const pending = (await idleWatch(watch)).next();
  const [lost] = await service.pool.query(`
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND query = 'LISTEN viewsmith_changes';
    UPDATE searches SET phase = 'STATISTICS'`);
  expect(lost.rowCount).toBe(1);
  expect((await pending).value.phase).toBe('STATISTICS');
});
