import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MIGRATIONS } from '../../src/service/database/migrations/index.js';
import { follower } from '../api/following.js';
import { ROOT } from '../support/command.js';
import { queryOnce } from '../support/database.js';
import {
  addPainter,
  attempts,
  openMuseum,
  painters,
  startLongSearch,
  untilPainters,
  untilSearching,
} from './museum.js';
import {
  externalDatabase,
  hold,
  metricsOf,
  PATIENT,
  processes,
  restartablePostgres,
  statusOf,
  untilBlocked,
} from './processes.js';

const { folder, start, run, serve, replica, worker } = processes();

test('PostgreSQL crashes and comes back: nothing is lost, and subscribers get the present state', async () => {
  const { url, ...postgres } = await restartablePostgres(join(folder, 'external'));
  const [api, runner] = await Promise.all([replica(url), worker(url)]);
  const { ids, recommendationId } = await openMuseum(api);
  const live = await follower(api, 'shop');
  const searchId = await startLongSearch(api);
  await untilSearching(api, searchId);
  const searchStates = api.followSearch(searchId);
  await hold(url, 'LOCK view_set_versions IN SHARE MODE');
  await api.create('materializeViewSet', { recommendationId, name: 'late' }, 'viewSet');
  const built = api.built('late');
  await addPainter(api, ids, 'cy');
  await untilBlocked(url, 2);

  await postgres.crash();
  for (const process of [api, runner]) {
    expect([await statusOf(process, '/healthz'), await statusOf(process, '/readyz')]).toEqual([200, 503]);
    expect(await metricsOf(process)).toContain('viewsmith_database_up 0');
  }
  await postgres.start();

  for (const process of [api, runner]) await expect.poll(() => statusOf(process, '/readyz'), PATIENT).toBe(200);
  await expect.poll(() => live.version, PATIENT).toBe('2');
  expect(await built).toMatchObject({ status: 'READY', version: '1' });
  for (const name of ['shop', 'late']) await untilPainters(api, ['ann', 'bob', 'cy'], name);
  await api.create('cancelSearch', { searchId }, 'search');
  expect((await searchStates).at(-1)).toMatchObject({
    status: 'CANCELLED',
    recommendation: { id: expect.any(String) },
  });
  expect(await attempts(url)).toEqual([1, 1]);
});

test('a copy of the data folder of a stopped service is a whole backup', async () => {
  const [dataDir, backup] = [join(folder, 'data'), join(folder, 'backup')];
  const original = await serve(['--data-dir', dataDir]);
  const { ids } = await openMuseum(original);
  await original.signal('SIGTERM');
  execFileSync('cp', ['-a', dataDir, backup]);

  const restored = await serve(['--data-dir', backup]);
  expect(await painters(restored)).toEqual(['ann', 'bob']);
  await addPainter(restored, ids, 'cy');
  await untilPainters(restored, ['ann', 'bob', 'cy']);
});

test('a database from a newer release takes a running replica out of service, and is refused at a start', async () => {
  const url = await externalDatabase();
  const api = await replica(url);
  await queryOnce(url, `INSERT INTO viewsmith_migrations VALUES (${MIGRATIONS.length + 1})`);
  expect(await statusOf(api, '/readyz')).toBe(503);
  for (const command of [['serve', '--port', '0'], ['worker']]) {
    const { status, stderr } = await start(command, { env: { DATABASE_URL: url } }).ended;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/from a newer release.*Upgrade Viewsmith/)]);
  }
});

test('a snapshot from a newer release is refused by name', async () => {
  const bytes = readFileSync(join(ROOT, 'test/engine/format-1.views'));
  bytes.writeUInt32LE(99, 8);
  writeFileSync(join(folder, 'newer.views'), bytes);
  const { status, stderr } = await run('query', 'newer.views', 'any');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/newer\.views: .*format version 99.*Upgrade/)]);
});
