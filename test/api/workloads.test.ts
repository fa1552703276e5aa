import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { GALLERY, iri, PROLOGUE } from './gallery.js';

let api: TestApi;
beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api.close());

const FIELDS = `id queries { name sparql weight parameters } skipped { name code message line column }
  logs { lines unused { code lines firstLine } }`;

const register = (input) => api.mutate('registerWorkload', { name: 'app', ...input }, `workload { ${FIELDS} }`);

describe('refusals', () => {
  const queries = [
    { name: 'fine', sparql: 'ASK { ?s ?p ?o FILTER(REGEX(?o, "(?=a)", "q") || REGEX(?o, "(")) }' },
    { name: 'remote', sparql: 'ASK {\n  SERVICE <urn:s> { ?s ?p ?o } }' },
    { name: 'peek', sparql: 'ASK { FILTER EXISTS { ?s ?p ?o BIND(REPLACE(?o, "a(?=b)", "") AS ?r) } }' },
  ];

  test('every refused query is listed, by name, construct and position', async () => {
    expect(await register({ queries })).toMatchObject({
      workload: null,
      userErrors: [
        { code: 'UNSUPPORTED', message: expect.stringMatching(/"remote".*SERVICE/), line: 2, column: 3 },
        { path: ['queries', '2', 'sparql'], message: expect.stringMatching(/"peek".*look-around/), column: 49 },
      ],
    });
  });

  test('the user can go on without them', async () => {
    expect((await register({ queries, skipUnsupported: true })).workload).toMatchObject({
      queries: [{ name: 'fine' }],
      skipped: [{ name: 'remote', code: 'UNSUPPORTED', line: 2, column: 3 }, { name: 'peek' }],
    });
  });

  test.each([
    ['a syntax error', [queries[0], { name: 'typo', sparql: 'ASK {' }], ['SYNTAX']],
    ['an unknown parameter', [{ ...queries[0], parameters: ['x'] }], ['INVALID_VALUE']],
    ['a relative base', [{ ...queries[0], baseIri: 'here/' }], ['INVALID_VALUE']],
    ['having none left', queries.slice(1), ['UNSUPPORTED', 'UNSUPPORTED']],
  ])('but not past %s', async (_, given, codes) => {
    const { userErrors } = await register({ queries: given, skipUnsupported: true });
    expect(userErrors.map(({ code }) => code)).toEqual(codes);
  });
});

const line = (painter) => `query=${encodeURIComponent(`${PROLOGUE} SELECT * { :${painter} :made ?work }`)}`;
const LOG = [line('ada'), 'noise', line('bo'), line('ada')].join('\n');
const FOLDED = {
  queries: [{ sparql: `${PROLOGUE} SELECT * { ?subject :made ?work }`, weight: 3, parameters: ['subject'] }],
  logs: [{ lines: '4', unused: [{ code: 'NOT_FOUND', lines: '1', firstLine: '2' }] }],
};

describe('logs', () => {
  const upload = (search, body) => api.upload(new URL(`/workloads${search}`, api.url), body, { method: 'POST' });

  test('in a mutation', async () => {
    expect((await register({ logs: [LOG] })).workload).toMatchObject(FOLDED);
  });

  test('as an upload', async () => {
    const reply = await upload('?name=shop', gzipSync(LOG));
    expect(reply).toMatchObject({ status: 201, queries: 1, lines: 4, unused: [{ lines: 1, firstLine: 2 }] });
    expect(await api.node(reply.id, 'Workload', `name ${FIELDS}`)).toMatchObject({ name: 'shop', ...FOLDED });
  });

  test.each([
    ['', LOG, 'Name the workload'],
    ['?name=a', '', 'It is empty.'],
    ['?name=a', 'one\ntwo', '2 lines, from line 1 on: The line holds no query.'],
    ['?name=a', gzipSync(LOG).subarray(0, 60), 'cut off'],
  ])('a useless upload is refused (%#)', async (search, body, cause) => {
    expect(await upload(search, body)).toMatchObject({
      status: 400,
      errors: [{ message: expect.stringContaining(cause) }],
    });
  });
});

