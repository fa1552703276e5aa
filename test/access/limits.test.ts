import { getIntrospectionQuery, parse } from 'graphql';
import { afterAll, describe, expect, test } from 'vitest';
import { costOf, FIELD_COSTS } from '../../src/api/graphql/cost.js';
import { checkShape } from '../../src/api/graphql/shape.js';
import { checkText } from '../../src/api/graphql/size.js';
import { schema } from '../../src/api/schema/schema.js';
import * as generated from '../../src/cli/generated/graphql.js';
import { DEFAULT_LIMITS } from '../../src/service/limits.js';
import { ADMIN_TOKEN, firstOf, startTestApi, TRANSPORTS } from '../support/api.js';
import { openSocket, startFront } from '../support/front.js';

const api = await startTestApi({ VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN });
afterAll(async () => {
  await api.close();
  expect(api.log).toEqual([]);
});

const times = (count, text) => Array.from({ length: count }, (_, at) => text(at)).join(' ');
const chain = (count, body) =>
  `${times(count, (at) => `fragment f${at} on Query { ${body(`...f${at + 1}`)} }`)} fragment f${count} on Query { __typename }`;
const cost = (query, variableValues) => costOf({ schema, document: parse(query), variableValues });

/** Unchecked, each would overflow the stack, or take seconds to years. */
const TOO_MUCH = {
  'nested fields': ['DEPTH', `{ __schema { queryType { ${'ofType {'.repeat(18)} name ${'}'.repeat(21)}`],
  'nested braces': ['DEPTH', '{a'.repeat(100_000)],
  'nested lists': ['DEPTH', `{ node(id: ${'['.repeat(100_000)}) }`],
  'braces after a comment with a quote': ['DEPTH', `# \u2028 """\n${'{a'.repeat(9_000)}`],
  'a chain of fragments': ['DEPTH', `{ ...f0 } ${chain(2_000, (next) => next)}`],
  'fragments that double': ['COST', `{ ...f0 } ${chain(50, (next) => `${next} ${next}`)}`],
  'unused fragments that double': ['COST', `{ __typename } ${chain(50, (next) => `${next} ${next}`)}`],
  'one field again and again': ['COST', `{ ${'__typename '.repeat(19_000)} }`],
  'long arguments to compare': ['COST', `{ ${`node(id: "${'a'.repeat(2_000)}") { id } `.repeat(200)} }`],
  'many tokens': ['TOKENS', `{ ${times(7_000, (at) => `a${at}: __typename`)} }`],
  'huge names': ['TOKENS', `{ ${'a'.repeat(2_100_000)} }`],
  'long aliases in a page': ['COST', `{ sources(first: 500) { nodes { ${'a'.repeat(100_000)}: id } } }`],
  'many comments': ['TOKENS', `${'#\n'.repeat(500_000)} { __typename }`],
  'pages within pages': [
    'COST',
    '{ sources(first: 500) { nodes { searches(first: 500) { nodes { id status phase createdAt } } } } }',
  ],
  'aliases of a costly field': [
    'COST',
    `{ viewSet(name: "x") { ${times(101, (at) => `a${at}: answer(query: "q") { rows }`)} } }`,
  ],
};

describe.each(Object.entries(TRANSPORTS))('over %s', (_transport, send) => {
  test.each(Object.keys(TOO_MUCH))('%s are refused by name', async (name) => {
    const [limit, query] = TOO_MUCH[name];
    expect(await firstOf(send(api, query))).toMatchObject({
      errors: [{ message: expect.stringContaining(`MAX_GRAPHQL_${limit})`), extensions: { code: 'LIMIT_EXCEEDED' } }],
    });
  });

  test('introspection passes, and mistakes are still named as such', async () => {
    expect((await firstOf(send(api, getIntrospectionQuery()))).data.__schema.queryType.name).toBe('Query');
    for (const [query, message] of [
      ['{ ...a } fragment a on Query { ...a }', 'within itself'],
      ['{ ...a }', 'Unknown fragment'],
      ['{ node(id: "', 'Unterminated string'],
    ]) {
      expect((await firstOf(send(api, query))).errors[0].message).toContain(message);
    }
  });
});

