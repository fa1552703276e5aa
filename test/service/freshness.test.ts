import { expect, test } from 'vitest';
import { CatchUp } from '../../src/service/freshness/catch-up.js';
import { trimLog } from '../../src/service/freshness/change-log.js';
import { requestDueRefreshes, scheduleRefresh } from '../../src/service/freshness/schedule.js';
import { changeTriples } from '../../src/service/sources/writes.js';
import { readChangesBytes } from '../../src/service/versions/changes.js';
import { CHANGES_KEPT, LONGEST_CHAIN, SNAPSHOTS_KEPT } from '../../src/service/versions/retention.js';
import { answerQuery } from '../../src/service/view-sets/answers.js';
import { materializeViewSet, viewSetByName } from '../../src/service/view-sets/view-sets.js';
import { MAX_LISTED_TRIPLES } from '../../src/sources/delta/triple-change.js';
import {
  materialize,
  PREFIXES,
  searchExample,
  serviceWithWorker,
  snapshotOf,
  team,
  untilBlocked,
  upload,
  valueIn,
  viewSetWhen,
} from './running-service.js';

const PATIENT = { timeout: 60_000, interval: 10 };
const NEVER = new AbortController().signal;

async function shop() {
  const running = await serviceWithWorker();
  const { service } = running;
  const search = await searchExample(service);
  const first = await materialize(service, 'shop', search);
  const paint = async (who, sourceId = search.sourceId) =>
    valueIn(await changeTriples(service, team, { sourceId, insert: `${PREFIXES} :${who} :painted :dunes .` }));
  const caughtUp = async (name = 'shop') => {
    const read = () => viewSetByName(service, team, name);
    await expect.poll(read, PATIENT).toMatchObject({ status: 'READY', pendingChanges: 0 });
    return read();
  };
  const painters = async (viewSet) => {
    const { rows } = await answerQuery(service, team, viewSet, { query: 'painters' });
    return rows.map(([term]) => term.slice('<http://example.org/'.length, -1)).sort();
  };
  const count = async (from) => (await service.pool.query(`SELECT FROM ${from}`)).rowCount;
  const changesBetween = (old, { id, current }) =>
    readChangesBytes(service, { teamId: team, viewSetId: id, ...current, since: old.current.stamp });
  return { ...running, search, first, paint, caughtUp, painters, count, changesBetween };
}

test('changes wait for a worker and are then applied as one, and racing workers apply each once', async () => {
  const { database, service, worker, first, paint, caughtUp, painters, count } = await shop();
  await worker.stop();
  await Promise.all(['cy', 'di', 'eve'].map((who) => paint(who)));
  await trimLog(service.pool);
  expect(await viewSetByName(service, team, 'shop')).toMatchObject({ pendingChanges: 3, current: first.current });

  // Both have worked out the changes before either can store them.
  const unlock = await database.lock('view_sets', 'SHARE');
  const steps = [];
  for (const racers of [1, 2]) {
    steps.push(new CatchUp(service, NEVER).step(first.id));
    await untilBlocked(service, racers);
  }
  await unlock();
  await Promise.all(steps);
  const second = await caughtUp();
  expect([second.current.version, await painters(second)]).toEqual(['2', ['ann', 'bob', 'cy', 'di', 'eve']]);

  await paint('flo');
  await Promise.all([database.worker(service), database.worker(await database.service())]);
  await Promise.all(Array.from({ length: 30 }, (_, at) => paint(`p${at}`)));
  const last = await caughtUp();
  expect(await painters(last)).toHaveLength(36);
  expect(last.refreshedAt).toEqual(first.refreshedAt);
  expect(await painters(second)).toHaveLength(5);
  await trimLog(service.pool);
  expect(await count('change_log')).toBe(0);
});

test('no change is lost while a name moves to other views, and other view sets do not wait for that build', async () => {
  const { database, service, search, paint, caughtUp, painters } = await shop();
  await materialize(service, 'other', search);
  const { sourceId, recommendationId } = await searchExample(service, { data: ':cy a :Painter .' });
  const unlock = await database.lock('snapshot_chunks', 'SHARE');
  await materializeViewSet(service, team, { name: 'shop', recommendationId });
  await untilBlocked(service);
  await Promise.all([paint('di', sourceId), paint('eve')]);
  expect(await painters(await caughtUp('other'))).toEqual(['ann', 'bob', 'eve']);
  await trimLog(service.pool);
  await unlock();
  const moved = await caughtUp();
  expect([moved.current.version, await painters(moved)]).toEqual(['3', ['cy', 'di']]);
});

