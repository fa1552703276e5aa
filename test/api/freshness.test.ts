import { once } from 'node:events';
import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readChanges } from '../../src/engine/format/changes.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { caughtUp, PATIENT, refreshed, stateOf } from './following.js';

const PREFIX = 'PREFIX : <urn:> ';
const SHOP = {
  data: `${PREFIX} :ann :lives [ :street "High" ] . :bob :lives [ :street "Low" ] .`,
  queries: { streets: `${PREFIX} SELECT ?who ?home ?street { ?who :lives ?home . ?home :street ?street }` },
};

let api: TestApi;
let ids: Record<string, string>;
let recommendationId: string;
beforeAll(async () => {
  api = await startTestApi();
  ({ ids } = await api.register(SHOP));
  recommendationId = (await api.search(ids)).recommendation.id;
  await api.materialize(recommendationId, 'shop');
});
afterAll(() => api.close());

const change = (input) => api.mutate('changeTriples', { sourceId: ids.sourceId, ...input }, 'source { tripleCount }');
const rowsOf = async (name) => (await api.answer(name, 'streets')).rows.sort();
const streets = async (name) => (await rowsOf(name)).map(([who, , street]) => `${who} ${street}`);

async function changed(input) {
  expect((await change(input)).userErrors).toEqual([]);
  return caughtUp(api, 'shop');
}

