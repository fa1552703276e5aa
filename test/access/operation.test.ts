import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { ADMIN_TOKEN, firstOf, startTestApi, TRANSPORTS } from '../support/api.js';
import { startFront } from '../support/front.js';
import { eventually, openShop } from '../support/shop.js';

const api = await startTestApi({ VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN }, 'debug');
const { snapshotUrl } = await (await openShop(api)).publish('shop');
afterAll(() => api.close());

const { pool, uploadPool } = api.service;
const linesOf = (requestId) => api.log.filter((line) => line.requestId === requestId);

async function startUpload(client) {
  const { id, dataUrl } = await client.source('');
  const upload = request(dataUrl, { method: 'PUT', headers: client.headers });
  upload.write('<urn:a> <urn:b> <urn:c> .\n');
  await eventually(() => uploadPool.totalCount - uploadPool.idleCount).toBe(1);
  return { upload, triples: async () => (await api.node(id, 'Source', 'tripleCount')).tripleCount };
}

test('the probes and GraphiQL need no token, and the metrics count requests', async () => {
  for (const path of ['/healthz', '/readyz', '/graphql']) {
    const response = await api.as().fetch(path, { headers: { accept: 'text/html' } });
    expect(response.status).toBe(200);
    await response.body.cancel();
  }
  expect(await (await api.fetch('/metrics')).text()).toContain('request_seconds_count{route="readyz",status="200"} 1');
});

test('a request leaves one line, under the id that its caller is told, and no token', async () => {
  const writer = await api.team('logged');
  const response = await writer.fetch(`/graphql?query={__typename}&token=${writer.token}`);
  await eventually(() => linesOf(response.headers.get('x-request-id'))).toMatchObject([
    { method: 'GET', route: 'graphql', status: 200, role: 'WRITER', teamId: '2', tokenId: '1' },
  ]);
  await firstOf(writer.overSocket('{ __typename }'));
  await writer.fetch(`/${writer.token}`, { headers: { 'x-request-id': writer.token } });
  const id = '0123456789abcdef0123456789abcdef';
  await api.as(`${writer.token}x`).fetch('/graphql', { headers: { 'x-request-id': id } });
  await eventually(() => linesOf(id)).toMatchObject([{ status: 401 }]);
  expect(JSON.stringify(api.log)).not.toMatch(RegExp(`${writer.token}|${ADMIN_TOKEN}`));
});

test('an internal error is masked on every transport, and logged once with its request', async () => {
  const fault = Object.assign(new Error('the disk is on fire'), { detail: 'Failing row contains (hunter2)' });
  const query = (sql, values) => (/view_set/.test(sql) ? Promise.reject(fault) : pool.query(sql, values));
  const front = await startFront(api, {}, { pool: { query } });
  const results = [await (await front.fetch(new URL(snapshotUrl).pathname)).json()];
  for (const operation of [
    '{ viewSet(name: "shop") { id } }',
    'subscription { viewSetChanged(name: "shop") { id } }',
  ]) {
    results.push(await (await front.post(operation, {}, { accept: 'text/event-stream' })).text());
    results.push(await firstOf(front.overSocket(operation)));
  }
  for (const result of results) expect(JSON.stringify(result)).toMatch(/^(?!.*fire).*INTERNAL_SERVER_ERROR/);
  const logged = { requestId: expect.any(String), err: { message: fault.message } };
  expect(api.log.filter(({ err }) => err)).toMatchObject(results.map(() => logged));
  expect(JSON.stringify(api.log)).not.toContain('hunter2');
});

test('with the database away, a token is neither accepted nor called wrong', async () => {
  const { token } = await api.team('waiting');
  const query = () => Promise.reject(Object.assign(new Error('refused'), { code: 'ECONNREFUSED' }));
  const member = (await startFront(api, {}, { pool: { query } })).as(token);
  const response = await member.post('{ __typename }');
  expect([response.status, response.headers.get('retry-after')]).toEqual([503, '2']);
  await expect(firstOf(member.overSocket('{ __typename }'))).rejects.toMatchObject({ code: 1013 });
});

test('a closing server is not ready, takes nothing new, and lets an upload end', async () => {
  const front = await startFront(api, { VIEWSMITH_DRAIN_SECONDS: '9999' });
  const { upload, triples } = await startUpload(front);
  const closed = front.close();
  const responses = [await front.fetch('/readyz'), await front.fetch('/healthz'), await front.post('{ __typename }')];
  expect(responses.map(({ status }) => status)).toEqual([503, 200, 503]);
  expect(responses[2].headers.get('retry-after')).toBe('1');
  const [response] = await once(upload.end('<urn:a> <urn:b> <urn:d> .'), 'response');
  expect(response.statusCode).toBe(200);
  await closed;
  expect(await triples()).toBe('2');
});

test.each(Object.keys(TRANSPORTS))('a closing server answers a mutation under way over %s', async (transport) => {
  const front = await startFront(api, { VIEWSMITH_DRAIN_SECONDS: '9999' });
  const lock = await uploadPool.connect();
  await lock.query('BEGIN; LOCK teams');
  const mutation = `mutation { createTeam(input: {name: "${transport}"}) { team { name } } }`;
  const results = TRANSPORTS[transport](front, mutation);
  const first = results.next();
  await eventually(
    async () => (await pool.query(`SELECT FROM pg_locks WHERE relation = 'teams'::regclass AND NOT granted`)).rowCount,
  ).toBeGreaterThan(0);
  const closed = front.close();
  await lock.query('COMMIT');
  lock.release();
  expect((await first).value.data.createTeam.team.name).toBe(transport);
  expect((await results.next()).done).toBe(true);
  await closed;
});

test('an upload that outlasts the time to drain is cut, and changes nothing', async () => {
  const front = await startFront(api, { VIEWSMITH_DRAIN_SECONDS: '0' });
  const { upload, triples } = await startUpload(front);
  await Promise.all([once(upload, 'error'), front.close()]);
  expect(await triples()).toBe('0');
});
