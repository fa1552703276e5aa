import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';

let api: TestApi;
const fetchPath = (path, init = {}) => fetch(new URL(path, api.url), init);

beforeAll(async () => {
  api = await startTestApi({ VIEWSMITH_ADMIN_TOKEN: 'an-admin-token-that-is-long-enough-for-the-service' });
});

afterAll(() => api.close());

test('every address of the console gives the page without a token, under a strict policy with a new nonce', async () => {
  const nonces = new Set();
  for (const path of ['/', '/console', '/console/searches/any/views?name=v1']) {
    const response = await fetchPath(path);
    const policy = response.headers.get('content-security-policy');
    const [, nonce] = /'nonce-(.+?)'/.exec(policy);
    expect([response.status, response.headers.get('cache-control')]).toEqual([200, 'no-store']);
    expect(policy).toContain("default-src 'none'");
    expect(policy).not.toMatch(/unsafe|\*|http/);
    expect(await response.text()).toContain(`nonce="${nonce}"`);
    nonces.add(nonce);
  }
  expect(nonces.size).toBe(3);
});

test('a script is immutable, and compressed for whoever accepts that', async () => {
  const [script] = /\/console\/assets\/[\w-]+\.js/.exec(await (await fetchPath('/')).text());
  const packed = await fetchPath(script, { headers: { 'accept-encoding': 'gzip' } });
  const plain = await fetchPath(script, { headers: { 'accept-encoding': 'identity' } });
  expect(packed.headers.get('cache-control')).toContain('immutable');
  expect([packed, plain].map(({ headers }) => headers.get('content-encoding'))).toEqual(['gzip', null]);
  expect(await packed.text()).toBe(await plain.text());
});

test.each([
  'gone.js',
  '../../cli/main.js',
  '..%2F..%2Fcli%2Fmain.js',
  '%2e%2e/%2e%2e/cli/main.js',
  '..\\..\\cli\\main.js',
  '',
])('there is no asset %j', async (name) => {
  // Unlike fetch, this sends the path as it is written.
  const { hostname, port } = new URL(api.url);
  const status = await new Promise((resolve, reject) => {
    get({ hostname, port, path: `/console/assets/${name}` }, (response) => resolve(response.resume().statusCode)).on(
      'error',
      reject,
    );
  });
  expect(status).toBe(404);
});
