import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { startTestApi } from '../support/api.js';
import { ROOT, workspace } from '../support/command.js';
import { startFaultProxy } from '../support/fault-proxy.js';
import { eventually } from '../support/shop.js';

const { folder, launch, run } = workspace();
const inExample = (...names) => join(ROOT, 'example', ...names);
const read = (...names) => readFileSync(inExample(...names), 'utf8');

const api = await startTestApi();
const { ids, dataUrl } = await api.register({
  data: read('data.ttl'),
  schema: read('schema.ttl'),
  queries: Object.fromEntries(
    readdirSync(inExample('queries')).map((name) => [name.slice(0, -3), read('queries', name)]),
  ),
});
const { recommendation } = await api.search({ ...ids, timeLimitSeconds: 0.2 });
const { snapshotUrl } = await api.materialize(recommendation.id, 'example');
const proxy = await startFaultProxy(api.url);
afterAll(async () => {
  await proxy.close();
  await api.close();
});

async function startApp() {
  const args = ['--import', join(ROOT, 'node_modules/tsx/dist/loader.mjs'), inExample('app-server/server.ts')];
  const app = launch(process.execPath, args, { env: { VIEWSMITH_URL: proxy.url, PORT: '0' } });
  const [, origin] = await app.prints(/Serving version \d+ at (\S+)\n/);
  return { ...app, get: async (path) => (await fetch(origin + path)).json() };
}

test('the example app server follows a change, and outlasts the service, also through its own restart', async () => {
  const app = await startApp();
  const bicycles = ['Heron', 'Kestrel', 'Mule', 'Ox', 'Swift', 'Wren'];
  expect(await app.get('/bicycles')).toEqual(bicycles);
  expect(await app.get('/parts')).toContainEqual({
    part: 'https://example.org/bicycles/drum',
    price: 60,
    place: 'https://example.org/bicycles/cellar',
    isBrake: true,
  });
  expect(await app.get('/health')).toMatchObject({ state: 'live', version: '1', ageSeconds: expect.any(Number) });

  const change = 'PREFIX : <https://example.org/bicycles/> :yak a :CargoBike ; :name "Yak" .';
  await api.upload(dataUrl, change, { method: 'POST' });
  await app.prints(/Version 2 arrived: \d+ bytes of changes/);
  expect(await app.get('/bicycles')).toEqual([...bicycles, 'Yak']);

  proxy.goDown();
  await eventually(() => app.get('/health')).toMatchObject({ state: 'offline', version: '2' });
  expect(await app.get('/bicycles')).toContain('Yak');
  expect((await app.pressCtrlC()).status).toBe(0);

  const restarted = await startApp();
  expect(await restarted.get('/bicycles')).toContain('Yak');
  proxy.comeBack();
  await eventually(() => restarted.get('/health')).toMatchObject({ state: 'live', version: '2', staleSeconds: 0 });
  await restarted.pressCtrlC();
});

describe('viewsmith types', async () => {
  writeFileSync(join(folder, 'a.views'), Buffer.from(await (await fetch(snapshotUrl)).arrayBuffer()));

  test("writes the example's own file, from a service and from a snapshot", async () => {
    const expected = read('app-server/generated/queries.ts');
    expect(await run('types', '--server', api.url, '--view-set', 'example')).toEqual({
      status: 0,
      stdout: expected,
      stderr: '',
    });
    expect(await run('types', 'a.views', '--out', 'queries.ts')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(readFileSync(join(folder, 'queries.ts'), 'utf8')).toBe(expected);
  });

  test.each([
    ['an unknown view set', ['--server', api.url, '--view-set', 'nope'], 'There is no view set "nope"'],
    ['two sources', ['a.views', '--view-set', 'example'], 'Give either a snapshot file alone'],
    ['to write over the snapshot', ['a.views', '--out', 'a.views'], 'would be overwritten'],
  ])('refuses %s', async (_, args, message) => {
    expect(await run('types', ...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});
