import { getNamedType } from 'graphql';
import { afterAll, describe, expect, test } from 'vitest';
import { Gate } from '../../src/api/access/gate.js';
import { allRoutes } from '../../src/api/http/routes.js';
import { ADMIN_TOKEN, firstOf, startTestApi, TRANSPORTS } from '../support/api.js';
import { NODE_TYPES, operationOf, parametersOf, ROOT_FIELDS } from './schema-walk.js';

const api = await startTestApi({ VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN });
afterAll(async () => {
  await api.close();
  expect(api.log).toEqual([]);
});

const SPARQL = 'SELECT ?x { ?x a <urn:Thing> }';
const SCHEMA = '<urn:Part> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Thing> .';

/** A team with a node of every type, all under its own name. Only their data differ. */
async function furnish(name) {
  const client = await api.team(name);
  const { id: Source, dataUrl } = await client.create('registerSource', { name }, 'source', 'id dataUrl');
  await client.upload(dataUrl, `<urn:${name}:data> a <urn:Part> .`);
  const queries = [{ name: 'things', sparql: SPARQL }];
  const { id: Workload } = await client.create('registerWorkload', { name, queries }, 'workload');
  const { id: RdfSchema } = await client.create('registerSchema', { name, documents: [{ content: SCHEMA }] }, 'schema');
  const search = await client.search({
    sourceId: Source,
    workloadId: Workload,
    schemaId: RdfSchema,
    timeLimitSeconds: 0.1,
  });
  const { id: ViewSet } = await client.materialize(search.recommendation.id, name);
  const { stamp } = await client.node(ViewSet, 'ViewSet', 'stamp');
  await client.upload(dataUrl, `<urn:${name}:data2> a <urn:Part> .`, { method: 'POST' });
  await client.follow(
    `subscription { viewSetChanged(name: "${name}") { version } }`,
    {},
    ({ version }) => version === '2',
  );
  const { snapshotUrl, changesUrl } = await client.node(ViewSet, 'ViewSet', 'snapshotUrl changesUrl');
  const ids = { Source, Workload, RdfSchema, ViewSet, Search: search.id, Recommendation: search.recommendation.id };
  return {
    name,
    client,
    ids: { ...ids, Team: client.teamId, Token: client.tokenId },
    urls: { data: dataUrl, snapshot: snapshotUrl, changes: `${changesUrl}?since=${stamp}` },
  };
}

const other = await furnish('other');
const owner = await furnish('owner');
const reader = await api.member(owner.ids.Team, 'READER');
const SECRETS = [...Object.values(owner.ids), 'urn:owner:data', owner.urls.snapshot];

/** The node type that each parameter of type ID takes. `id` takes any. */
const ID_TYPES = {
  sourceId: 'Source',
  workloadId: 'Workload',
  schemaId: 'RdfSchema',
  searchId: 'Search',
  recommendationId: 'Recommendation',
  startFrom: 'Recommendation',
  teamId: 'Team',
  tokenId: 'Token',
};

/** Values for the parameters that refer to nothing, where one is needed. */
const PLAIN_VALUES = {
  sparql: SPARQL,
  role: 'READER',
  views: [{ name: 'v', sparql: SPARQL }],
  timeLimitSeconds: 0.1,
  insert: '<urn:a> a <urn:Part> .',
};

function valueFor({ name, isId }, root, team) {
  if (name === 'id') return team.ids.Search;
  if (name === 'after') return team.ids[getNamedType(root.field.type).name.replace('Connection', '')];
  if (isId) return team.ids[ID_TYPES[name]];
  return /^name/.test(name) ? team.name : PLAIN_VALUES[name];
}

/** Valid variables from one team's records, but for one parameter that may refer to the owner's. */
function variablesFor(root, team, foreign) {
  const isGiven = (parameter) =>
    parameter.isRequired || parameter.name === foreign || /^(time|insert)/.test(parameter.name);
  const entries = parametersOf(root)
    .filter(isGiven)
    .map((parameter) => {
      const value = valueFor(parameter, root, parameter.name === foreign ? owner : team);
      if (value === undefined) throw new Error(`The walk has no value for ${parameter.name} of ${root.name}.`);
      return [parameter.name, value];
    });
  return root.kind === 'mutation' ? { input: Object.fromEntries(entries) } : Object.fromEntries(entries);
}

async function rowsOfOwner() {
  const { pool } = api.service;
  const tables = await pool.query(`SELECT table_name FROM information_schema.columns WHERE column_name = 'team_id'`);
  const selects = tables.rows.map(
    ({ table_name }) =>
      `SELECT t::text FROM ${table_name} t WHERE team_id = (SELECT id FROM teams WHERE name = 'owner')`,
  );
  return (await pool.query(`${selects.join(' UNION ALL ')} ORDER BY 1`)).rows;
}

