import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startService } from '../../src/service/service.js';
import { ADMIN_TOKEN, firstOf, startTestApi, TRANSPORTS } from '../support/api.js';
import { openSocket, startFront } from '../support/front.js';
import { eventually, openShop } from '../support/shop.js';

const api = await startTestApi({ VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN });
const writer = await api.team('shop');
const shop = await openShop(writer);
await shop.publish('shop');
afterAll(async () => {
  await api.close();
  expect(api.log).toEqual([]);
});

const FOLLOW = 'subscription { viewSetChanged(name: "shop") { version } }';
const listeners = (count, service = api.service) => eventually(() => service.watchers.size).toBe(count);
const gauge = async (transport) =>
  RegExp(`subscriptions{transport="${transport}"} (.*)`).exec(await api.service.metrics.text())[1];

describe.each(Object.entries(TRANSPORTS))('over %s', (transport, send) => {
  async function follow(client) {
    const events = send(client, FOLLOW);
    const { version } = (await events.next()).value.data.viewSetChanged;
    return Object.assign(events, { version: Number(version) });
  }

  async function expectRevoked(events) {
    if (transport === 'websocket') {
      return expect(events.next()).rejects.toMatchObject({ code: 4403, reason: 'The token has been revoked.' });
    }
    expect((await events.next()).value.errors[0].extensions.code).toBe('UNAUTHENTICATED');
    expect((await events.next()).done).toBe(true);
  }

  test('a subscriber hears of a change, and is counted while it stays', async () => {
    const events = await follow(writer);
    await shop.add(transport);
    expect((await events.next()).value.data.viewSetChanged.version).toBe(`${events.version + 1}`);
    expect(await gauge(transport)).toBe('1');
    await events.return();
    await listeners(0);
    await eventually(() => gauge(transport)).toBe('0');
    expect(await api.service.metrics.text()).toContain('route="subscription"');
  });

  test.each(['announced', 'missed'])('a revocation ends its subscriptions on another replica: %s', async (news) => {
    const { databaseUrl, logger, settings } = api.service;
    const service = await startService({ databaseUrl, logger, settings });
    onTestFinished(service.close);
    if (news === 'missed') vi.spyOn(service.watchers, 'changed').mockImplementation(() => {});
    // The clock of the regular check stands still, unless it is moved below.
    vi.useFakeTimers({ toFake: ['setInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const replica = await startFront({ service, token: ADMIN_TOKEN });
    const reader = await api.member(writer.teamId, 'READER');
    const [doomed, spared] = [await follow(replica.as(reader.token)), await follow(replica.as(writer.token))];

    await writer.create('revokeToken', { tokenId: reader.tokenId }, 'details');
    if (news === 'missed') vi.advanceTimersByTime(5_000);
    await expectRevoked(doomed);
    await listeners(1, service);
    await spared.return();
  });

  test('a team past its limit is refused, and gets a place that has come free', async () => {
    const front = await startFront(api, { VIEWSMITH_MAX_TEAM_SUBSCRIPTIONS: '1' });
    const member = front.as(writer.token);
    const held = await TRANSPORTS.sse(member, FOLLOW);
    await held.next();
    expect((await firstOf(send(member, FOLLOW))).errors[0]).toMatchObject({
      message: expect.stringContaining('VIEWSMITH_MAX_TEAM_SUBSCRIPTIONS'),
      extensions: { code: 'LIMIT_EXCEEDED' },
    });
    expect((await firstOf(send(front, FOLLOW))).errors[0].extensions.code).toBe('NOT_FOUND');
    await held.return();
    await eventually(() => firstOf(send(member, FOLLOW)).catch(() => ({}))).toHaveProperty('data');
  });

  test('a closing server ends a subscription as a lost connection, not as a completed one', async () => {
    const front = await startFront(api, { VIEWSMITH_DRAIN_SECONDS: '9999' });
    const events = await follow(front.as(writer.token));
    const expected = transport === 'sse' ? { name: 'NetworkError' } : { code: 1001 };
    await Promise.all([expect(events.next()).rejects.toMatchObject(expected), front.close()]);
    await listeners(0);
  });
});

test('200 dropped subscriptions over WebSockets leave nothing, also those dropped during set-up', async () => {
  const front = await startFront(api, { VIEWSMITH_DRAIN_SECONDS: '9999' });
  const sockets = await Promise.all(Array.from({ length: 200 }, () => openSocket(front.as(writer.token))));
  await Promise.all(sockets.map(({ init }) => init()));
  const subscribe = ({ send }) => send({ id: '1', type: 'subscribe', payload: { query: FOLLOW } });
  sockets.slice(0, 100).forEach(subscribe);
  await listeners(100);

  // While the table is locked, a subscription cannot get past its set-up.
  const { pool, uploadPool } = api.service;
  const lock = await uploadPool.connect();
  await lock.query('BEGIN; LOCK view_sets');
  sockets.slice(100).forEach(subscribe);
  await eventually(() => pool.waitingCount).toBeGreaterThan(80);
  for (const [at, { socket, send }] of sockets.entries()) {
    if (at % 2 === 0) socket.terminate();
    else send({ id: '1', type: 'complete' });
  }
  await listeners(0);
  await lock.query('COMMIT');
  lock.release();

  await eventually(() => pool.totalCount - pool.idleCount).toBe(0);
  await eventually(() => gauge('websocket')).toBe('0');
  expect(api.service.watchers.size).toBe(0);
  await front.close();
});

test('a revocation cuts an upload under way, which then changes nothing', async () => {
  const { id, dataUrl } = await writer.source('<urn:a> <urn:b> <urn:c> .');
  const doomed = await api.member(writer.teamId, 'WRITER');
  const upload = request(dataUrl, { method: 'PUT', headers: doomed.headers });
  const cut = once(upload, 'error');
  upload.write('<urn:d> <urn:e> <urn:f>, <urn:g> .\n');
  const { uploadPool } = api.service;
  await eventually(() => uploadPool.totalCount - uploadPool.idleCount).toBe(1);
  await api.create('revokeToken', { tokenId: doomed.tokenId }, 'details');
  await cut;
  expect(await writer.node(id, 'Source', 'tripleCount')).toEqual({ tripleCount: '1' });
});

describe('a WebSocket', () => {
  const VIEWER = '{ viewer { team { name } } }';

  test('takes its token from the parameters or from the header', async () => {
    const bearer = writer.headers.authorization;
    for (const connectionParams of [{ token: writer.token }, { Authorization: bearer }]) {
      expect((await firstOf(writer.overSocket(VIEWER, {}, { connectionParams }))).data.viewer.team.name).toBe('shop');
    }
    const { init, socket } = await openSocket(writer, { headers: writer.headers });
    expect(await init({})).toEqual({ type: 'connection_ack' });
    socket.close();
  });

  test('is refused without a valid token', async () => {
    expect(await (await openSocket(api)).init({})).toMatch(/^4403 .*needs a token/);
    expect(await (await openSocket(api)).init({ token: 'wrong' })).toMatch(/^4403 .*unknown/);
    await expect(openSocket(api, { headers: { authorization: 'Bearer wrong' } })).rejects.toThrow('401');
    const { send, closed } = await openSocket(api);
    send({ id: '1', type: 'subscribe', payload: { query: VIEWER } });
    expect(await closed).toMatch(/^4401/);
  });

  test("carries a writer's mutation, and not a reader's", async () => {
    const mutation = 'mutation { registerSource(input: {name: "wired"}) { source { name } } }';
    expect((await firstOf(writer.overSocket(mutation))).data.registerSource.source.name).toBe('wired');
    const reader = await api.member(writer.teamId, 'READER');
    expect((await firstOf(reader.overSocket(mutation))).errors[0].extensions.code).toBe('FORBIDDEN');
  });

  test('that says nothing is closed', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const { closed } = await openSocket(api);
    vi.advanceTimersByTime(5_000);
    expect(await closed).toMatch(/^4408/);
  });

  test('that sends no token is counted against its address, and keeps none out that does', async () => {
    const front = await startFront(api, { VIEWSMITH_MAX_REQUESTS_PER_SECOND: '1' });
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    onTestFinished(() => void vi.useRealTimers());
    for (let count = 0; count < 5; count++) {
      const { socket, closed } = await openSocket(front);
      socket.close();
      await closed;
    }
    const { closed } = await openSocket(front);
    vi.advanceTimersByTime(1_000);
    expect(await closed).toMatch(/^1013 .*VIEWSMITH_MAX_REQUESTS_PER_SECOND/);
    expect(await (await openSocket(front.as(writer.token))).init()).toEqual({ type: 'connection_ack' });
  });

  test('is closed on a large message, and on a much smaller one before its token', async () => {
    expect(await (await openSocket(api)).init({ token: 'x'.repeat(200_000) })).toMatch(/^1009 At most/);
    const { init, send, closed } = await openSocket(await startFront(api, { VIEWSMITH_MAX_BODY_BYTES: '1000' }));
    await init();
    send({ id: '1', type: 'subscribe', payload: { query: VIEWER.padEnd(1000) } });
    expect(await closed).toMatch(/^1009/);
  });

  test('that asks and never reads is dropped', async () => {
    const front = await startFront(api, { VIEWSMITH_MAX_BODY_BYTES: '1000000' });
    const { init, send, socket } = await openSocket(front.as(writer.token));
    await init();
    send({ id: 'follow', type: 'subscribe', payload: { query: FOLLOW } });
    await listeners(1);
    socket.pause();
    const query = `{ ${'a'.repeat(500_000)}: __typename }`;
    for (let id = 0; id < 60; id++) send({ id: `${id}`, type: 'subscribe', payload: { query } });
    await listeners(0);
    socket.terminate();
  });
});
