import { afterAll, expect, onTestFinished, test } from 'vitest';
import { connect } from '../../src/client/index.js';
import { retryAfterSeconds } from '../../src/client/live/retry-after.js';
import { ADMIN_TOKEN, startTestApi } from '../support/api.js';
import { exampleArguments, workspace } from '../support/command.js';
import { startFaultProxy } from '../support/fault-proxy.js';
import { eventually, namesIn, openShop } from '../support/shop.js';

const { start } = workspace();
const api = await startTestApi({ VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN });
const writer = await api.team('shop');
const shop = await openShop(writer);
await shop.publish('shop');
afterAll(() => api.close());

/** A proxy that answers the first requests of a kind as a busy service does. */
async function busyProxy(refusals, seconds) {
  const proxy = await startFaultProxy(api.url);
  onTestFinished(proxy.close);
  for (const [kind, isRefused] of Object.entries(refusals)) {
    proxy.faults[kind] = ({ request, response, pass }) =>
      isRefused(proxy.requestsFor(kind).length)
        ? request.resume().on('end', () => response.writeHead(429, { 'retry-after': seconds }).end())
        : pass();
  }
  return proxy;
}

test("the client follows with a reader's token, and keeps answering once that is revoked", async () => {
  const { token, tokenId } = await writer.member(writer.teamId, 'READER');
  const live = await connect({ url: api.url, viewSet: 'shop', token });
  onTestFinished(() => live.close());
  await shop.add('Comet');
  await eventually(() => namesIn(live)).toContain('Comet');
  await writer.create('revokeToken', { tokenId }, 'details');
  await eventually(() => live.status()).toMatchObject({ state: 'offline', lastError: { code: 'UNAUTHORIZED' } });
  expect(namesIn(live)).toContain('Comet');
});

test('a refused token ends `connect` at once, and the message does not show it', async () => {
  const proxy = await busyProxy({});
  const message = `${proxy.url} refused the token, with HTTP status 401. The token is unknown, or has been revoked.`;
  const connecting = connect({ url: proxy.url, viewSet: 'shop', token: 'secret' });
  await expect(connecting).rejects.toMatchObject({ code: 'UNAUTHORIZED', message });
  expect(proxy.requests).toHaveLength(1);
});

test('the client waits as long as a busy service asks', async () => {
  const proxy = await busyProxy({ graphql: (count) => count === 1 }, 1);
  await (await connect({ url: proxy.url, viewSet: 'shop', token: writer.token, maxRetrySeconds: 0.01 })).close();
  const [refused, next] = proxy.requests;
  expect(next.at - refused.at).toBeGreaterThan(990);
});

test.each([
  [429, '3', 3],
  [429, null, 1],
  [429, '86400', 60],
  [429, 'Thu, 01 Jan 1970 00:00:00 GMT', 0],
  [503, '2', 2],
  [503, null, undefined],
  [500, '2', undefined],
])('status %d with Retry-After %s means a wait of %s s', (status, header, seconds) => {
  expect(retryAfterSeconds(status, header)).toBe(seconds);
});

test('the command line and the edge send VIEWSMITH_TOKEN, and get through a busy service', async () => {
  const everyOther = (count) => count % 2 === 1;
  const proxy = await busyProxy({ graphql: everyOther, other: everyOther, snapshot: everyOther }, 0);
  const job = ['recommend', ...exampleArguments(), '--time-limit', '0.2', '--server', proxy.url];
  const env = { VIEWSMITH_TOKEN: writer.token };
  const done = await start([...job, '--publish', 'example', '--snapshot', 'example.views'], { env }).ended;
  expect(done).toMatchObject({ status: 0 });
  expect(await start(job).ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/needs a token.*VIEWSMITH_TOKEN/),
  });

  const edge = start(['edge', '--server', api.url, '--view-set', 'shop', '--port', '0'], { env });
  const [url] = await edge.prints(/http:\/\/127\.0\.0\.1:\d+\/sparql/);
  const query = 'PREFIX : <http://example.org/> SELECT ?name { ?bicycle a :Bicycle ; :name ?name }';
  expect(await (await fetch(url, { method: 'POST', body: new URLSearchParams({ query }) })).text()).toContain('Swift');
});