const leaksIn = (result) => SECRETS.filter((secret) => JSON.stringify(result).includes(secret));
const codesIn = (result) => JSON.stringify(result).match(/(?<="code":")\w+/g) ?? [];

describe('routes', () => {
  const OPEN = ['healthz', 'readyz', 'graphiql', 'console asset', 'console'];
  /** The URL, then the status for the owner's reader and for a writer of the other team. */
  const GUARDED = {
    graphql: ['/graphql?query={__typename}', 200, 200],
    data: [`${owner.urls.data}?default`, 403, 404],
    log: ['/workloads', 403, 400],
    snapshot: [owner.urls.snapshot, 200, 404],
    changes: [owner.urls.changes, 200, 404],
    metrics: ['/metrics', 403, 403],
  };
  const gate = new Gate(api.service);
  const routes = allRoutes(gate, undefined);
  afterAll(() => gate.drain.run(0));

  test('only the probes and the static pages need no token', () => {
    expect(routes.filter(({ needs }) => needs === 'NOTHING').map(({ name }) => name)).toEqual(OPEN);
  });

  test.each(routes.filter(({ needs }) => needs !== 'NOTHING'))('$name', async ({ name, methods }) => {
    const [url, ...statuses] = GUARDED[name];
    for (const method of name === 'graphql' ? ['GET'] : methods) {
      const statusFor = async (client, headers) => (await client.fetch(url, { method, headers })).status;
      // The reader goes first, and so fills every cache.
      expect([await statusFor(reader), await statusFor(other.client)]).toEqual(statuses);
      expect(await statusFor(other.client, { 'if-none-match': '*' })).toBe(statuses[1]);
      expect([await statusFor(api.as()), await statusFor(api.as(`${reader.token}x`))]).toEqual([401, 401]);
    }
  });

  test.each(['snapshot', 'changes'])('no shared cache may keep the %s, and the admin gets none', async (name) => {
    const { headers } = await reader.fetch(owner.urls[name]);
    expect(headers.get('cache-control')).toMatch(/^private,/);
    expect(headers.get('vary')).toContain('Authorization');
    expect((await api.fetch(owner.urls[name])).status).toBe(404);
  });
});

test.each(NODE_TYPES)('a %s is a node for its team alone', async (type) => {
  const query = operationOf(ROOT_FIELDS.find(({ name }) => name === 'node'));
  const id = owner.ids[type];
  expect((await owner.client.query(query, { id })).node.id).toBe(id);
  expect(await other.client.query(query, { id })).toEqual({ node: null });
});

test('the same views under the same name give each team its own answer', async () => {
  for (const { client, ids } of [owner, other]) await client.materialize(ids.Recommendation, 'same');
  for (const { client, name } of [owner, other]) {
    const { rows } = await client.answer('same', 'things');
    expect(rows.flat().sort()).toEqual([`<urn:${name}:data2>`, `<urn:${name}:data>`]);
  }
});

describe.each(ROOT_FIELDS)('$kind $name', (root) => {
  const operation = operationOf(root);
  const references = parametersOf(root).filter(({ name, isId }) => isId || /^(name|after$)/.test(name));

  test("shows and changes nothing of another team's", async () => {
    const before = await rowsOfOwner();
    for (const { name, isId } of references.length > 0 ? references : [{}]) {
      for (const send of root.kind === 'mutation' ? [TRANSPORTS.sse] : Object.values(TRANSPORTS)) {
        const result = await firstOf(send(other.client, operation, variablesFor(root, other, name)));
        expect(leaksIn(result)).toEqual([]);
        // Any other error would mean that the walk did not get as far as the check.
        const errors = result.errors?.filter(({ extensions }) => !/NOT_FOUND|FORBIDDEN/.test(extensions?.code));
        expect(errors ?? []).toEqual([]);
        if (isId && root.kind !== 'query') expect(codesIn(result).join()).toMatch(/NOT_FOUND|FORBIDDEN/);
      }
    }
    expect(await rowsOfOwner()).toEqual(before);
  });

  if (root.kind === 'mutation') {
    test('is refused to a reader', async () => {
      const { data, errors } = await reader.request(operation, variablesFor(root, owner));
      expect([data, codesIn(errors)]).toEqual([null, ['FORBIDDEN']]);
    });
  } else {
    test('works for the owner', async () => {
      const { data, errors } = await firstOf(owner.client.subscribe(operation, variablesFor(root, owner)));
      expect(errors).toBeUndefined();
      if (JSON.stringify(data).includes('"id"')) expect(leaksIn(data)).not.toEqual([]);
      else expect(data[root.name]).not.toBeNull();
    });
  }
});
