import { request } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startServer } from '../../src/api/server.js';
import { ApiClient, startTestApi, type TestApi } from '../support/api.js';
import { ENDLESS } from './gallery.js';

let api: TestApi;
let ids: Record<string, string>;

beforeAll(async () => {
  api = await startTestApi();
  ({ ids } = await api.register(ENDLESS));
});

afterAll(async () => {
  await api.close();
  expect(api.log).toEqual([]);
});

/** Under the paper's model DFS soon improves on these queries, and never ends. */
const IMPROVING = { strategy: 'DFS', costModel: 'PAPER', timeLimitSeconds: 600 };

const listeners = (count) => vi.waitFor(() => expect(api.service.watchers.size).toBe(count), { timeout: 20_000 });

test('the API answers during a search, and cancelling keeps the best state', async () => {
  const { id } = await api.create('startSearch', { ...ids, ...IMPROVING }, 'search');
  const seen = (await api.followSearch(id, ({ bestCost, initialCost }) => bestCost < initialCost)).at(-1);
  await api.source('');
  expect(await api.node(id, 'Search', 'status phase')).toEqual({ status: 'RUNNING', phase: 'SEARCHING' });

  await api.create('cancelSearch', { searchId: id }, 'search');
  const last = (await api.followSearch(id)).at(-1);
  expect(last).toMatchObject({ status: 'CANCELLED', stopReason: 'CANCELLED', phase: 'DONE' });
  expect(last.bestCost).toBeLessThanOrEqual(seen.bestCost);
  await api.materialize(last.recommendation.id, 'cancelled');
  expect((await api.answer('cancelled', 'chain0')).rows).toHaveLength(2);
});

test('a search that runs out of time succeeds with its best state', async () => {
  const last = await api.search({ ...ids, strategy: 'DFS', timeLimitSeconds: 0.2 });
  expect(last).toMatchObject({ status: 'SUCCEEDED', stopReason: 'TIME_LIMIT' });
  await api.materialize(last.recommendation.id, 'idle');
  expect((await api.answer('idle', 'chain3')).rows).toHaveLength(2);
});

async function idleSubscription() {
  const { recommendation } = await api.search({ ...ids, timeLimitSeconds: 0.05 });
  const { name } = await api.materialize(recommendation.id, `idle ${recommendation.id}`);
  return `subscription { viewSetChanged(name: "${name}") { version } }`;
}

test('200 dropped subscriptions leave no listener, also those dropped during set-up', async () => {
  const url = `${api.url}?${new URLSearchParams({ query: await idleSubscription() })}`;
  const open = () =>
    request(url, { agent: false, headers: { accept: 'text/event-stream' } })
      .on('error', () => {})
      .end();
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const timersBefore = timers();
  const settled = Array.from({ length: 100 }, open);
  await listeners(100);

  // While the table is locked, a subscription cannot get past looking its view set up.
  const lock = await api.service.uploadPool.connect();
  await lock.query('BEGIN; LOCK view_sets');
  const hasty = Array.from({ length: 100 }, open);
  await vi.waitFor(() => expect(api.service.pool.waitingCount).toBeGreaterThan(80), { timeout: 20_000 });
  for (const subscription of [...settled, ...hasty]) subscription.destroy();
  await listeners(0);
  await lock.query('COMMIT');
  lock.release();

  await vi.waitFor(() => expect(api.service.pool.idleCount).toBe(api.service.pool.totalCount), { timeout: 20_000 });
  await setTimeout(100);
  expect(api.service.watchers.size).toBe(0);
  // Each event stream has a timer for its pings, and each idle connection of the pool has one too.
  expect(timers() - timersBefore).toBeLessThan(20);
});

test('a server closes while a subscription is open', async () => {
  const query = await idleSubscription();
  const server = await startServer(api.service, { host: 'localhost', port: 0 });
  const events = new ApiClient(server.url).subscribe(query);
  expect((await events.next()).value.data.viewSetChanged.version).toBe('1');
  // A cut, unlike a completion, tells a client to connect again.
  const cut = expect(events.next()).rejects.toThrow();
  await server.close();
  await cut;
  await listeners(0);
});
