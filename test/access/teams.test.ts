import { afterAll, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/api/server.js';
import { DEFAULT_SETTINGS } from '../../src/service/settings.js';
import { ADMIN_TOKEN, ApiClient, startTestApi } from '../support/api.js';
import { openShop } from '../support/shop.js';

const api = await startTestApi({ VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN });
afterAll(() => api.close());

const viewerOf = async (client) =>
  (await client.query('{ viewer { team { name } role isAdmin tokensRequired } }')).viewer;
const statusOf = async (client) => (await client.post('{ __typename }')).status;
const mistakesOf = async (client, name, input) =>
  (await client.mutate(name, input, '')).userErrors.map(({ code, path }) => `${code} ${path}`);

async function refusalOf(client, mutation) {
  const { errors } = await client.request(`mutation { ${mutation} { userErrors { code } } }`);
  expect(errors[0].extensions.code).toBe('FORBIDDEN');
  return errors[0].message;
}

test('the viewer says whom a token stands for', async () => {
  const writer = await api.team('viewers');
  const member = { team: { name: 'viewers' }, isAdmin: false, tokensRequired: true };
  expect(await viewerOf(writer)).toEqual({ ...member, role: 'WRITER' });
  expect(await viewerOf(await writer.member(writer.teamId, 'READER'))).toEqual({ ...member, role: 'READER' });
  expect(await viewerOf(api)).toEqual({ team: { name: 'local' }, role: 'WRITER', isAdmin: true, tokensRequired: true });
});

test.each([
  [undefined, 'Bearer realm="viewsmith"'],
  [ADMIN_TOKEN.slice(0, -1), 'Bearer realm="viewsmith", error="invalid_token"'],
  [`vst_${'a'.repeat(43)}`, 'Bearer realm="viewsmith", error="invalid_token"'],
])('the token %s is challenged', async (token, challenge) => {
  const response = await api.as(token).post('{ __typename }');
  expect([response.status, response.headers.get('www-authenticate')]).toEqual([401, challenge]);
  expect((await response.json()).errors[0].extensions.code).toBe('UNAUTHENTICATED');
});

test('what was made without tokens is reached with the admin token, and no token can be made before', async () => {
  const server = await startServer({ ...api.service, settings: DEFAULT_SETTINGS }, { host: '127.0.0.1', port: 0 });
  onTestFinished(server.close);
  const anyone = new ApiClient(server.url);
  expect(await viewerOf(anyone)).toMatchObject({ role: 'WRITER', isAdmin: false, tokensRequired: false });
  const { id } = await anyone.source('');
  expect(await api.node(id, 'Source', 'id')).toEqual({ id });
  const { team } = (await anyone.query('{ viewer { team { id } } }')).viewer;
  for (const mutation of [
    'createTeam(input: {name: "x"})',
    `createToken(input: {teamId: "${team.id}", role: READER})`,
  ]) {
    expect(await refusalOf(anyone, mutation)).toContain('VIEWSMITH_ADMIN_TOKEN');
  }
});

test('a token is shown once, stored as a hash, listed, and revoked', async () => {
  const writer = await api.team('keys');
  const input = { teamId: writer.teamId, role: 'READER', label: 'storefront' };
  const { token, details } = await writer.mutate('createToken', input, 'token details { id }');
  const { rows } = await api.service.pool.query(`SELECT tokens::text, encode(hash, 'escape') FROM tokens`);
  expect(JSON.stringify(rows)).not.toContain(token.slice(4, 20));
  expect(await statusOf(api.as(token))).toBe(200);
  expect((await api.as(token).request('{ tokens { totalCount } }')).errors[0].extensions.code).toBe('FORBIDDEN');
  expect(await api.as(token).node(writer.tokenId, 'Token', 'id')).toBeNull();

  const revoke = () => writer.create('revokeToken', { tokenId: details.id }, 'details', 'revokedAt');
  const { revokedAt } = await revoke();
  expect(await revoke()).toEqual({ revokedAt: expect.stringMatching(revokedAt) });
  expect(await statusOf(api.as(token))).toBe(401);

  const list = async (filter) => {
    const fields = 'totalCount nodes { label role ending revokedAt team { name } } pageInfo { endCursor }';
    return (await api.query(`{ tokens(teamId: "${writer.teamId}", ${filter}) { ${fields} } }`)).tokens;
  };
  const first = await list('first: 1');
  const listed = { label: 'storefront', role: 'READER', ending: token.slice(-4), revokedAt, team: { name: 'keys' } };
  expect(first).toMatchObject({ totalCount: 2, nodes: [listed] });
  for (const filter of [`after: "${first.pageInfo.endCursor}"`, 'revoked: false']) {
    expect((await list(filter)).nodes).toMatchObject([{ role: 'WRITER', revokedAt: null }]);
  }
});

test("a writer makes neither a writer's token nor a team, and a reader's upload is refused with the cause", async () => {
  const writer = await api.team('humble');
  const mutations = [
    `createToken(input: {teamId: "${writer.teamId}", role: WRITER})`,
    'createTeam(input: {name: "x"})',
    `updateTeam(input: {teamId: "${writer.teamId}", name: "x"})`,
    `deleteTeam(input: {teamId: "${writer.teamId}"})`,
  ];
  for (const mutation of mutations) expect(await refusalOf(writer, mutation)).toContain('needs the admin token');
  const { dataUrl } = await writer.source('');
  const { errors } = await (await api.member(writer.teamId, 'READER')).upload(dataUrl, '');
  expect(errors[0].message).toContain("needs a writer's token");
});

test('names are unique and can change, but not that of local', async () => {
  const { teamId } = await api.team('before');
  expect(await mistakesOf(api, 'createTeam', { name: 'before' })).toEqual(['CONFLICT name']);
  expect(await mistakesOf(api, 'createTeam', { name: '\0' })).toEqual(['INVALID_VALUE name']);
  expect(await mistakesOf(api, 'updateTeam', { teamId, name: 'local' })).toEqual(['CONFLICT name']);
  expect(await mistakesOf(api, 'updateTeam', { teamId, name: 'after' })).toEqual([]);
  const { teams, viewer } = await api.query('{ teams(name: "after") { nodes { id } } viewer { team { id } } }');
  expect(teams.nodes).toEqual([{ id: teamId }]);
  expect(await mistakesOf(api, 'updateTeam', { teamId: viewer.team.id, name: 'x' })).toEqual(['CONFLICT teamId']);
  expect(await mistakesOf(api, 'deleteTeam', { teamId: viewer.team.id })).toEqual(['CONFLICT teamId']);
});

test('a team is deleted, with its tokens, only once it owns nothing else', async () => {
  const writer = await api.team('leaving');
  const { teamId } = writer;
  await (await openShop(writer)).publish('shop');
  expect(await mistakesOf(api, 'deleteTeam', { teamId })).toEqual(['CONFLICT teamId']);

  const owned = await writer.query('{ sources { nodes { id } } schemas { nodes { id } } workloads { nodes { id } } }');
  for (const [mutation, input] of Object.entries({
    deleteViewSet: { name: 'shop' },
    deleteWorkload: { workloadId: owned.workloads.nodes[0].id },
    deleteSource: { sourceId: owned.sources.nodes[0].id, deleteSearches: true },
    deleteSchema: { schemaId: owned.schemas.nodes[0].id },
  })) {
    expect(await mistakesOf(writer, mutation, input)).toEqual([]);
  }
  expect(await api.mutate('deleteTeam', { teamId }, 'deletedId')).toEqual({ deletedId: teamId, userErrors: [] });
  expect(await statusOf(writer)).toBe(401);
  expect(await mistakesOf(api, 'createToken', { teamId, role: 'READER' })).toEqual(['NOT_FOUND teamId']);
});
