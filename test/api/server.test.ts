import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { foreignCause } from '../../src/api/access/provenance.js';
import { startServer } from '../../src/api/server.js';
import { isLoopback } from '../../src/http/provenance.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { GALLERY } from './gallery.js';

let api: TestApi;

beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api.close());

test('only loopback addresses and localhost count as loopback', () => {
  const local = ['127.0.0.1', '127.8.9.10', '::1', '[::1]', 'LocalHost'];
  const others = ['', '0.0.0.0', '::', '192.0.2.1', 'example.org', 'localhost.example.org', '127.0.0.1.example.org'];
  expect([...local, ...others].filter(isLoopback)).toEqual(local);
});

test.each([
  [{ host: 'localhost:4000' }, false],
  [{ host: '[::1]:4000', origin: 'http://[::1]:4000', 'sec-fetch-site': 'same-origin' }, false],
  [{ host: 'localhost:4000', 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }, false],
  [{}, true],
  [{ host: 'example.org:4000', origin: 'http://example.org:4000' }, true],
  [{ host: 'localhost:4000@example.org' }, true],
  [{ host: 'localhost:4000', origin: 'http://localhost:3000' }, true],
  [{ host: 'localhost:4000', origin: 'null' }, true],
  [{ host: 'localhost:4000', 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'image' }, true],
])('a request with %j is foreign: %s', (headers, isForeign) => {
  expect(foreignCause(headers) !== undefined).toBe(isForeign);
});

test.each([{ host: 'example.org' }, { origin: 'http://example.org' }])('%j changes nothing', async (headers) => {
  const source = await api.source(GALLERY.data);
  const mutation = new URLSearchParams({ query: 'mutation { registerSource(input: {name: "x"}) { source { id } } }' });
  for (const [url, method, body] of [
    [source.dataUrl, 'PUT', ''],
    [api.url, 'POST', String(mutation)],
  ]) {
    const sent = request(url, { method, headers: { ...headers, 'content-type': 'application/x-www-form-urlencoded' } });
    const [response] = await once(sent.end(body), 'response');
    expect(response.resume().statusCode).toBe(403);
  }
  const { sources } = await api.query('{ sources(first: 1) { nodes { id tripleCount } } }');
  expect(sources.nodes).toEqual([{ id: source.id, tripleCount: '6' }]);
});

test('a host that is not loopback, and a port in use, are refused with the cause', async () => {
  await expect(startServer(api.service, { host: 'not a host', port: 0 })).rejects.toThrow('loopback only');
  const port = Number(new URL(api.url).port);
  await expect(startServer(api.service, { host: '127.0.0.1', port })).rejects.toThrow(`Port ${port}`);
});

test('GraphiQL names no script, style or icon outside its own page', async () => {
  const page = await (await fetch(api.url, { headers: { accept: 'text/html' } })).text();
  expect(page.includes('renderYogaGraphiQL')).toBe(true);
  expect(page.match(/<(script|link)\b[^<>]*\b(src|href)="(https?:)?\/\/[^"]*/g)).toBeNull();
});

test('an unknown URL points to the API', async () => {
  const response = await fetch(new URL('/nowhere', api.url));
  expect(response.status).toBe(404);
  expect((await response.json()).errors[0].message).toContain('/graphql');
});