test('variables that nest 100,000 levels are refused on both transports', async () => {
  const deep = `${'['.repeat(100_000)}${']'.repeat(100_000)}`;
  const body = `{"query": "query ($id: ID!) { node(id: $id) { id } }", "variables": {"id": ${deep}}}`;
  const response = await api.fetch(api.url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  const { init, socket, reply } = await openSocket(api);
  await init();
  socket.send(`{"id": "1", "type": "subscribe", "payload": ${body}}`);
  for (const { errors } of [(await reply()).payload, await response.json()]) {
    expect(errors[0].message).toMatch(/variables nest .*VIEWSMITH_MAX_GRAPHQL_DEPTH/);
  }
  socket.close();
});

test('the mistakes of a long document are named without their lines', async () => {
  const errorAfter = async (lines) => (await api.request(`${'\n'.repeat(lines)}{ nothing }`)).errors[0];
  expect((await errorAfter(1_000)).locations).toEqual([{ line: 1_001, column: 3 }]);
  expect(await errorAfter(100_000)).toEqual({
    message: expect.stringContaining('"nothing"'),
    extensions: expect.anything(),
  });
  expect(await api.query(`${'\n'.repeat(100_000)}{ __typename }`)).toEqual({ __typename: 'Query' });
});

test('what strings hold counts for nothing', () => {
  const noise = '{ [ # '.repeat(30_000);
  const query = `{ a(b: "\\" ${noise} \\\\", c: """ " \\""" \n ${noise} """) }`;
  expect(parse(query).definitions).toHaveLength(1);
  expect(() => checkText(query, { ...DEFAULT_LIMITS, graphqlTokens: 12 })).not.toThrow();
  expect(() => checkText(query, { ...DEFAULT_LIMITS, graphqlTokens: 10 })).toThrow('tokens');
});

test('the cost counts a page by its size, however that is given', () => {
  const page = (first) =>
    `{ searches${first} { pageInfo { hasNextPage } nodes { ...two } } } fragment two on Search { id status }`;
  expect(cost(page('(first: 7)'))).toBe(4 + 7 * 2);
  expect(cost(page(''))).toBe(4 + 50 * 2);
  expect(cost(`query ($n: Int = 9) ${page('(first: $n)')}`)).toBe(4 + 9 * 2);
  expect(cost(`query ($n: Int = 9) ${page('(first: $n)')}`, { n: 300 })).toBe(4 + 300 * 2);
  expect(cost(page('(first: -1000000)'))).toBeGreaterThan(0);
});

test('every field with a cost of its own exists', () => {
  const fieldOf = ([type, name]) => schema.getType(type).getFields()[name];
  expect(Object.keys(FIELD_COSTS).filter((name) => !fieldOf(name.split('.')))).toEqual([]);
});

test("introspection and the command line's operations take at most a fifth of the limits on size and cost", () => {
  const limits = { ...DEFAULT_LIMITS, graphqlTokens: 4_000, graphqlCost: 200_000 };
  const operations = Object.entries(generated).filter(([name]) => name.endsWith('Document'));
  expect(operations.length).toBeGreaterThan(10);
  for (const query of [getIntrospectionQuery(), ...operations.map(([, text]) => `${text}`)]) {
    checkText(query, limits);
    checkShape(parse(query), limits);
    expect(cost(query)).toBeLessThan(limits.graphqlCost);
  }
});

test('a body and an upload past their limits are refused by name, and change nothing', async () => {
  const front = await startFront(api, { VIEWSMITH_MAX_BODY_BYTES: '500', VIEWSMITH_MAX_UPLOAD_BYTES: '100' });
  const response = await front.post('{ __typename }'.padEnd(500));
  expect([response.status, await response.text()]).toEqual([413, expect.stringContaining('MAX_BODY_BYTES')]);
  const { id, dataUrl } = await front.source('<urn:a> <urn:b> <urn:c> .');
  const large = '<urn:d> <urn:e> <urn:f>, <urn:g> .\n'.repeat(4);
  for (const [url, body] of [
    [dataUrl, large],
    [dataUrl, new Blob([large]).stream()],
    ['/workloads?name=x', large],
  ]) {
    const { status, errors } = await front.upload(url, body, { method: 'POST' });
    expect([status, errors[0].message]).toEqual([413, expect.stringContaining('VIEWSMITH_MAX_UPLOAD_BYTES')]);
  }
  expect(await api.node(id, 'Source', 'tripleCount')).toEqual({ tripleCount: '1' });
});

test('the rate is counted by team, and by address without a valid token', async () => {
  const front = await startFront(api, { VIEWSMITH_MAX_REQUESTS_PER_SECOND: '1' });
  const [busy, calm] = [front.as((await api.team('busy')).token), front.as((await api.team('calm')).token)];
  const burst = (client) => Promise.all(Array.from({ length: 12 }, () => client.post('{ __typename }')));
  for (const [client, usual, sender] of [
    [busy, 200, 'team'],
    [front.as('wrong'), 401, 'address'],
  ]) {
    const responses = await burst(client);
    expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([usual, 429]));
    const refused = responses.find(({ status }) => status === 429);
    expect(refused.headers.get('retry-after')).toMatch(/^[1-5]$/);
    expect(await refused.text()).toMatch(RegExp(`This ${sender} .*VIEWSMITH_MAX_REQUESTS_PER_SECOND`));
  }
  expect((await front.as().fetch('/healthz')).status).toBe(200);

  const { init, send, socket } = await openSocket(calm);
  expect(await init()).toEqual({ type: 'connection_ack' });
  const limited = new Promise((resolve) =>
    socket.on('message', (data) => /RATE_LIMITED/.test(data) && resolve(JSON.parse(data))),
  );
  for (let id = 0; id < 12; id++) send({ id: `${id}`, type: 'subscribe', payload: { query: '{ __typename }' } });
  expect((await limited).payload[0].message).toContain('VIEWSMITH_MAX_REQUESTS_PER_SECOND');
});
