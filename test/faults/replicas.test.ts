import { expect, test } from 'vitest';
import { MIGRATIONS } from '../../src/service/database/migrations/index.js';
import { PREFIXES } from '../service/running-service.js';
import { queryOnce } from '../support/database.js';
import { addPainter, attempts, openMuseum, startLongSearch, untilPainters, untilSearching } from './museum.js';
import { externalDatabase, hold, metricsOf, PATIENT, processes, statusOf, untilBlocked } from './processes.js';

const { serve, replica, worker } = processes();

const logOf = ({ stderr }) =>
  stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('two replicas and two workers that start together migrate once, and run a search once', async () => {
  const url = await externalDatabase();
  // So that all four really meet.
  const release = await hold(url, `SELECT pg_advisory_xact_lock(hashtextextended('viewsmith migrations', 0))`);
  const starting = Promise.all([replica(url), replica(url), worker(url), worker(url)]);
  await untilBlocked(url, 4);
  await release();
  const all = await starting;
  const [first, second] = all;

  const states = await second.followSearch(await startLongSearch(first, { timeLimitSeconds: 3 }));
  expect(states.some(({ phase, searchSeconds }) => phase === 'SEARCHING' && searchSeconds > 0)).toBe(true);
  expect(states.at(-1)).toMatchObject({ status: 'SUCCEEDED', stopReason: 'TIME_LIMIT' });
  const { recommendation, bestCost } = states.at(-1);
  expect((await second.node(recommendation.id, 'Recommendation', 'cost { total }')).cost.total).toBeCloseTo(bestCost);
  const { ids } = await openMuseum(first);
  await addPainter(second, ids, 'cy');
  for (const api of [first, second]) await untilPainters(api, ['ann', 'bob', 'cy']);
  expect(await attempts(url)).toEqual([1, 1]);

  const logs = (await Promise.all(all.map((process) => process.signal('SIGTERM')))).map(logOf);
  const count = (log, text) => log.filter(({ msg }) => msg === text).length;
  expect(logs.map((log) => count(log, 'Migrating the database.')).filter(Boolean)).toEqual([MIGRATIONS.length]);
  expect([logs.slice(0, 2), logs.slice(2)].map((pair) => count(pair.flat(), 'A job has begun.'))).toEqual([0, 3]);
  expect(logs.flat().filter(({ level }) => level !== 'info')).toEqual([]);
});

test('SIGTERM lets a request finish, hands back the jobs and exits, though subscribers stay', async () => {
  const url = await externalDatabase();
  const api = await serve([], { DATABASE_URL: url });
  const { recommendationId } = await openMuseum(api);
  const searchId = await startLongSearch(api);
  await untilSearching(api, searchId);
  const subscriber = api.followSearch(searchId).catch(() => undefined);
  const { id: sourceId } = await api.source('');
  const releaseBuild = await hold(url, 'LOCK hosted.triples_1');
  await api.create('materializeViewSet', { recommendationId, name: 'late' }, 'viewSet');
  const releaseRequest = await hold(url, 'LOCK change_log IN SHARE MODE');
  const request = api.create('changeTriples', { sourceId, insert: `${PREFIXES} :a :b :c .` }, 'source');
  await untilBlocked(url, 3);

  const ended = api.signal('SIGTERM');
  await expect.poll(() => statusOf(api, '/readyz').catch(() => 503), PATIENT).toBe(503);
  await releaseRequest();
  expect(await request).toEqual({ id: sourceId });
  expect((await ended).status).toBe(0);
  await Promise.all([subscriber, releaseBuild()]);
  const jobs = await queryOnce(url, 'SELECT locked_by, attempts FROM graphile_worker.jobs');
  expect(jobs).toEqual(Array(2).fill({ locked_by: null, attempts: 0 }));

  const next = await replica(url);
  expect(await next.node(searchId, 'Search', 'status phase')).toEqual({ status: 'QUEUED', phase: 'QUEUED' });
  expect(await metricsOf(next)).toMatch(/^viewsmith_jobs\{kind="search",state="waiting"\} 1$/m);
  const runner = await worker(url);
  expect(await next.built('late')).toMatchObject({ status: 'READY', version: '1' });
  await untilSearching(next, searchId);
  await expect.poll(() => metricsOf(runner), PATIENT).toContain('job_seconds_count{kind="build",outcome="ended"} 1');
  expect((await runner.signal('SIGTERM')).status).toBe(0);
});
