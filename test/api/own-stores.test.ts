import { setTimeout } from 'node:timers/promises';
import { parse } from 'oxigraph';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { createTestDatabase, queryOnce } from '../support/database.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { createTripleTable } from '../support/triple-table.js';
import { GALLERY, iri, PROLOGUE } from './gallery.js';

const SECRET = 'open-sesame';
const MAKERS = ['ada', 'ada', 'bo'].map((name) => [iri(name), null]);
const SOURCE_FIELDS = `id kind dataUrl tripleCount warnings { code }
  sparql { endpoint graphs timeoutSeconds maxConcurrentRequests stableBlankNodes }
  postgres { url table columns { subject predicate object } timeoutSeconds }`;

let api: TestApi;
let ids: Record<string, string>;

beforeAll(async () => {
  api = await startTestApi();
  ({ ids } = await api.register(GALLERY));
});
afterAll(() => api.close());

const register = (store) => api.create('registerSource', { name: 'own', ...store }, 'source', SOURCE_FIELDS);
const refusalOf = async (store) => (await api.mutate('registerSource', { name: 'own', ...store }, '')).userErrors;

async function table(turtle) {
  const { url, drop } = await createTestDatabase();
  onTestFinished(drop);
  const quads = parse(turtle, { format: 'text/turtle' });
  await createTripleTable(
    url,
    quads.map(({ subject, predicate, object }) => [subject, predicate, object].map(String)),
  );
  return { url, table: 'triples' };
}

async function search(input) {
  const { id } = await api.search({ ...ids, timeLimitSeconds: 1, ...input });
  const fields = `error statistics { requests atoms { atom { subject predicate object } count exact takenAt } }
    recommendation { id warnings { code message } sqlScript views { name sql } rewritings { sql } }`;
  return api.node(id, 'Search', fields);
}

async function makers({ recommendation }) {
  expect(await api.materialize(recommendation.id, 'own')).toMatchObject({ status: 'READY', error: null });
  return (await api.answer('own', 'makers')).rows.sort();
}

const made = ({ statistics }) => statistics.atoms.find(({ atom }) => atom.predicate === iri('made'));

