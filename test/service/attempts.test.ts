import { expect, onTestFinished, test, vi } from 'vitest';
import { openPool } from '../../src/service/database/pool.js';
import { claimBuild } from '../../src/service/jobs/build-job.js';
import { beat, freeSilentJobs } from '../../src/service/jobs/heartbeat.js';
import { Lane } from '../../src/service/jobs/lane.js';
import { claimSearch } from '../../src/service/jobs/search-job.js';
import { recommendations } from '../../src/service/recommendations/recommendations.js';
import { materializeViewSet, viewSetByName } from '../../src/service/view-sets/view-sets.js';
import { searchWhen, startExample, team, testDatabase, valueIn } from './running-service.js';

const NEVER = new AbortController().signal;

async function requestBuild(service, { recommendationId }) {
  return valueIn(await materializeViewSet(service, team, { name: 'shop', recommendationId }));
}

test('an attempt that has a successor writes nothing', async () => {
  const service = await (await testDatabase()).service();
  async function staleThenCurrent(claim, subject, read) {
    const [stale, current] = [await claim(service, subject), await claim(service, subject)];
    const before = await read();
    await stale.run(NEVER);
    await stale.handBack();
    await stale.fail('Too late.');
    expect(await read()).toEqual(before);
    await current.run(NEVER);
    return read();
  }
  const queued = await startExample(service);
  const search = await staleThenCurrent(claimSearch, queued, () => searchWhen(service, queued.id, () => true));
  expect((await recommendations.page(service.pool, team, { first: 9 })).items).toMatchObject([
    { id: search.recommendationId },
  ]);
  const requested = await requestBuild(service, search);
  const viewSet = await staleThenCurrent(claimBuild, requested, () => viewSetByName(service, team, 'shop'));
  expect(viewSet).toMatchObject({ status: 'READY', current: { version: '1' } });
});

test('a job that has been interrupted five times is given up', async () => {
  const database = await testDatabase();
  const service = await database.service();
  const { id } = await startExample(service);
  await service.pool.query(
    'SELECT graphile_worker.reschedule_jobs(array_agg(id), attempts => 5) FROM graphile_worker.jobs',
  );
  await database.worker(service);
  expect(await searchWhen(service, id)).toMatchObject({ status: 'FAILED', error: expect.stringContaining('5 times') });
});

test('a locked job that nobody runs is freed', async () => {
  const database = await testDatabase();
  const service = await database.service();
  const { id } = await startExample(service);
  await service.pool.query(
    `UPDATE graphile_worker._private_jobs SET locked_by = 'unaware', locked_at = now() - interval '1 minute'`,
  );
  await database.worker(service);
  expect((await searchWhen(service, id)).status).toBe('SUCCEEDED');
});

test('freeing a silent job leaves the healthy job of the same runner alone', async () => {
  const service = await (await testDatabase()).service();
  await startExample(service);
  await startExample(service);
  const { rows } = await service.pool.query(
    `UPDATE graphile_worker._private_jobs SET locked_by = 'one', locked_at = now() - interval '1 minute' RETURNING id`,
  );
  const [healthy, silent] = rows.map(({ id }) => id);
  await beat(service.pool, [healthy]);
  expect(await freeSilentJobs(service.pool, 30)).toEqual([silent]);
  const locked = await service.pool.query('SELECT id FROM graphile_worker.jobs WHERE locked_by IS NOT NULL');
  expect(locked.rows).toEqual([{ id: healthy }]);
});

test('a lane whose first statement fails takes jobs once the database works', async () => {
  const service = await (await testDatabase()).service();
  const pool = openPool(service.databaseUrl, 3, service.logger);
  // Graphile Worker prints this failure past its logger.
  const trace = vi.spyOn(console, 'trace').mockImplementation(() => {});
  onTestFinished(() => trace.mockRestore());
  const done = [];
  const lane = new Lane(pool, 'note', ({ text }) => void done.push(text), service.logger);
  onTestFinished(() => lane.drain().then(() => pool.end()));
  await service.pool.query('ALTER TABLE graphile_worker._private_tasks RENAME TO away');
  const failed = new Promise((resolve) => pool.once('release', resolve));
  lane.keepRunning();
  await failed;
  await service.pool.query('ALTER TABLE graphile_worker.away RENAME TO _private_tasks');
  await service.pool.query(`SELECT graphile_worker.add_job('note', '{"text": "ran"}')`);
  await expect.poll(() => lane.keepRunning() ?? done, { timeout: 20_000 }).toEqual(['ran']);
});
