import { expect, onTestFinished, test } from 'vitest';
import { openPool } from '../../src/service/database/pool.js';
import { Lane } from '../../src/service/jobs/lane.js';
import { BUILD_TASK, enqueueBuild } from '../../src/service/jobs/queue.js';
import { startSearch, watchSearch } from '../../src/service/searches/searches.js';
import { registerSource } from '../../src/service/sources/sources.js';
import { registerWorkload } from '../../src/service/workloads/workloads.js';
import { ENDLESS, registerExample, searchWhen, team, testDatabase, valueIn } from './running-service.js';

const PATIENT = { timeout: 30_000, interval: 10 };

test("a team's search ends while the day-long searches of one that came first go on", async () => {
  const database = await testDatabase();
  const service = await database.service();
  const input = { ...(await registerExample(service, ENDLESS)), timeLimitSeconds: 86_400 };
  const long = [];
  while (long.length < 5) long.push(valueIn(await startSearch(service, team, input)).id);
  await database.worker(service);
  for (const id of long.slice(0, 2)) await searchWhen(service, id, ({ status }) => status === 'RUNNING');

  const [{ id: other }] = (await service.pool.query(`INSERT INTO teams (name) VALUES ('other') RETURNING id`)).rows;
  const queries = [{ name: 'all', sparql: 'SELECT ?s { ?s a ?class }' }];
  const sourceId = valueIn(await registerSource(service, other, { name: 'empty' })).id;
  const workloadId = valueIn(await registerWorkload(service, other, { name: 'small', queries })).id;
  const { id } = valueIn(await startSearch(service, other, { sourceId, workloadId }));
  for await (const _ of await watchSearch(service, other, id));

  const { rows } = await service.pool.query('SELECT status, attempt FROM searches ORDER BY id');
  expect(rows.map(({ status, attempt }) => `${status} ${attempt}`)).toEqual([
    ...Array(2).fill('RUNNING 1'),
    ...Array(3).fill('QUEUED 0'),
    'SUCCEEDED 1',
  ]);
});

/** A lane of builds that last until they are ended. A job's name is its team's letter and its view set's number. */
async function laneOfBuilds() {
  const service = await (await testDatabase()).service();
  const pool = openPool(service.databaseUrl, 4, service.logger);
  const [begun, endings] = [[], new Map()];
  const build = ({ id }) => new Promise((end) => endings.set(id, end) && begun.push(id));
  const lane = new Lane(pool, BUILD_TASK, build, service.logger);
  onTestFinished(async () => {
    const drained = lane.drain();
    for (const end of endings.values()) end();
    await drained.then(() => pool.end());
  });
  return {
    start: () => lane.keepRunning(),
    end: (id) => endings.get(id)(),
    haveBegun: (names) => expect.poll(() => begun.join(' '), PATIENT).toBe(names),
    async add(names) {
      for (const id of names.split(' ')) await enqueueBuild(service.pool, { teamId: id[0], id });
    },
  };
}

test('a team holds two places at most, and teams that wait take the others in turn', async () => {
  const { start, add, end, haveBegun } = await laneOfBuilds();
  await add('a1 a2 a3 a4 a5');
  start();
  await haveBegun('a1 a2');
  await add('b1 b2 b3 c1 c2');
  await haveBegun('a1 a2 b1 c1');
  await add('d1');
  end('b1');
  await haveBegun('a1 a2 b1 c1 d1');
  end('a1');
  await haveBegun('a1 a2 b1 c1 d1 b2');
  end('a2');
  await haveBegun('a1 a2 b1 c1 d1 b2 a3');
});

test('a build that waits for the one before it of the same view set holds up nobody', async () => {
  const { start, add, haveBegun } = await laneOfBuilds();
  await add('a1 a1');
  start();
  await haveBegun('a1');
  await add('a2');
  await haveBegun('a1 a2');
});