describe('answers', () => {
  let logged = '';
  beforeAll(async () => {
    const baseIri = 'http://example.org/';
    const numbers = (name) => `VALUES ?${name} { ${[...Array(1500).keys()].join(' ')} }`;
    const queries = [
      { name: 'made', sparql: 'ASK { ?who <made> ?work }', parameters: ['?who', 'work'] },
      { name: 'card', sparql: 'CONSTRUCT { ?work <by> ?who } { ?who <made> ?work }', parameters: ['work'] },
      { name: 'slow', sparql: `ASK { ${numbers('a')} ${numbers('b')} FILTER(SHA512(STR(?a * ?b)) = "") }` },
    ];
    const { workload } = await register({ queries: queries.map((query) => ({ ...query, baseIri })), logs: [LOG] });
    logged = workload.queries.at(-1).name;
    const documents = [{ content: `${PROLOGUE} <painted> rdfs:subPropertyOf <made> .`, baseIri }];
    const { recommendation } = await api.search({
      workloadId: workload.id,
      sourceId: (await api.source(GALLERY.data)).id,
      schemaId: (await api.create('registerSchema', { name: 'terms', documents }, 'schema')).id,
    });
    await api.materialize(recommendation.id, 'gallery');
  });

  async function ask(query, values = [], seconds = null) {
    const { data, errors } = await api.request(
      `query ($query: String!, $parameters: [ParameterInput!], $seconds: Float) { viewSet(name: "gallery") {
        answer(query: $query, parameters: $parameters, timeLimitSeconds: $seconds) { form variables rows boolean graph }
      } }`,
      { query, seconds, parameters: values.map(([name, value]) => ({ name, value })) },
    );
    return errors ? `${errors[0].extensions.code} ${errors[0].message}` : data.viewSet.answer;
  }

  const [ada, dawn] = [
    ['who', iri('ada')],
    ['work', iri('dawn')],
  ];

  test('of each form, with parameters and base IRIs', async () => {
    expect(await ask('made', [ada, dawn])).toEqual({
      form: 'ASK',
      variables: [],
      rows: [[]],
      boolean: true,
      graph: null,
    });
    expect(await ask('made', [ada, ['work', '"} unknown"@en']])).toMatchObject({ boolean: false });
    const graph = `${iri('dawn')} ${iri('by')} ${iri('ada')} .\n`;
    expect(await ask('card', [dawn])).toMatchObject({ form: 'CONSTRUCT', boolean: null, graph });
    expect(await ask(logged, [['subject', iri('bo')]])).toMatchObject({ variables: ['work'], rows: [[iri('urn')]] });
  });

  test.each([
    [[ada], 'needs a value for the parameter "work"'],
    [[ada, dawn, ['__proto__', '"1"']], 'has no parameter "__proto__"'],
    [[ada, dawn, ada], '"who" is given twice'],
    [[ada, ['work', 'dawn']], '"work" has no valid value'],
  ])('a wrong parameter is named (%#)', async (values, cause) => {
    expect(await ask('made', values)).toMatch(new RegExp(`^INVALID_VALUE .*${cause}`));
  });

  test('a query that runs away is stopped, and holds up no other request', async () => {
    const slow = ask('slow', [], 1.5);
    expect(await Promise.race([slow, api.query('{ __typename }')])).toEqual({ __typename: 'Query' });
    expect(await slow).toBe('LIMIT_EXCEEDED The query needed more than the limit of 1.5 s.');
    expect(await ask('made', [ada, dawn])).toMatchObject({ boolean: true });
    expect(await ask('slow', [], 31)).toMatch(/^INVALID_VALUE/);
    expect(api.log).toEqual([]);
  });
});
