import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { InputError } from '../../src/rdf/input-error.js';
import { resolveSettings } from '../../src/sources/endpoint/settings.js';
import { checkEndpoint, endpointSource } from '../../src/sources/endpoint/source.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { toNTriples } from '../support/oracle.js';
import { facts, never, numbered, pairs, readCounts, readViews } from './endpoint-reading.js';

const data = toNTriples(facts(5));
const FIVE = [{ rows: 5, exact: true }];
const countOn = (source, signal = never) => source.read((reader) => reader.count([pairs()]), signal);
const count = (settings) => countOn(endpointSource(settings));
const check = (settings) => checkEndpoint(settings, never);

test.each([
  ['JSON that breaks off', /breaks off/, ({ reply, results }) => reply(200, results().slice(0, -2))],
  ['a stack trace', /broken answer/, ({ reply, results }) => reply(200, `${results().slice(0, -3)}\njava.lang.Error`)],
  ['other JSON', /no SPARQL results/, ({ reply }) => reply(200, '{"ok":true}')],
  ['HTML', /an HTML page/, ({ reply }) => reply(200, '<html>Sign in</html>', { 'content-type': 'text/html' })],
  ['a socket closed at once', /closed the connection/, ({ response }) => response.destroy()],
  [
    'a socket closed midway',
    /broken answer|closed the connection/,
    ({ response }) => response.write('{"head"', () => response.destroy()) || true,
  ],
])('%s is retried, and then named in an error', async (_, cause, fail) => {
  let failures = 1;
  const intercept = (exchange) => !exchange.query.includes('COUNT') && failures-- > 0 && fail(exchange);
  const { endpoint } = await mockEndpoint(data, { intercept });
  expect((await readViews({ endpoint }, [pairs()])).tables[0]).toHaveLength(5);
  failures = 3;
  await expect(readViews({ endpoint }, [pairs()])).rejects.toThrow(cause);
});

test.each([
  [429, () => '2', 2000],
  [503, () => new Date(Date.now() + 2000).toUTCString(), 1000],
  [503, () => '0', 0],
])('after a %d with Retry-After, every read of the source waits', async (status, retryAfter, milliseconds) => {
  const intercept = ({ number, reply }) => number === 1 && reply(status, '', { 'retry-after': retryAfter() });
  const { endpoint, requests } = await mockEndpoint(data, { intercept });
  const source = endpointSource({ endpoint, maxConcurrentRequests: 1 });
  expect(await Promise.all([countOn(source), countOn(source)])).toEqual([FIVE, FIVE]);
  expect(requests).toHaveLength(3);
  expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(milliseconds);
});

test.each([
  ['0', /still answered with status 429/, 6],
  ['86400', /wait of 86400 s/, 1],
])('a Retry-After of %s every time ends in an error', async (wait, cause, attempts) => {
  const { endpoint, requests } = await mockEndpoint(data, {
    intercept: ({ reply }) => reply(429, '', { 'retry-after': wait }),
  });
  await expect(count({ endpoint })).rejects.toThrow(cause);
  expect(requests).toHaveLength(attempts);
});

test.each([
  ['a wait', ({ reply }) => reply(429, '', { 'retry-after': '500' })],
  ['a request', () => true],
])('%s can be cancelled, and so can the read that queues behind it', async (_, intercept) => {
  const { endpoint, requests } = await mockEndpoint(data, { intercept });
  const source = endpointSource({ endpoint, maxConcurrentRequests: 1, timeoutSeconds: 300 });
  const [cancel, reason] = [new AbortController(), new Error('Cancelled')];
  const reads = Promise.allSettled([countOn(source, cancel.signal), countOn(source, cancel.signal)]);
  await expect.poll(() => requests.length).toBe(1);
  cancel.abort(reason);
  expect(await reads).toEqual(numbered(2, () => ({ status: 'rejected', reason })));
  expect(requests).toHaveLength(1);
});

test('the cap on concurrent requests holds across reads', async () => {
  let [open, most] = [0, 0];
  const intercept = async () => {
    most = Math.max(most, ++open);
    await setTimeout(100);
    open--;
  };
  const { endpoint } = await mockEndpoint(data, { intercept });
  const source = endpointSource({ endpoint, maxConcurrentRequests: 3 });
  await Promise.all(numbered(9, () => countOn(source)));
  expect(most).toBe(3);
});

test('an endpoint that never answers is named in a time-out, without a try for each count', async () => {
  const { endpoint, requests } = await mockEndpoint(data, { intercept: () => true });
  const reading = readCounts(
    { endpoint, timeoutSeconds: 0.2 },
    numbered(20, () => pairs()),
  );
  await expect(reading).rejects.toThrow(`${endpoint} timed out`);
  expect(requests.length).toBeLessThanOrEqual(2);
});

test.each([401, 403, 404])('a descriptive agent is sent, and a %d is not retried', async (status) => {
  const { endpoint, requests } = await mockEndpoint(data, { intercept: ({ reply }) => reply(status) });
  await expect(count({ endpoint })).rejects.toThrow(`status ${status}. Check the`);
  expect(requests).toMatchObject([{ headers: { 'user-agent': expect.stringMatching(/^Viewsmith\/.*SPARQL/) } }]);
});