describe('an endpoint', () => {
  test('gives the answers, and shows its settings without its secrets', async () => {
    const { endpoint, requests } = await mockEndpoint(GALLERY.data);
    const source = await register({ sparql: { endpoint: `${endpoint}?key=${SECRET}`, user: 'u', password: SECRET } });
    expect(source).toMatchObject({ kind: 'SPARQL', dataUrl: null, tripleCount: null, postgres: null });
    expect(source.sparql).toEqual({
      endpoint,
      graphs: [],
      timeoutSeconds: 60,
      maxConcurrentRequests: 2,
      stableBlankNodes: false,
    });
    const found = await search({ sourceId: source.id });
    expect(await makers(found)).toEqual(MAKERS);
    expect([found.recommendation.sqlScript, found.recommendation.views[0].sql]).toEqual([null, null]);
    const { viewSet } = await api.query('{ viewSet(name: "own") { buildRequests } }');
    expect(viewSet.buildRequests).toBeGreaterThan(0);
    expect(requests.at(-1).headers.authorization).toBe(`Basic ${btoa(`u:${SECRET}`)}`);
    const { rows } = await api.service.pool.query(`SELECT id, (to_jsonb(s) - 'secrets')::text AS rest FROM sources s`);
    expect(JSON.stringify(rows)).not.toContain(SECRET);
    const upload = await api.upload(new URL(`/sources/${rows.at(-1).id}/data`, api.url), GALLERY.data);
    expect(upload.status).toBe(409);
  });

  test('that repeats a token in its refusal has it hidden, at registration and later', async () => {
    let refuses = false;
    const intercept = ({ reply, headers }) => refuses && reply(401, `No: ${headers.authorization}`);
    const sparql = { endpoint: (await mockEndpoint(GALLERY.data, { intercept })).endpoint, token: SECRET };
    const source = await register({ sparql });
    refuses = true;
    const [[mistake], { error }] = [await refusalOf({ sparql }), await search({ sourceId: source.id })];
    expect(mistake).toMatchObject({ path: ['sparql'], message: expect.stringContaining('401') });
    expect(error).toContain('401');
    expect(JSON.stringify([mistake, error, api.log])).not.toContain(SECRET);
  });

  test('is asked for each count once, until the statistics are refreshed', async () => {
    const { endpoint, requests, load } = await mockEndpoint(GALLERY.data);
    const { id: sourceId } = await register({ sparql: { endpoint } });
    const before = requests.length;
    const first = await search({ sourceId });
    expect(made(first)).toMatchObject({ count: '3', exact: true });
    load(`${GALLERY.data} :cy :made :cup .`);
    expect((await search({ sourceId })).statistics).toEqual({ ...first.statistics, requests: 0 });
    expect(requests.length - before).toBe(first.statistics.requests);
    expect(made(await search({ sourceId, schemaId: null })).count).toBe('2');

    await api.create('refreshStatistics', { sourceId }, 'source');
    const fresh = made(await search({ sourceId }));
    expect([fresh.count, fresh.takenAt > made(first).takenAt]).toEqual(['4', true]);
  });

  test('that was empty is counted afresh, and no longer warned of', async () => {
    const { endpoint, load } = await mockEndpoint();
    const source = await register({ sparql: { endpoint } });
    expect(source.warnings).toEqual([{ code: 'EMPTY_SOURCE' }]);
    expect((await search({ sourceId: source.id })).recommendation.warnings).toMatchObject([{ code: 'EMPTY_SOURCE' }]);
    load(GALLERY.data);
    expect((await search({ sourceId: source.id })).recommendation.warnings).toEqual([]);
  });

  test('that cannot count has estimates, with a warning that is kept with them', async () => {
    const intercept = ({ query, reply }) => query.includes('COUNT') && reply(400, 'Too heavy');
    const { id: sourceId } = await register({
      sparql: { endpoint: (await mockEndpoint(GALLERY.data, { intercept })).endpoint },
    });
    for (const found of [await search({ sourceId }), await search({ sourceId })]) {
      expect(made(found).exact).toBe(false);
      expect(found.recommendation.warnings).toMatchObject([{ code: 'SAMPLED_COUNT' }, { code: 'UNCOUNTED_VIEWS' }]);
    }
  });

  test('has one cap on requests for all searches, and its warnings reach the view set', async () => {
    let [open, most] = [0, 0];
    const intercept = async ({ reply, results }) => {
      most = Math.max(most, ++open);
      await setTimeout(100);
      open--;
      return reply(200, results(), { server: 'Virtuoso/07.20' });
    };
    const { endpoint } = await mockEndpoint(GALLERY.data, { intercept });
    const { id: sourceId } = await register({ sparql: { endpoint, maxConcurrentRequests: 1 } });
    const [{ recommendation }] = await Promise.all([search({ sourceId }), search({ sourceId, schemaId: null })]);
    expect(most).toBe(1);
    const { id } = await api.materialize(recommendation.id, 'warned');
    for (const { warnings } of [recommendation, await api.node(id, 'ViewSet', 'warnings { code }')]) {
      expect(warnings).toMatchObject([{ code: 'SYSTEM_TRIPLES' }, { code: 'RESPELT_TERMS' }]);
    }
  });
});

describe('a table', () => {
  test('gives the answers, also through the SQL of its views and rewritings', async () => {
    const postgres = await table(GALLERY.data);
    await queryOnce(postgres.url, 'ALTER TABLE triples RENAME o TO "Value"');
    const columns = { subject: 's', predicate: 'p', object: '"Value"' };
    const source = await register({ postgres: { ...postgres, columns } });
    expect(source.postgres).toMatchObject({ url: expect.not.stringContaining('@'), columns, timeoutSeconds: 600 });
    const found = await search({ sourceId: source.id });
    expect(await makers(found)).toEqual(MAKERS);
    const { views, rewritings } = found.recommendation;
    for (const { name, sql } of views) await queryOnce(postgres.url, `CREATE TABLE "${name}" AS ${sql}`);
    expect((await queryOnce(postgres.url, rewritings[0].sql)).map(Object.values).sort()).toEqual(MAKERS);
  });

  test('is refused with the cause, and cannot be saturated', async () => {
    const postgres = await table(GALLERY.data);
    const wrongPassword = Object.assign(new URL(postgres.url), { password: SECRET }).href;
    const [[missing], [denied], [both]] = await Promise.all([
      refusalOf({ postgres: { ...postgres, table: 'nowhere' } }),
      refusalOf({ postgres: { ...postgres, url: wrongPassword } }),
      refusalOf({ postgres, sparql: { endpoint: '' } }),
    ]);
    expect(missing).toMatchObject({
      code: 'NOT_FOUND',
      path: ['postgres'],
      message: expect.stringContaining('nowhere'),
    });
    expect(denied.message).toMatch(/password authentication failed/);
    expect(both.code).toBe('CONFLICT');
    const input = { ...ids, sourceId: (await register({ postgres })).id, reasoning: 'SATURATION' };
    expect((await api.mutate('startSearch', input, '')).userErrors).toMatchObject([
      { code: 'UNSUPPORTED', path: ['reasoning'], message: expect.stringMatching(/SATURATION.*hosted/) },
    ]);
  });
});

