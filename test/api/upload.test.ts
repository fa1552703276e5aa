import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { iri, PROLOGUE } from './gallery.js';

const lines = (count) => Array.from({ length: count }, (_, at) => `${iri(at)} ${iri('p')} "${at}" .\n`).join('');

const RDF_XML = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/">
  <rdf:Description rdf:about="http://example.org/a"><e:p>1</e:p><e:p>2</e:p></rdf:Description></rdf:RDF>`;

const EARLY_ERROR = Buffer.from(`${lines(2)}not RDF\n${lines(1000).repeat(600)}`);

let api: TestApi;

beforeAll(async () => {
  api = await startTestApi();
});

afterAll(async () => {
  await api.close();
  expect(api.log).toEqual([]);
});

/** Adding nothing makes the service count what the source really holds. */
const held = async ({ dataUrl }) => (await api.upload(dataUrl, '', { method: 'POST' })).triples;

test('PUT replaces, POST adds, and an empty graph is legal', async () => {
  const { id, dataUrl } = await api.source(lines(5));
  expect(await api.upload(dataUrl, lines(3))).toEqual({ status: 200, triples: 3 });
  expect(await api.upload(dataUrl, lines(4), { method: 'POST' })).toEqual({ status: 200, triples: 4 });
  expect(await api.node(id, 'Source', 'tripleCount')).toEqual({ tripleCount: '4' });
  expect(await api.upload(dataUrl, '')).toEqual({ status: 200, triples: 0 });
});

test('ill-formed IRIs are loaded only on request, with a warning', async () => {
  const { dataUrl } = await api.source(lines(5));
  const body = '<urn:s> <urn:p> <urn:100%> .';
  const refusal = (cause) => ({ status: 400, errors: [{ message: expect.stringContaining(cause) }] });
  expect(await api.upload(dataUrl, body)).toMatchObject(refusal('?illFormedIris=allow'));
  expect(await api.upload(`${dataUrl}?illFormedIris=yes`, body)).toMatchObject(refusal('allow or refuse'));
  expect(await held({ dataUrl })).toBe(5);
  expect(await api.upload(`${dataUrl}?illFormedIris=allow`, body)).toMatchObject({
    triples: 1,
    warnings: [{ code: 'ILL_FORMED_IRI' }],
  });
});

test.each([
  ['Turtle with no type', Buffer.from(`${PROLOGUE} :a :p 1, 2 .`), {}],
  [
    "Turtle with curl's default type",
    `${PROLOGUE} :a :p 1, 2 .`,
    { 'content-type': 'application/x-www-form-urlencoded' },
  ],
  ['N-Triples with its type', lines(2), { 'content-type': 'Application/N-Triples; charset=utf-8' }],
  ['relative IRIs with a base', '<a> <p> 1, 2 .', { 'content-location': 'http://example.org/' }],
  [
    'N-Quads',
    '<urn:s> <urn:p> "1" <urn:g> .\n<urn:s> <urn:p> "1" .\n<urn:s> <urn:p> "2" .',
    { 'content-type': 'application/n-quads' },
  ],
  ['JSON-LD', '{"urn:p": [1, 2]}', { 'content-type': 'application/ld+json' }],
  ['a gzip file of RDF/XML', gzipSync(RDF_XML), { 'content-type': 'application/gzip' }],
  ['a gzip encoding', gzipSync(lines(2)), { 'content-type': 'text/turtle', 'content-encoding': 'gzip' }],
])('reads %s', async (_, body, headers) => {
  const { dataUrl } = await api.source('');
  expect(await api.upload(dataUrl, body, { headers })).toEqual({ status: 200, triples: 2 });
});

test.each([
  ['a late syntax error', `${lines(20_000)}oops .\n`, {}, 400, { code: 'SYNTAX', line: 20_001 }],
  ['an early error in a large body', EARLY_ERROR, {}, 400, { code: 'SYNTAX', line: 3 }],
  ['a cut gzip file', gzipSync(lines(5000)).subarray(0, 9000), {}, 400, { code: 'SYNTAX' }],
  ['a base that is no IRI', '<a> <p> 1 .', { 'content-location': 'a> <b' }, 400, {}],
  ['an unknown type', lines(1), { 'content-type': 'text/csv' }, 415, { code: 'UNSUPPORTED', line: null }],
  ['an unknown encoding', lines(1), { 'content-encoding': 'br' }, 415, { code: 'UNSUPPORTED' }],
])('%s is refused, and leaves the source as it was', async (_, body, headers, status, error) => {
  const source = await api.source(lines(7));
  expect(await api.upload(source.dataUrl, body, { headers })).toMatchObject({ status, errors: [error] });
  expect(await held(source)).toBe(7);
});

test('a client that sends all before it reads, on a connection for one use, still gets an early error', async () => {
  const { hostname, port, host, pathname } = new URL((await api.source('')).dataUrl);
  const socket = connect(Number(port), hostname).pause();
  const head = `Host: ${host}\r\nConnection: close\r\nContent-Length: ${EARLY_ERROR.length}`;
  socket.write(`PUT ${pathname} HTTP/1.1\r\n${head}\r\n\r\n`);
  await new Promise((resolve) => socket.write(EARLY_ERROR, resolve));
  expect(await text(socket)).toMatch(/^HTTP\/1.1 400 .*"line":3/s);
});

test('an upload that is broken off changes nothing, and does not block the next', async () => {
  const source = await api.source(lines(7));
  const upload = request(source.dataUrl, { method: 'PUT' }).on('error', () => {});
  upload.write(lines(5000));
  await vi.waitFor(() => expect(api.service.uploadPool.idleCount).toBeLessThan(api.service.uploadPool.totalCount));
  upload.destroy();
  expect(await held(source)).toBe(7);
});

test('a stated length past the limit is refused before the body comes', async () => {
  const { dataUrl } = await api.source('');
  const upload = request(dataUrl, { method: 'PUT', headers: { 'content-length': 2 ** 40 } });
  upload.flushHeaders();
  const [response] = await once(upload, 'response');
  expect(response.statusCode).toBe(413);
  expect(await text(response)).toContain(`${16 * 2 ** 30} bytes`);
  upload.destroy();
});

test('an unknown source and a wrong method are refused', async () => {
  const { dataUrl } = await api.source('');
  expect(await api.upload(dataUrl.replace(/\d+\/data/, '404/data'), EARLY_ERROR)).toMatchObject({ status: 404 });
  const response = await fetch(dataUrl, { method: 'PATCH' });
  expect([response.status, response.headers.get('allow')]).toEqual([405, 'GET, HEAD, PUT, POST, DELETE']);
});