test('credentials are sent from the settings or from the URL', async () => {
  const { endpoint, requests } = await mockEndpoint(data);
  await count({ endpoint, credentials: { type: 'bearer', token: 'abc' } });
  await count({ endpoint, credentials: { type: 'basic', user: 'u', password: 'p€@' } });
  await count({ endpoint: endpoint.replace('//', '//u:p€%40@') });
  const basic = `Basic ${Buffer.from('u:p€@').toString('base64')}`;
  expect(requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer abc', basic, basic]);
});

test.each([301, 308])('after a %d the query is sent whole, and credentials stay with their origin', async (status) => {
  const other = await mockEndpoint(`<urn:g> { ${data} }`);
  const intercept = ({ url, reply }) => reply(status, '', { location: url === '/sparql' ? '/moved' : other.endpoint });
  const { endpoint, requests } = await mockEndpoint('', { intercept });
  expect(await count({ endpoint, graphs: ['urn:g'], credentials: { type: 'bearer', token: 'abc' } })).toEqual(FIVE);
  const sent = [...requests, ...other.requests].map(({ headers }) => headers.authorization);
  expect(sent).toEqual(['Bearer abc', 'Bearer abc', undefined]);
});

test('a loop of redirects is an error that names the new URL', async () => {
  const { endpoint } = await mockEndpoint('', {
    intercept: ({ reply }) => reply(308, '', { location: '/loop?key=hush' }),
  });
  await expect(count({ endpoint })).rejects.toThrow(/more than 5 times, last to http:\S+\/loop\.$/);
});

test('no secret shows in an error, even one that the server repeats', async () => {
  const intercept = ({ url, headers: { authorization }, reply }) =>
    reply(
      500,
      `\u001b[2J ${url} ${decodeURIComponent(url)} ${authorization} ${atob(authorization.split('Basic ')[1] ?? '')}`,
    );
  const { endpoint, stop } = await mockEndpoint('', { intercept });
  const keyed = `${endpoint}/hush0123456789abcdefgh?key=hush%2Fkey`;
  const secretive = [
    { endpoint: keyed.replace('//', '//user:hush-word@') },
    { endpoint: keyed, credentials: { type: 'bearer', token: 'hush-token' } },
    { endpoint: keyed.replace('http://', 'user:hush-word@') },
    { endpoint: keyed, credentials: { type: 'bearer', token: 'hush\ntoken' } },
  ];
  const errors = await Promise.all(secretive.map((settings) => check(settings).catch((error) => error)));
  stop();
  errors.push(await check(secretive[0]).catch((error) => error));
  expect(errors[0].message).toContain('status 500');
  expect(errors[4].message).toContain('ECONNREFUSED');
  for (const error of errors) {
    expect(error).toBeInstanceOf(InputError);
    for (const secret of ['hush', btoa('user:hush-word')]) expect(inspect(error)).not.toContain(secret);
    expect(error.message).not.toContain('\u001b');
  }
});

test('registration warns of an empty default graph, and refuses a graph without triples', async () => {
  const { endpoint } = await mockEndpoint(`<urn:g> { ${data} }`);
  expect(await check({ endpoint, graphs: ['urn:g'] })).toEqual([]);
  expect(await check({ endpoint })).toMatchObject([{ code: 'EMPTY_SOURCE' }]);
  await expect(check({ endpoint, graphs: ['urn:g', 'urn:typo'] })).rejects.toThrow(
    'no triples in the graph <urn:typo>',
  );
});

test('registration refuses graphs on a server that ignores them', async () => {
  const { endpoint } = await mockEndpoint(data, {
    intercept: ({ query, reply, results }) => reply(200, results(query, [])),
  });
  await expect(check({ endpoint, graphs: ['urn:g'] })).rejects.toThrow('ignores default-graph-uri');
});

test.each([
  [{ endpoint: 'ftp://127.0.0.1/sparql' }, /http:\/\/ or https:\/\//],
  [{ graphs: ['a b'] }, /holds a space/],
  [{ timeoutSeconds: 0 }, /time-out/],
  [{ maxConcurrentRequests: 0 }, /concurrent/],
  [{ credentials: { type: 'basic', user: 'a:b', password: 'c' } }, /colon/],
])('%j is refused before any request', async (settings, cause) => {
  const { endpoint, requests } = await mockEndpoint();
  await expect(check({ endpoint, ...settings })).rejects.toThrow(cause);
  expect(requests).toEqual([]);
});

test('a secret after a semicolon is hidden, and a password with a bare slash is refused unseen', () => {
  const { redact } = resolveSettings({ endpoint: 'http://127.0.0.1/sparql;password=hunter2' });
  expect(redact('No /sparql;password=hunter2 here')).toBe('No /sparql;password=*** here');
  expect(() => resolveSettings({ endpoint: 'http://user:12/abc@127.0.0.1/sparql' })).toThrow(/^The endpoint has an @/);
});