test.each([
  [{ postgres: { url: `postgres://u:a; ${SECRET}@127.0.0.1/d` } }, /at "input.postgres"\. Field "table"/],
  [{ sparql: { endpoint: '', password: [SECRET] } }, /at "input.sparql.password"\. String cannot/],
  [{ password: SECRET }, /invalid value\. Field "password" is not defined/],
])('a variable of the wrong shape is not quoted back: %j', async (store, cause) => {
  const mutation = 'mutation ($input: RegisterSourceInput!) { registerSource(input: $input) { source { id } } }';
  const { errors } = await api.request(mutation, { input: { name: 'own', ...store } });
  expect(errors[0].message).toMatch(cause);
  expect(JSON.stringify(errors)).not.toContain(SECRET);
});

describe.each([
  ['hosted triples', (turtle) => api.source(turtle)],
  ['a table', async (turtle) => register({ postgres: await table(turtle) })],
  ['an endpoint', async (turtle) => register({ sparql: { endpoint: (await mockEndpoint(turtle)).endpoint } })],
])('a schema that is read from %s', (_kind, sourceOf) => {
  const THROUGH_BLANKS = `${GALLERY.data} :painted rdfs:subPropertyOf [ rdfs:subPropertyOf :made ] ;
    rdfs:range [ rdfs:subClassOf :Painting ] ; <http://www.w3.org/2002/07/owl#inverseOf> :paintedBy .`;

  test('infers through its blank nodes, together with documents', async () => {
    const { id: sourceId } = await sourceOf(THROUGH_BLANKS);
    const documents = [{ content: `${PROLOGUE} :Painting rdfs:subClassOf :Work .` }];
    const schema = await api.create(
      'registerSchema',
      { name: 's', sourceId, documents },
      'schema',
      'id warnings { message }',
    );
    expect(schema.warnings).toEqual([{ message: expect.stringMatching(/ignored.*owl:inverseOf \(1\)/) }]);
    expect(await makers(await search({ sourceId, schemaId: schema.id }))).toEqual(MAKERS);
    expect((await api.answer('own', 'titles')).rows).toContainEqual([iri('ada'), '"Dawn"@en']);
  });

  test('is refused if a blank class has members of its own', async () => {
    const { id: sourceId } = await sourceOf(`${PROLOGUE} :vase a [ rdfs:subClassOf :Work ] .`);
    const { userErrors } = await api.mutate('registerSchema', { name: 's', sourceId }, '');
    expect(userErrors).toMatchObject([{ code: 'UNSUPPORTED', path: ['sourceId'] }]);
  });
});

test('the counts of hosted triples are kept apart by source and schema, and dropped by an upload', async () => {
  const [one, other] = [await api.source(GALLERY.data), await api.source(`${PROLOGUE} :cy :made :cup .`)];
  const counted = async ({ id }, input) => made(await search({ sourceId: id, ...input }));
  const saturated = await counted(one, { reasoning: 'SATURATION' });
  expect(saturated.count).toBe('3');
  expect((await counted(one, { reasoning: 'SATURATION', schemaId: null })).count).toBe('1');
  expect((await counted(other, { reasoning: 'SATURATION' })).count).toBe('1');
  expect(await counted(one, { reasoning: 'SATURATION' })).toEqual(saturated);
  await api.upload(one.dataUrl, `${PROLOGUE} :cy :painted :noon .`, { method: 'POST' });
  expect((await counted(one, { reasoning: 'SATURATION' })).count).toBe('4');
});
