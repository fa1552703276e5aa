import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { SaxesParser } from '@rubensworks/saxes';
import { Parser } from 'n3';
import ParsingClient from 'sparql-http-client/ParsingClient.js';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { admit } from '../../src/edge/access.js';
import { acceptedFormats } from '../../src/edge/negotiation.js';
import { manifestWorkload, parseManifestWorkload, schemaOf } from '../../src/engine/format/manifest-workload.js';
import { fromRdfJs } from '../../src/rdf/term.js';
import { ex } from '../support/searching.js';
import { PREFIX, SCHEMA, TRIPLES, viewsOf } from './gallery.js';
import { runningEdge } from './running-edge.js';

const APP = 'https://app.example.org';
const worksOf = (who) => `SELECT ?y ?t { ?x :title ?t . ${who} :made ?x OPTIONAL { ?x :year ?y } } ORDER BY ?x`;
const MAKERS = 'CONSTRUCT { ?x :by ?y } { ?y :made ?x }';
const [DAWN, DUSK, YEAR] = TRIPLES.slice(4).map(([, , object]) => object);
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const DIRECT = { 'content-type': 'application/sparql-query' };
const post = (headers, body) => ({ method: 'POST', headers, body });

let edge: Awaited<ReturnType<typeof runningEdge>>;
beforeAll(async () => {
  edge = await runningEdge({ allowedOrigins: [APP] });
});
afterAll(() => edge.close());

test.each(['get', 'postUrlencoded', 'postDirect'])('sparql-http-client works by %s', async (operation) => {
  const { query } = new ParsingClient({ endpointUrl: edge.url });
  const rows = await query.select(PREFIX + worksOf(':ada'), { operation });
  expect(rows.map(({ t, y }) => [fromRdfJs(t), y && fromRdfJs(y)])).toEqual([
    [DAWN, undefined],
    [DUSK, YEAR],
  ]);
  expect(await query.ask(`${PREFIX}ASK { :ada a :Artist }`, { operation })).toBe(true);
  expect(await query.ask(`${PREFIX}ASK { :été a :Artist }`, { operation })).toBe(false);
  expect((await query.construct(PREFIX + MAKERS, { operation })).size).toBe(3);
});

test('the headers say which query and which version answered', async () => {
  expect((await edge.ask('SELECT * { ?x a :Artist }')).headers).toMatchObject({
    'content-type': 'text/tab-separated-values; charset=utf-8',
    'viewsmith-answered-by': 'views',
    'viewsmith-query': 'artistes%20%C3%A9',
    'viewsmith-version': '1',
  });
});

test('CSV, TSV and Turtle hold the terms as they are', async () => {
  expect((await edge.ask(worksOf(':ada'))).text).toBe(`?y\t?t\n\t${DAWN}\n${YEAR}\t${DUSK}\n`);
  expect((await edge.ask(worksOf(':ada'), 'text/csv')).text).toBe('y,t\r\n,"Aube, ""été"" <&>\r\n"\r\n1901,=1+1\r\n');
  const quads = new Parser().parse((await edge.ask(MAKERS, 'text/turtle')).text);
  expect(quads.map(({ subject }) => fromRdfJs(subject)).sort()).toEqual(['dawn', 'dusk', 'vase'].map(ex));
});

test('XML keeps every character, or gives way to another format', async () => {
  const XML = 'application/sparql-results+xml';
  const eventsOf = async (query) => {
    const events = [];
    const parser = new SaxesParser();
    parser.on('opentag', ({ name, attributes }) => events.push([name, ...Object.entries(attributes).flat()].join(' ')));
    parser.on('text', (content) => content.trim() && events.push(content));
    parser.write((await edge.ask(query, XML)).text).close();
    return events;
  };
  const opening = ['sparql xmlns http://www.w3.org/2005/sparql-results#', 'head'];
  expect(await eventsOf(worksOf(':ada'))).toEqual([
    ...[...opening, 'variable name y', 'variable name t', 'results'],
    ...['result', 'binding name t', 'literal xml:lang fr', 'Aube, "été" <&>\r\n'],
    ...['result', 'binding name y', 'literal datatype http://www.w3.org/2001/XMLSchema#integer', '1901'],
    ...['binding name t', 'literal', '=1+1'],
  ]);
  expect(await eventsOf('ASK { :bo a :Artist }')).toEqual([...opening, 'boolean', 'true']);
  expect(await edge.ask(worksOf(':bo'), XML)).toMatchObject({ status: 406, text: expect.stringContaining('control') });
  expect((await edge.ask(worksOf(':bo'), `${XML}, text/csv;q=0.1`)).text).toBe('y,t\r\n,bell\u0007\r\n');
});

