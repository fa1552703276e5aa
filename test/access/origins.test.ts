import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { foreignCause } from '../../src/api/access/provenance.js';
import { readSettings } from '../../src/service/settings.js';
import { ADMIN_TOKEN, startTestApi } from '../support/api.js';
import { openSocket, startFront } from '../support/front.js';
import { openShop } from '../support/shop.js';

const APP = 'https://app.example.org';
const HOSTED = { VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN, VIEWSMITH_ALLOWED_ORIGINS: APP };
const PUBLIC = { VIEWSMITH_PUBLIC_URL: 'https://views.example.org' };

const api = await startTestApi(HOSTED);
const { snapshotUrl } = await (await openShop(api)).publish('shop');
afterAll(() => api.close());

test.each([
  [HOSTED, { host: 'views.example.org' }, false],
  [HOSTED, { host: 'views.example.org', origin: 'https://views.example.org' }, false],
  [HOSTED, { host: 'views.example.org', origin: APP, 'sec-fetch-site': 'same-site' }, false],
  [{ ...HOSTED, ...PUBLIC }, { host: 'api:4000', origin: 'https://views.example.org' }, false],
  [HOSTED, { host: 'views.example.org', origin: `${APP}.example.com` }, true],
  [HOSTED, { host: 'views.example.org', origin: 'null' }, true],
  [HOSTED, { host: 'views.example.org/path?' }, true],
  [{ VIEWSMITH_ALLOWED_ORIGINS: APP }, { host: 'localhost:4000', origin: APP }, false],
  [{ VIEWSMITH_ALLOWED_ORIGINS: APP }, { host: 'app.example.org', origin: APP }, true],
  [PUBLIC, { host: 'views.example.org' }, true],
])('with %j, a request with %j is foreign: %s', (environment, headers, isForeign) => {
  expect(foreignCause(headers, readSettings(environment)) !== undefined).toBe(isForeign);
});

test('a WebSocket upgrade is checked like a request', async () => {
  const local = await startFront({ service: api.service });
  await expect(openSocket(local, { origin: APP })).rejects.toThrow('403');
  await expect(openSocket(local, { headers: { host: 'example.org' } })).rejects.toThrow('403');
  await expect(openSocket(api, { origin: 'https://example.org' })).rejects.toThrow('403');
  for (const [client, origin] of [
    [local, new URL(local.url).origin],
    [api, APP],
  ]) {
    expect(await (await openSocket(client, { origin })).init()).toEqual({ type: 'connection_ack' });
  }
});

test('a listed origin gets its preflights without a token, and can read answers and refusals', async () => {
  const { dataUrl } = await api.source('');
  for (const [url, method] of [
    [api.url, 'POST'],
    [dataUrl, 'PUT'],
    [snapshotUrl, 'GET'],
  ]) {
    const asked = { 'access-control-request-method': method, 'access-control-request-headers': 'authorization' };
    const preflight = (origin) => fetch(url, { method: 'OPTIONS', headers: { origin, ...asked } });
    expect(Object.fromEntries((await preflight(APP)).headers)).toMatchObject({
      'access-control-allow-origin': APP,
      'access-control-allow-methods': expect.stringContaining(method),
      'access-control-allow-headers': 'authorization',
    });
    const refused = await preflight('https://example.org');
    expect([refused.status, refused.headers.get('access-control-allow-origin')]).toEqual([403, null]);
    for (const client of [api, api.as()]) {
      const { headers } = await client.fetch(url, { method, headers: { origin: APP } });
      expect(headers.get('access-control-allow-origin')).toBe(APP);
      expect(headers.get('access-control-expose-headers')).toContain('Retry-After');
      expect(headers.get('vary')).toContain('Origin');
    }
  }
  expect((await api.fetch(snapshotUrl)).headers.get('vary')).toBe('Origin, Accept-Encoding, Authorization');
});

test('URLs are handed out under the public URL, or else under the Host', async () => {
  async function announced(client, more) {
    const headers = { ...client.headers, host: 'api.example.org', 'content-type': 'application/json', ...more };
    const body = JSON.stringify({ query: '{ viewSet(name: "shop") { snapshotUrl } }' });
    const [response] = await once(request(client.url, { method: 'POST', headers }).end(body), 'response');
    return new URL(JSON.parse(await text(response)).data.viewSet.snapshotUrl).origin;
  }
  expect(await announced(await startFront(api, PUBLIC))).toBe('https://views.example.org');
  expect(await announced(api)).toBe('http://api.example.org');
  // An offer of HTTP/2 is no WebSocket, and is passed over.
  expect(await announced(api, { connection: 'Upgrade', upgrade: 'h2c' })).toBe('http://api.example.org');
});
