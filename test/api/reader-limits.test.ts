import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { QueryLog } from '../../src/query/log/query-log.js';
import { readTriples } from '../../src/rdf/read.js';
import { DEFAULT_READ_LIMITS, READ_CEILINGS } from '../../src/rdf/read-limits.js';
import { limitVariable } from '../../src/service/limits.js';
import { readSettings } from '../../src/service/settings.js';
import { read } from '../rdf/reading.js';
import { startTestApi, type TestApi } from '../support/api.js';

const TRIPLE = '<urn:a> <urn:p> <urn:a> .\n';
const RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:"';

const nested = (depth, open, inner, close) => `${open.repeat(depth)}${inner}${close.repeat(depth)}`;
const turtle = (depth) => `<urn:a> <urn:p> ${nested(depth, '[ <urn:p> ', '1', ']')} .`;
const rdfXml = (depth) =>
  `<rdf:RDF ${RDF}><C>${nested(depth - 2, '<p rdf:parseType="Resource">', '', '</p>')}</C></rdf:RDF>`;
const jsonLd = (depth) => nested(depth, '{"urn:p":', '1', '}');
const groups = (depth) => `SELECT ?s ${nested(depth, '{', '?s <urn:p> ?o', '}')}`;
const star = (atoms) => `SELECT ?s { ${Array.from({ length: atoms }, (_, at) => `?s <urn:p> ?o${at} .`).join(' ')} }`;
const environmentOf = (limits) =>
  Object.fromEntries(Object.entries(limits).map(([name, value]) => [limitVariable(name), String(value)]));

describe('lowered limits', () => {
  let api: TestApi;
  beforeAll(async () => {
    api = await startTestApi(environmentOf({ decompressedBytes: 1_000, rdfDepth: 4, sparqlDepth: 3, queryAtoms: 2 }));
  });
  afterAll(() => api.close());

  const naming = (name) => [{ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(limitVariable(name)) }];
  const refusalOf = async (mutation, input) => (await api.mutate(mutation, input, '')).userErrors;

  test('bound what an upload unpacks to, and leave the source as it was', async () => {
    const { id, dataUrl } = await api.source(gzipSync(TRIPLE.padEnd(1_000)));
    expect(await api.upload(dataUrl, gzipSync(turtle(1).padEnd(1_001)))).toMatchObject({
      status: 413,
      errors: naming('decompressedBytes'),
    });
    expect(await api.node(id, 'Source', 'tripleCount')).toEqual({ tripleCount: '1' });
  });

  test('bound what a query log unpacks to', async () => {
    const post = (size) =>
      api.upload(new URL(`/workloads?name=log${size}`, api.url), gzipSync(star(1).padEnd(size)), { method: 'POST' });
    expect(await post(1_000)).toMatchObject({ status: 201 });
    expect(await post(1_001)).toMatchObject({ status: 413, errors: naming('decompressedBytes') });
  });

  test.each([turtle, rdfXml, jsonLd])('bound the nesting of %o', async (document) => {
    const { dataUrl } = await api.source(document(4));
    expect(await api.upload(dataUrl, document(5))).toMatchObject({ status: 413, errors: naming('rdfDepth') });
    const schema = { name: 'deep', documents: [{ content: document(5) }] };
    expect(await refusalOf('registerSchema', schema)).toMatchObject(naming('rdfDepth'));
  });

  test('bound the nesting of a change', async () => {
    const { id } = await api.source(TRIPLE);
    expect(await refusalOf('changeTriples', { sourceId: id, insert: turtle(5) })).toMatchObject(naming('rdfDepth'));
  });

  test.each([
    ['sparqlDepth', groups, 3],
    ['queryAtoms', star, 2],
  ])('%s bounds a query', async (name, query, limit) => {
    const register = (size) => refusalOf('registerWorkload', { name, queries: [{ name, sparql: query(size) }] });
    expect(await register(limit + 1)).toMatchObject(naming(name));
    expect(await register(limit)).toEqual([]);
    const views = [{ name, sparql: query(limit + 1) }];
    expect(await refusalOf('compareViews', { recommendationId: 'none', views })).toMatchObject([
      { code: 'NOT_FOUND' },
      ...naming(name),
    ]);
  });
});

describe('limits at their ceilings', () => {
  test.each(['rdfDepth', 'sparqlDepth', 'queryAtoms'])('%s can go no higher', (name) => {
    const raised = environmentOf({ [name]: READ_CEILINGS[name] + 1 });
    expect(() => readSettings(raised)).toThrow(`${limitVariable(name)} can be at most ${READ_CEILINGS[name]}`);
  });

  test('are honoured by the readers of RDF, except for JSON-LD, which says so', async () => {
    const [{ rdfDepth }, options] = [READ_CEILINGS, { limits: READ_CEILINGS }];
    expect(await read(turtle(rdfDepth), options)).toHaveLength(rdfDepth + 1);
    expect(await read(rdfXml(rdfDepth), options)).toHaveLength(rdfDepth - 1);
    await expect(read(jsonLd(101), options)).rejects.toThrow('100 deep, the most for JSON-LD');
  });

  test('are honoured from a workload to its answers', async ({ onTestFinished }) => {
    const api = await startTestApi(environmentOf(READ_CEILINGS));
    onTestFinished(api.close);
    const inner = READ_CEILINGS.sparqlDepth - 1;
    const queries = {
      star: star(READ_CEILINGS.queryAtoms),
      optionals: `SELECT ?s { ${nested(inner, '?s <urn:p> ?o OPTIONAL {', '?s <urn:p> ?o', '}')} }`,
      exists: `SELECT ?s { ${nested(inner, '?s <urn:p> ?o FILTER EXISTS {', '?s <urn:p> ?o', '}')} }`,
      subqueries: `SELECT ?s { ${nested(inner, 'SELECT DISTINCT ?s {', '?s <urn:p> ?o', '}')} }`,
      calls: `SELECT ?s { ?s <urn:p> ?o FILTER ${nested(inner, 'STR(', '?o', ')')} }`,
      path: `SELECT ?s { ?s ${nested(inner, '^(', '<urn:p>', ')')} ?o }`,
    };
    const { ids } = await api.register({ data: TRIPLE, queries });
    const search = await api.search({ ...ids, timeLimitSeconds: 0.2 });
    expect(search.error).toBeNull();
    expect(await api.materialize(search.recommendation.id, 'deep')).toMatchObject({ error: null });
    for (const name of Object.keys(queries)) expect((await api.answer('deep', name)).rows).toEqual([['<urn:a>']]);
  });
});

describe('a gzip bomb', () => {
  const asData = async (input) => {
    for await (const _ of readTriples(input, { blankPrefix: 'b', limits: DEFAULT_READ_LIMITS }));
  };
  const asLog = (input) => new QueryLog(() => {}, DEFAULT_READ_LIMITS).read(input);

  test.each([
    [asData, TRIPLE],
    [asData, ' '],
    [asLog, ' '],
  ])('is refused by %o near its start, under the default limits: %j', async (reader, piece) => {
    const member = gzipSync(piece.repeat(2 ** 22 / piece.length));
    let sent = 0;
    function* endless() {
      for (; ; sent++) yield member;
    }
    await expect(reader(Readable.from(endless()))).rejects.toThrow(/unpacks to more than \d+ times its size/);
    expect(sent).toBeLessThan(100);
  });
});