test.each([
  [undefined, 'SELECT', 'application/sparql-results+json'],
  ['*/*', 'DESCRIBE', 'text/turtle'],
  ['text/csv;q=0.5, application/sparql-results+xml;q=0.9', 'ASK', 'application/sparql-results+xml'],
  ['*/*, TEXT/CSV; charset="a,b"', 'SELECT', 'text/csv'],
  ['text/*, text/csv;q=0', 'SELECT', 'text/tab-separated-values'],
  ['application/n-triples, text/turtle', 'CONSTRUCT', 'application/n-triples'],
  ['application/sparql-results+json, text/turtle;q=0.1', 'CONSTRUCT', 'text/turtle'],
  ['application/sparql-results+xml, application/rdf+xml', 'DESCRIBE', 'application/rdf+xml'],
  ['application/ld+json;profile="http://www.w3.org/ns/json-ld#expanded"', 'CONSTRUCT', 'application/ld+json'],
  ['text/html, image/gif, *; q=.2, */*; q=.2', 'SELECT', 'application/sparql-results+json'],
])('Accept: %s gives a %s as %s', (accept, form, type) => {
  expect(acceptedFormats(accept, form)[0].type).toBe(type);
});

const ARTISTS = encodeURIComponent(`${PREFIX}SELECT * { ?x a :Artist }`);

