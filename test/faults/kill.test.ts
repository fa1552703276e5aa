import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PREFIXES } from '../service/running-service.js';
import {
  addPainter,
  attempts,
  openMuseum,
  painters,
  startLongSearch,
  untilPainters,
  untilSearching,
} from './museum.js';
import { embeddedUrl, externalDatabase, hold, PATIENT, processes, untilBlocked, untilSessions } from './processes.js';

const { folder, serve, replica, worker } = processes();
const TAKEN_UP_MILLISECONDS = 30_000;

/** Leaves an upload half-sent, two searches running, and a build and an acknowledged change both half-stored. */
async function beginEverything(api, url) {
  const { ids } = await openMuseum(api);
  const recommendationId = (await api.search(ids)).recommendation.id;
  const searches = [await startLongSearch(api), await startLongSearch(api)];
  for (const id of searches) await untilSearching(api, id);

  // The build stops after its version's row and before its file. The change stops after it has moved the view set.
  const release = await hold(
    url,
    'LOCK snapshot_chunks IN SHARE MODE; SELECT FROM recommendations WHERE id = 1 FOR UPDATE',
  );
  await api.create('materializeViewSet', { recommendationId, name: 'late' }, 'viewSet');
  await untilBlocked(url, 1);
  await addPainter(api, ids, 'cy');
  await untilBlocked(url, 2);

  const source = await api.source(`${PREFIXES} :old :triple :stays .`);
  const triples = Array.from({ length: 50_000 }, (_, at) => `:s${at} :p :o .\n`).join('');
  const endless = new ReadableStream({ start: (body) => body.enqueue(Buffer.from(PREFIXES + triples)) });
  const upload = api.upload(source.dataUrl, endless).catch(() => 'broken off');
  await untilSessions(url, `query ILIKE 'COPY%'`, 1);
  return { searches, release, source, upload };
}

async function expectNothingHalfMade(api, { source, upload }) {
  expect(await upload).toBe('broken off');
  expect(
    await api.query('{ shop: viewSet(name: "shop") { version } late: viewSet(name: "late") { version } }'),
  ).toEqual({
    shop: { version: '1' },
    late: { version: null },
  });
  expect(await painters(api)).toEqual(['ann', 'bob']);
  const { dataUrl } = await api.node(source.id, 'Source', 'dataUrl');
  expect(await api.upload(dataUrl, `${PREFIXES} :new :triple :too .`, { method: 'POST' })).toMatchObject({
    triples: 2,
  });
}

async function expectTakenUp(api, url, killedAt, { searches: [resumed, cancelled] }) {
  await expect.poll(() => attempts(url), PATIENT).toEqual([1, 1, 2, 1]);
  expect(await api.built('late')).toMatchObject({ status: 'READY', version: '1' });
  await untilPainters(api, ['ann', 'bob', 'cy']);
  expect(performance.now() - killedAt).toBeLessThan(TAKEN_UP_MILLISECONDS);
  expect(await painters(api, 'late')).toEqual(['ann', 'bob', 'cy']);
  expect((await api.followSearch(cancelled)).at(-1)).toMatchObject({ status: 'CANCELLED', recommendation: null });
  await untilSearching(api, resumed);
}

test('after kill -9 of a replica and a worker, others finish all that was acknowledged', async () => {
  const url = await externalDatabase();
  const [first, second, doomed] = await Promise.all([replica(url), replica(url), worker(url)]);
  const work = await beginEverything(first, url);
  await Promise.all([first.signal('SIGKILL'), doomed.signal('SIGKILL')]);
  const killedAt = performance.now();
  await work.release();
  await expectNothingHalfMade(second, work);
  await second.create('cancelSearch', { searchId: work.searches[1] }, 'search');
  await worker(url);
  await expectTakenUp(second, url, killedAt, work);
});

test('after kill -9 of the service, a restart on the embedded database does the same', async () => {
  const dataDir = join(folder, 'data');
  const doomed = await serve(['--data-dir', dataDir]);
  const work = await beginEverything(doomed, embeddedUrl(dataDir));
  await doomed.signal('SIGKILL');
  const killedAt = performance.now();
  const idle = await serve(['--data-dir', dataDir, '--no-worker']);
  await expectNothingHalfMade(idle, work);
  await idle.create('cancelSearch', { searchId: work.searches[1] }, 'search');
  await idle.signal('SIGKILL');
  await expectTakenUp(await serve(['--data-dir', dataDir]), embeddedUrl(dataDir), killedAt, work);
});