/** As it goes over the wire. */
async function download(url, headers = {}) {
  const [response] = await once(get(url, { headers }), 'response');
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

describe('changeTriples', () => {
  test('reports every mistake with its place, and changes nothing', async () => {
    const before = await change({});
    expect(
      (await change({ insert: `${PREFIX}\n:a :b :c ;\n  :d . `, delete: '\n <urn:a>  ^^^ .' })).userErrors,
    ).toMatchObject([
      { code: 'SYNTAX', path: ['insert'], line: 3, column: 6 },
      { code: 'SYNTAX', path: ['delete'], line: 2, column: 11 },
    ]);
    expect(
      (await change({ insert: `${PREFIX} :a :b :c .`, delete: `${PREFIX}\n:ann :lives [] .` })).userErrors,
    ).toMatchObject([{ code: 'UNSUPPORTED', path: ['delete'], line: 2 }]);
    expect((await change({ insert: `${PREFIX} _:u999_x :b :c .` })).userErrors).toMatchObject([
      { code: 'NOT_FOUND', path: ['insert'], message: expect.stringContaining('_:u999_x') },
    ]);
    expect((await change({ insert: `${PREFIX} :a :b "\ud800" .` })).userErrors).toMatchObject([{ code: 'SYNTAX' }]);
    expect((await change({ sourceId: ids.workloadId })).userErrors).toMatchObject([{ code: 'NOT_FOUND' }]);
    expect(await change({})).toEqual(before);
  });

  test('takes a label from an answer for that blank node, and any other for a new one', async () => {
    const [[, home]] = await rowsOf('shop');
    await changed({ delete: `${PREFIX} ${home} :street "High" .`, insert: `${PREFIX} ${home} :street "New" .` });
    await changed({ insert: `${PREFIX} :cy :lives _:x . _:x :street "Mill" .` });
    await changed({ insert: `${PREFIX} _:x :street "Elsewhere" .` });
    expect(await streets('shop')).toEqual(['<urn:ann> "New"', '<urn:bob> "Low"', '<urn:cy> "Mill"']);
  });

  test('makes no version for a triple that no view holds, but has the statistics taken afresh', async () => {
    const { stamp } = await caughtUp(api, 'shop');
    const counted = async () => {
      const { statistics } = await api.node((await api.search(ids)).id, 'Search', 'statistics { atoms { count } }');
      return statistics.atoms.reduce((sum, { count }) => sum + Number(count), 0);
    };
    const before = await counted();
    expect((await changed({ insert: `${PREFIX} :a :unused :b .` })).stamp).toBe(stamp);
    await changed({ insert: `${PREFIX} :di :lives :nowhere .` });
    expect(await counted()).toBeGreaterThan(before);
  });
});

test('changes and snapshots are compressed where accepted, and can be cached for good', async () => {
  const old = await caughtUp(api, 'shop');
  await changed({ insert: `${PREFIX} :eve :lives :hut . :hut :street "Gone" .` });
  const now = await changed({ delete: `${PREFIX} :hut :street "Gone" .`, insert: `${PREFIX} :hut :street "Pond" .` });
  const since = `${now.changesUrl}?since=${old.stamp}`;
  for (const url of [since, now.snapshotUrl]) {
    const plain = await download(url, { 'accept-encoding': 'gzip;q=0, *' });
    const packed = await download(url, { 'accept-encoding': 'br, GZIP;q=0.5' });
    expect(packed.headers).toMatchObject({ 'content-encoding': 'gzip', vary: 'Accept-Encoding' });
    expect(packed.headers['cache-control']).toContain('immutable');
    expect(gunzipSync(packed.body)).toEqual(plain.body);
    expect(packed.headers.etag).not.toBe(plain.headers.etag);
    expect((await download(url, { 'if-none-match': plain.headers.etag })).status).toBe(304);
  }
  const changes = readChanges(new Uint8Array((await download(since)).body));
  expect(changes).toMatchObject({ from: old.stamp, to: { version: now.version, stamp: now.stamp } });
  expect(JSON.stringify(changes.views)).toContain('Pond');
  expect(JSON.stringify(changes.views)).not.toMatch(/Gone|bob/);

  const statusOf = async (url) => (await download(url)).status;
  expect(await statusOf(now.changesUrl)).toBe(400);
  expect(await statusOf(`${now.changesUrl}?since=%00`)).toBe(404);
  expect(await statusOf(`${old.changesUrl}?since=${now.stamp}`)).toBe(404);
  expect(await statusOf(since.replace(now.stamp, '0'.repeat(64)))).toBe(404);
  const measured = await stateOf(api, 'shop', 'snapshotBytes measuredViews { rows }');
  expect(measured.snapshotBytes).toBe(`${(await download(now.snapshotUrl)).body.length}`);
  const fresh = await api.materialize(recommendationId, 'fresh');
  expect((await stateOf(api, fresh.name, 'measuredViews { rows }')).measuredViews).toEqual(measured.measuredViews);
});

test('an endpoint is refreshed on request and on a schedule, with a version only for what has changed', async () => {
  const behaviour = {};
  const { endpoint, load } = await mockEndpoint(SHOP.data, behaviour);
  const source = await api.create('registerSource', { name: 'own', sparql: { endpoint } }, 'source');
  expect((await change({ sourceId: source.id })).userErrors).toMatchObject([{ code: 'CONFLICT', path: ['sourceId'] }]);
  await api.materialize((await api.search({ ...ids, sourceId: source.id })).recommendation.id, 'own');
  const first = await stateOf(api, 'own');

  load(`${PREFIX} :bob :lives [ :street "Low" ] . :ann :lives [ :street "High" ] .`);
  behaviour.keepsLabels = true;
  const same = await refreshed(api, 'own');
  expect(same).toMatchObject({ status: 'READY', stamp: first.stamp });
  expect(same.refreshedAt > first.refreshedAt).toBe(true);

  behaviour.intercept = ({ reply }) => reply(401, 'No.');
  const failed = await refreshed(api, 'own');
  expect(failed).toMatchObject({ status: 'FAILED', error: expect.stringContaining('401'), stamp: first.stamp });
  expect(await streets('own')).toHaveLength(2);

  behaviour.intercept = undefined;
  load(`${SHOP.data} :cy :lives [ :street "Mill" ] .`);
  const schedule = (input) => api.mutate('scheduleRefresh', input, 'viewSet { refreshEverySeconds nextRefreshAt }');
  expect((await schedule({ name: 'none', everySeconds: 0 })).userErrors).toHaveLength(2);
  expect((await schedule({ name: 'own', everySeconds: 1 })).viewSet.refreshEverySeconds).toBe(1);
  await expect.poll(() => stateOf(api, 'own'), PATIENT).toMatchObject({ version: '2', error: null });
  expect((await schedule({ name: 'own' })).viewSet).toEqual({ refreshEverySeconds: null, nextRefreshAt: null });
  const { body } = await download(`${(await caughtUp(api, 'own')).changesUrl}?since=${first.stamp}`);
  const sent = JSON.stringify(readChanges(new Uint8Array(body)).views);
  expect(sent).toContain('Mill');
  expect(sent).not.toMatch(/High|Low/);
});