test('a large upload has the views built afresh, once, and a build that fails is tried again at the next change', async () => {
  const { service, search, first, paint, caughtUp, painters, changesBetween } = await shop();
  await service.pool.query('ALTER TABLE snapshot_chunks ADD CONSTRAINT no_room CHECK (false) NOT VALID');
  const many = Array.from({ length: MAX_LISTED_TRIPLES + 1 }, (_, at) => `:p${at} a :Painter .`);
  await upload(service, search.sourceId, many.join('\n'), 'add');
  const failed = await viewSetWhen(service, 'shop', ({ status }) => status === 'FAILED');
  expect(failed).toMatchObject({ current: first.current, pendingChanges: 1 });
  expect(await new CatchUp(service, NEVER).step(first.id)).toBeNull();

  await service.pool.query('ALTER TABLE snapshot_chunks DROP CONSTRAINT no_room');
  await paint('cy');
  const rebuilt = await caughtUp();
  expect(await painters(rebuilt)).toHaveLength(many.length + 3);
  expect(await changesBetween(first, rebuilt)).toBeNull();
});

test('a count that might pass 2^53 is left to a build', async () => {
  const { service, first, paint, caughtUp, changesBetween } = await shop();
  await service.pool.query('UPDATE view_set_versions SET count_ceiling = $1', [Number.MAX_SAFE_INTEGER]);
  await paint('cy');
  const second = await caughtUp();
  expect(second.refreshedAt).not.toEqual(first.refreshedAt);
  expect(await changesBetween(first, second)).not.toBeNull();
});

test('snapshots are made on request, the same on every replica, and old ones go by the rule', async () => {
  const { database, service, first, paint, caughtUp, painters, count, changesBetween } = await shop();
  const replica = await database.service();
  const files = 'view_set_versions WHERE snapshot_bytes IS NOT NULL';
  let latest = first;
  for (let at = 0; at < SNAPSHOTS_KEPT; at++) {
    await paint(`p${at}`);
    latest = await caughtUp();
    expect(await count(files)).toBe(at + 1);
    const [here, there] = await Promise.all(
      [service, replica].map((process) => snapshotOf(process, team, first.id, latest.current.version)),
    );
    expect(Buffer.compare(here, there)).toBe(0);
  }
  expect([await count(files), await count('snapshot_chunks')]).toEqual([SNAPSHOTS_KEPT, SNAPSHOTS_KEPT]);
  expect(await snapshotOf(service, team, first.id, '1')).toBeNull();
  expect(await changesBetween(first, latest)).not.toBeNull();

  for (let at = 0; at < LONGEST_CHAIN; at++) {
    await paint(`q${at}`);
    latest = await viewSetWhen(service, 'shop', ({ current }) => current.version !== latest.current.version);
  }
  await expect.poll(() => count(`${files} AND version = ${latest.current.version}`), PATIENT).toBe(1);
  expect(await painters(latest)).toHaveLength(2 + SNAPSHOTS_KEPT + LONGEST_CHAIN);

  // As if many more versions had passed. No file is made from these.
  const last = Number(latest.current.version) + CHANGES_KEPT;
  await service.pool.query(
    `INSERT INTO view_set_versions
       (team_id, view_set_id, version, recommendation_id, stamp, changes, warnings, build_seconds)
     SELECT team_id, view_set_id, n, recommendation_id, n, changes, warnings, 0
     FROM view_set_versions, generate_series(version + 1, $2) AS n WHERE version = $1`,
    [latest.current.version, last],
  );
  await snapshotOf(service, team, first.id, '10');
  expect(await changesBetween(first, latest)).toBeNull();
  expect(await count('view_set_versions')).toBe(last - 3);
});

test('workers that find a refresh due together ask for one build', async () => {
  const { service, worker, count } = await shop();
  await worker.stop();
  valueIn(await scheduleRefresh(service, team, { name: 'shop', everySeconds: 3_600 }));
  await requestDueRefreshes(service.pool);
  expect(await count('graphile_worker.jobs')).toBe(0);
  await service.pool.query('UPDATE view_sets SET next_refresh_at = now()');
  await Promise.all([1, 2, 3, 4].map(() => requestDueRefreshes(service.pool)));
  expect(await count('graphile_worker.jobs')).toBe(1);
});