test.each([
  [400, /no query/, {}],
  [400, /more than one query/, post(DIRECT, 'ASK {}'), '?query=ASK{}'],
  [400, /^Line 2, column 6: Unexpected/, post(DIRECT, 'SELECT *\n{ ?s }')],
  [400, /No view covers the pattern \{ GRAPH \?g/, post(DIRECT, 'ASK { GRAPH ?g {} }')],
  [400, /^No view covers the pattern \{ \?s <urn:p> "a" \}/, post(DIRECT, 'ASK { ?s <urn:p> "a" }')],
  [200, /ada/, {}, `?query=${ARTISTS}ORDER+BY+?x+LIMIT+1`],
  [400, /No view covers the pattern \{ GRAPH <urn:g>/, {}, `?query=${ARTISTS}&default-graph-uri=urn:g`],
  [400, /named-graph-uri must be an absolute IRI/, post(DIRECT, 'ASK {}'), '?named-graph-uri=urn:g%3E'],
  [400, /Update is not supported/, post(FORM, 'update=CLEAR+ALL')],
  [400, /Update is not supported/, post(DIRECT, 'CLEAR ALL')],
  [400, /Update is not supported/, post({ 'content-type': 'application/sparql-update' }, 'CLEAR ALL')],
  [400, /not percent-encoded UTF-8/, {}, '?query=%E9'],
  [400, /not UTF-8/, post(DIRECT, Uint8Array.of(0xe9))],
  [403, /--allow-origin/, { headers: { origin: 'https://other.example.org' } }, `?query=${ARTISTS}`],
  [404, /Queries go to \/sparql/, {}, '/more'],
  [405, /GET, HEAD, POST/, { method: 'PUT', body: 'x' }],
  [406, /text\/csv/, { headers: { accept: 'text/turtle, */*;q=0' } }, `?query=${ARTISTS}`],
  [413, /1000000 bytes/, post(DIRECT, ' '.repeat(3_000_000))],
  [415, /Content-Type/, post({ 'content-type': 'application/json' }, '{}')],
  [415, /UTF-8/, post({ 'content-type': 'application/sparql-query; charset=UTF-16' }, 'ASK {}')],
  [200, /ada/, {}, `?default-graph-uri=&query=${ARTISTS}&timeout=0`],
  [200, /^$/, { method: 'HEAD' }, `?query=${ARTISTS}`],
])('status %d, with %s', async (status, message, init, search = '') => {
  expect(await edge.send(init, search)).toMatchObject({ status, text: expect.stringMatching(message) });
});

test('a page of an allowed origin may ask, and read refusals too', async () => {
  const preflight = await edge.send({ method: 'OPTIONS', headers: { origin: APP } });
  expect(preflight.status).toBe(204);
  expect(preflight.headers['access-control-allow-headers']).toContain('Content-Type');
  for (const { headers } of [preflight, await edge.send({ headers: { origin: APP } })]) {
    expect(headers['access-control-allow-origin']).toBe(APP);
  }
});

test.each([
  ['127.0.0.1', [], { host: 'localhost:1' }, true],
  ['127.0.0.1', [], { host: '[::1]:1' }, true],
  ['127.0.0.1', [], { host: 'rebound.example.org:1' }, false],
  ['127.0.0.1', [], { host: 'localhost', origin: 'null' }, false],
  ['127.0.0.1', [], { host: 'localhost', 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'image' }, false],
  ['127.0.0.1', ['edge.example.org'], { host: 'Edge.example.org' }, true],
  ['0.0.0.0', [], { host: 'edge:4001' }, true],
  ['0.0.0.0', ['edge'], { host: 'other' }, false],
  ['0.0.0.0', ['edge'], { host: '192.0.2.1:4001' }, true],
])('on %s with the names %j, %j is admitted: %s', (host, allowedHosts, headers, isAdmitted) => {
  const attempt = expect(() => admit(headers, { host, allowedHosts, allowedOrigins: [] }));
  (isAdmitted ? attempt.not : attempt).toThrow();
});

test('the health route tells the version and its age', async () => {
  const health = await (await fetch(new URL('/health', edge.url))).json();
  expect(health).toMatchObject({ status: 'ok', viewSet: 'gallery', version: '1', queries: 4 });
  expect(health.ageSeconds).toBeCloseTo((Date.now() - Date.parse('2020-01-01')) / 1000, -3);
});

test('a text is rewritten anew when the views change', async () => {
  const queries = [{ name: 'works', sparql: `${PREFIX}SELECT ?a { ?a a :Artist }` }];
  const versions = [
    await viewsOf(),
    await viewsOf({ queries, version: '2' }),
    await viewsOf({ carriesWorkload: false }),
  ];
  let present = () => versions[0];
  const moving = await runningEdge({ views: () => present(), maxRows: 2 });
  onTestFinished(moving.close);
  expect(await moving.ask(MAKERS)).toMatchObject({ status: 422, text: expect.stringContaining('limit of 2 rows') });
  expect((await moving.ask(worksOf(':ada'))).status).toBe(200);
  present = () => versions[1];
  expect((await moving.ask(worksOf(':bo'))).status).toBe(400);
  expect((await moving.ask(worksOf(':ada'))).status).toBe(400);
  expect((await moving.ask('SELECT * { ?x a :Artist }')).headers).toMatchObject({
    'viewsmith-query': 'works',
    'viewsmith-version': '2',
  });
  present = () => versions[2];
  expect(await moving.ask(MAKERS)).toMatchObject({
    status: 503,
    text: expect.stringContaining('Build the views again'),
  });
  expect((await fetch(new URL('/health', moving.url))).status).toBe(503);
});

test('a request under way outlasts the shutdown', async () => {
  const closing = await runningEdge();
  const sending = request(closing.url, { method: 'POST', headers: { ...DIRECT, expect: '100-continue' } });
  await once(sending, 'continue');
  const closed = closing.close();
  const [response] = await once(sending.end(`${PREFIX}ASK { :ada a :Artist }`), 'response');
  expect([response.statusCode, JSON.parse(await text(response)).boolean]).toEqual([200, true]);
  await closed;
  await expect(fetch(closing.url)).rejects.toThrow();
});

test('a long answer arrives whole, in pieces', async () => {
  const roomy = await runningEdge({ maxRows: 100_000 });
  onTestFinished(roomy.close);
  const numbers = Array.from({ length: 150 }, (_, at) => at).join(' ');
  const query = `SELECT ?a ?never ?m ?n { ?a a :Artist VALUES ?m { ${numbers} } VALUES ?n { ${numbers} } } ORDER BY ?a ?m ?n`;
  const { headers, text: body } = await roomy.ask(query, '*/*');
  const { bindings } = JSON.parse(body).results;
  expect([headers['transfer-encoding'], bindings.length]).toEqual(['chunked', 45_000]);
  expect(Object.values(bindings.at(-2)).map(({ value }) => value)).toEqual(['http://example.org/bo', '149', '148']);
});

test('a manifest gives back the schema, and refuses one that points nowhere', () => {
  const schema = {
    ...SCHEMA,
    range: [
      ['_:b', '<urn:x>'],
      [ex('made'), '_:b'],
    ],
  };
  const workload = JSON.parse(JSON.stringify(manifestWorkload([], schema)));
  expect(schemaOf(parseManifestWorkload(workload, 'workload'))).toEqual(schema);
  workload.schema.range[1] = 99;
  expect(() => parseManifestWorkload(workload, 'workload')).toThrow('workload.schema.range[1] refers to nothing');
});
