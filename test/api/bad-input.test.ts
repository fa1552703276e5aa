import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { GALLERY, PROLOGUE } from './gallery.js';

let api: TestApi;
let ids: Record<string, string>;

beforeAll(async () => {
  api = await startTestApi();
  ({ ids } = await api.register(GALLERY));
});
afterAll(() => api.close());

const errorOf = async (query) => (await api.request(query)).errors[0];

test('a workload is refused with every mistake and its place, and is not stored', async () => {
  const queries = [
    { name: 'fine', sparql: 'SELECT * { ?s ?p ?o }' },
    { name: 'broken', sparql: 'SELECT *\n{ ?s ?p }' },
    { name: 'remote', sparql: 'SELECT * { SERVICE <http://example.org/sparql> { ?s ?p ?o } }', weight: -1 },
  ];
  const { workload, userErrors } = await api.mutate('registerWorkload', { name: 'bad', queries }, 'workload { id }');
  expect(workload).toBeNull();
  expect(userErrors).toMatchObject([
    { code: 'SYNTAX', path: ['queries', '1', 'sparql'], line: 2 },
    { code: 'UNSUPPORTED', path: ['queries', '2', 'sparql'], message: expect.stringContaining('SERVICE') },
    { code: 'INVALID_VALUE', path: ['queries', '2', 'weight'], line: null },
  ]);
  expect((await api.query('{ workloads { nodes { name } } }')).workloads.nodes).toEqual([{ name: 'app' }]);
});

test('a schema names the document and line of a syntax error, and warns of OWL', async () => {
  const documents = [{ content: GALLERY.schema }, { content: `${PROLOGUE}\n:a rdfs:subClassOf .` }];
  const { userErrors } = await api.mutate('registerSchema', { name: 'bad', documents }, 'schema { id }');
  expect(userErrors).toMatchObject([{ code: 'SYNTAX', path: ['documents', '1', 'content'], line: 3 }]);

  const content = `${GALLERY.schema} :made <http://www.w3.org/2002/07/owl#inverseOf> :madeBy .`;
  const schema = await api.create(
    'registerSchema',
    { name: 'owl', documents: [{ content }] },
    'schema',
    'warnings { code }',
  );
  expect(schema.warnings).toEqual([{ code: 'IGNORED_OWL' }]);
});

test('ids of the wrong type, garbage and bad settings are user errors', async () => {
  const input = { sourceId: ids.workloadId, workloadId: '\0?', schemaId: '', timeLimitSeconds: 0 };
  const { search, userErrors } = await api.mutate('startSearch', input, 'search { id }');
  expect(search).toBeNull();
  expect(userErrors.map(({ code, path }) => `${code} ${path}`)).toEqual([
    'NOT_FOUND sourceId',
    'NOT_FOUND workloadId',
    'NOT_FOUND schemaId',
    'INVALID_VALUE timeLimitSeconds',
  ]);
  const cancelled = await api.mutate('cancelSearch', { searchId: ids.sourceId }, 'search { id }');
  expect(cancelled.userErrors).toMatchObject([{ code: 'NOT_FOUND', path: ['searchId'] }]);
});

test.each(['', 'nonsense', btoa('Search:404'), btoa('Source:99999999999999999999999'), btoa('Cost:1')])(
  'looking up %j gives null',
  async (id) => {
    const text =
      'query ($id: ID!, $name: String!) { node(id: $id) { id } search(id: $id) { id } viewSet(name: $name) { id } }';
    expect(await api.query(text, { id, name: id })).toEqual({ node: null, search: null, viewSet: null });
  },
);

test('a mistake in an argument is an error with a code', async () => {
  const reformulate = (id, sparql) => errorOf(`{ reformulate(schemaId: "${id}", sparql: "${sparql}") { size } }`);
  expect((await reformulate(ids.schemaId, 'SELECT *\\n{ ?s }')).extensions).toMatchObject({ code: 'SYNTAX', line: 2 });
  expect((await reformulate(ids.sourceId, 'SELECT * {}')).extensions.code).toBe('NOT_FOUND');
  expect((await errorOf('{ sources(first: 501) { nodes { id } } }')).extensions.code).toBe('LIMIT_EXCEEDED');
  expect((await errorOf('{ sources(after: "x") { nodes { id } } }')).extensions.code).toBe('INVALID_VALUE');
  expect((await errorOf('{ nothing }')).message).toContain('nothing');
});

test.each(['searchProgress(searchId: "x")', 'viewSetChanged(name: "x")'])('%s says it found nothing', async (field) => {
  const { value } = await api.subscribe(`subscription { ${field} { id } }`).next();
  expect(value.errors).toMatchObject([{ extensions: { code: 'NOT_FOUND' } }]);
});

test('an unknown query of a view set is named', async () => {
  const { recommendation } = await api.search({ ...ids, timeLimitSeconds: 0.1 });
  await api.materialize(recommendation.id, 'gallery');
  expect(await errorOf('{ viewSet(name: "gallery") { answer(query: "maker") { rows } } }')).toMatchObject({
    message: expect.stringContaining('maker'),
    path: ['viewSet', 'answer'],
    extensions: { code: 'NOT_FOUND' },
  });
});

test.each([
  ['with', (text) => text],
  ['without', (text) => new Blob([text]).stream()],
])('a GraphQL body past the limit is refused by that limit, %s a stated length', async (_, bodyOf) => {
  const body = bodyOf(JSON.stringify({ query: `{ __typename }${' '.repeat(33 * 2 ** 20)}` }));
  const headers = { 'content-type': 'application/json' };
  expect(await api.upload(api.url, body, { method: 'POST', headers })).toMatchObject({
    status: 413,
    errors: [{ message: expect.stringContaining('33554432 bytes'), code: 'LIMIT_EXCEEDED' }],
  });
});

test('an internal error is logged once and masked, on both kinds of route', async () => {
  const { dataUrl } = await api.source('');
  expect(api.log).toEqual([]);
  await api.service.pool.query('ALTER TABLE sources RENAME TO hidden');
  const answers = [await api.request('{ sources { nodes { id } } }'), await api.upload(dataUrl, '')];
  await api.service.pool.query('ALTER TABLE hidden RENAME TO sources');

  expect(answers).toMatchObject([
    { errors: [{ extensions: { code: 'INTERNAL_SERVER_ERROR' } }] },
    { status: 500, errors: [{ code: 'INTERNAL_SERVER_ERROR' }] },
  ]);
  expect(JSON.stringify(answers)).not.toContain('does not exist');
  expect(api.log.map(({ err }) => err.message)).toEqual(Array(2).fill('relation "sources" does not exist'));
});
