import {
  copyFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, expect, test } from 'vitest';
import { connect, openViewSet } from '../../src/client/index.js';
import { startTestApi } from '../support/api.js';
import { workspace } from '../support/command.js';
import { startFaultProxy } from '../support/fault-proxy.js';
import { eventually, namesIn, openShop } from '../support/shop.js';

const { folder } = workspace();
const api = await startTestApi();
const shop = await openShop(api);
await shop.publish('shop');
const proxy = await startFaultProxy(api.url);
afterAll(async () => {
  await proxy.close();
  await api.close();
});

let copyDir: string;
const clients = [];
beforeEach(() => {
  copyDir = join(mkdtempSync(join(folder, 'app-')), 'copies');
  proxy.comeBack();
});
afterEach(() => Promise.all(clients.splice(0).map((client) => client.close())));

async function start(options = {}) {
  const quick = { maxRetrySeconds: 0.05, startAttempts: 1, copyWaitSeconds: 30 };
  clients.push(await connect({ url: proxy.url, viewSet: 'shop', copyDir, ...quick, ...options }));
  return clients.at(-1);
}

const copyPath = () =>
  join(
    copyDir,
    readdirSync(copyDir).find((name) => /^shop-.*views$/.test(name)),
  );
const namesOnDisk = async () => namesIn(await openViewSet(copyPath()));

/** The names in the copy that a client has left. */
async function leaveCopy(options) {
  const live = await start(options);
  const names = namesIn(live);
  await live.close();
  return names;
}

test('starts from the copy while the service is down, and later fetches only the changes', async () => {
  const names = await leaveCopy();
  expect(statSync(copyPath()).mode & 0o777).toBe(0o600);
  const anHourAgo = new Date(Date.now() - 3_600_000);
  utimesSync(copyPath(), anHourAgo, anHourAgo);
  proxy.goDown();
  await shop.add('Wren');
  const live = await start();
  expect(namesIn(live)).toEqual(names);
  expect(live.status()).toMatchObject({ state: 'offline', lastError: { code: 'UNREACHABLE' } });
  expect(live.status().staleSeconds).toBeGreaterThanOrEqual(3599);
  proxy.comeBack();
  await eventually(() => namesIn(live)).toContain('Wren');
  expect(proxy.requestsFor('snapshot')).toHaveLength(1);
  await eventually(namesOnDisk).toContain('Wren');
});

test("prefers the service's version to the copy, but does not wait long for it", async () => {
  const names = await leaveCopy();
  await shop.add('Ox');
  await eventually(async () => (await api.answer('shop', 'names')).rows.flat()).toContain('"Ox"');
  proxy.faults.graphql = () => undefined;
  const impatient = await start({ copyWaitSeconds: 0.05 });
  expect([impatient.status().state, namesIn(impatient)]).toEqual(['connecting', names]);
  proxy.comeBack();
  expect(namesIn(await start())).toContain('Ox');
});

test('writes no sooner than the interval allows, and once more on closing', async () => {
  const live = await start({ copyIntervalSeconds: Infinity });
  await eventually(namesOnDisk).toEqual(namesIn(live));
  for (const name of ['Heron', 'Kestrel']) {
    await shop.add(name);
    await eventually(() => namesIn(live)).toContain(name);
  }
  expect(await namesOnDisk()).not.toContain('Heron');
  const names = namesIn(live);
  await live.close();
  expect(await namesOnDisk()).toEqual(names);
  expect(readdirSync(copyDir)).toHaveLength(1);
});

test('a corrupt copy is reported, never used, and replaced', async () => {
  const names = await leaveCopy();
  writeFileSync(copyPath(), readFileSync(copyPath()).subarray(0, 100));
  proxy.goDown();
  await expect(start()).rejects.toMatchObject({ code: 'UNREACHABLE' });
  proxy.comeBack();
  const { lastError } = (await start()).status();
  expect(lastError).toMatchObject({ code: 'COPY_FAILED', message: expect.stringContaining('cut short') });
  await eventually(namesOnDisk).toEqual(names);
});

test('the copy of another service or another view set is not used', async () => {
  await leaveCopy({ url: api.url });
  proxy.goDown();
  await expect(start()).rejects.toMatchObject({ code: 'UNREACHABLE' });
  rmSync(copyPath());
  proxy.comeBack();

  await shop.publish('../other');
  for (const viewSet of ['shop', '../other']) await leaveCopy({ viewSet });
  copyFileSync(
    join(
      copyDir,
      readdirSync(copyDir).find((name) => name.startsWith('___other')),
    ),
    copyPath(),
  );
  const live = await start();
  expect([live.name, live.status().lastError.message]).toEqual(['shop', expect.stringContaining('"../other"')]);
});

test('a refused token stops a start even with a copy', async () => {
  await leaveCopy();
  proxy.faults.graphql = ({ response }) => response.writeHead(401).end();
  await expect(start({ token: 'old' })).rejects.toMatchObject({ code: 'UNAUTHORIZED' });
});

test('a copy that cannot be written is reported, and tried again', async () => {
  writeFileSync(copyDir, 'a file in the way');
  const live = await start({ copyIntervalSeconds: 0 });
  await eventually(() => live.status().lastError?.message).toMatch(/cannot be written/);
  expect(live.status().state).toBe('live');
  rmSync(copyDir);
  await eventually(namesOnDisk).toEqual(namesIn(live));
});

test('removes the partial file of a writer that died, and no other', async () => {
  await leaveCopy();
  const [dead, writing, foreign] = [`${copyPath()}.1.partial`, `${copyPath()}.2.partial`, join(copyDir, 'x.partial')];
  for (const path of [dead, writing, foreign]) writeFileSync(path, '');
  for (const path of [dead, foreign]) utimesSync(path, 0, 0);
  rmSync(copyPath());
  await leaveCopy();
  expect(
    readdirSync(copyDir)
      .map((name) => join(copyDir, name))
      .sort(),
  ).toEqual([copyPath(), writing, foreign]);
});
