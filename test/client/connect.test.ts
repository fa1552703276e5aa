import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { connect } from '../../src/client/index.js';
import { retrySeconds } from '../../src/client/live/timing.js';
import { startTestApi } from '../support/api.js';
import { workspace } from '../support/command.js';
import { startFaultProxy } from '../support/fault-proxy.js';
import { eventually, namesIn, openShop } from '../support/shop.js';

const { launch } = workspace();
const api = await startTestApi();
const shop = await openShop(api);
const first = await shop.publish('shop');
const firstSnapshot = Buffer.from(await (await fetch(first.snapshotUrl)).arrayBuffer());
afterAll(() => api.close());

let proxy: Awaited<ReturnType<typeof startFaultProxy>>;
const clients = [];
beforeEach(async () => {
  proxy = await startFaultProxy(api.url);
});
afterEach(async () => {
  await Promise.all(clients.splice(0).map((client) => client.close()));
  await proxy.close();
});

async function follow(options = {}) {
  const errors = [];
  const versions = [];
  const onError = (error) => errors.push(error);
  const live = await connect({ url: proxy.url, viewSet: 'shop', maxRetrySeconds: 0.05, onError, ...options });
  live.on('version', (news) => versions.push(news));
  clients.push(live);
  return { live, errors, versions };
}

let added = 0;
/** The name of a new bicycle, once the service has a version with it. */
async function change() {
  const name = `Bike${++added}`;
  await shop.add(name);
  await eventually(async () => (await api.answer('shop', 'names')).rows.flat()).toContain(`"${name}"`);
  return name;
}

const notFound = ({ response }) => response.writeHead(404).end();
const stream = (response, body) => response.writeHead(200, { 'content-type': 'text/event-stream' }).end(body);

describe('following', () => {
  test('answers, tells its status, and takes a change as changes alone', async () => {
    const { live, errors, versions } = await follow();
    const { select } = live;
    expect(namesIn(live)).toEqual(['Mule', 'Swift']);
    expect(live.status()).toEqual({
      state: 'live',
      version: '1',
      builtAt: live.builtAt,
      ageSeconds: expect.any(Number),
      staleSeconds: 0,
      buildError: null,
      lastError: null,
    });
    const heard = [];
    live.on('version', () => heard.push([live.version, select('names').length, select('count')[0].count.value]));
    const name = await change();
    await eventually(() => namesIn(live)).toContain(name);
    expect(heard).toEqual([['2', 3, '3']]);
    expect(versions).toEqual([{ version: '2', via: 'changes', bytes: expect.any(Number) }]);
    expect(proxy.requestsFor('snapshot')).toHaveLength(1);
    expect(errors).toEqual([]);
  });

  test('keeps answering while the service is down, then catches up in one step', async () => {
    const { live, versions } = await follow();
    const before = namesIn(live);
    proxy.goDown();
    const names = [await change(), await change()];
    await eventually(() => live.status()).toMatchObject({ state: 'offline', lastError: { code: 'UNREACHABLE' } });
    expect(live.status().staleSeconds).toBeGreaterThan(0);
    expect(namesIn(live)).toEqual(before);
    proxy.comeBack();
    await eventually(() => live.status()).toMatchObject({ state: 'live', staleSeconds: 0 });
    expect(namesIn(live)).toEqual([...before, ...names].sort());
    expect(versions.map(({ via }) => via)).toEqual(['changes']);
  });

  test('gives up a connection that has fallen silent', async () => {
    const { live, errors } = await follow({ silenceSeconds: 0.5, startAttempts: Infinity });
    proxy.silence();
    const name = await change();
    await eventually(() => namesIn(live)).toContain(name);
    await eventually(() => errors.map(({ message }) => message).join()).toMatch(/nothing arrived for 0.5 s/);
  });

  test('a listener that throws or rejects harms nothing, and one that is removed hears nothing', async () => {
    const { live, errors } = await follow();
    const heard = [];
    const fail = () => {
      throw new Error('broken');
    };
    live.on('error', fail);
    live.on('version', fail);
    live.on('version', async () => fail());
    live.on('version', () => heard.push('removed'))();
    live.on('version', () => heard.push('kept'));
    await change();
    await eventually(() => errors.map(({ code }) => code)).toEqual(['LISTENER_FAILED', 'LISTENER_FAILED']);
    expect(heard).toEqual(['kept']);
    expect(live.status().state).toBe('live');
    expect(() => live.on('versions', fail)).toThrow('There is no event "versions"');
  });

  test('moves to other views under the same name', async () => {
    await shop.publish('moving');
    const { live } = await follow({ viewSet: 'moving' });
    await (await openShop(api, { queries: { any: 'ASK { ?s <http://example.org/name> ?o }' } })).publish('moving');
    await eventually(() => live.queries).toEqual(['any']);
    expect(live.ask('any')).toBe(true);
  });

  test('sends the token to its own origin alone', async () => {
    const mirror = await startFaultProxy(api.url);
    await follow({ token: 'secret' });
    await follow({ token: 'secret', downloadFrom: mirror.origin });
    await mirror.close();
    const tokens = ({ requests }) => requests.map(({ kind, headers }) => `${kind} ${headers.authorization}`);
    expect(tokens(proxy)).toEqual(['graphql Bearer secret', 'snapshot Bearer secret', 'graphql Bearer secret']);
    expect(tokens(mirror)).toEqual(['snapshot undefined']);
  });

  test('pauses double up to the cap, each between half and all of its length', () => {
    expect([1, 2, 3, 6, 7, 5000].map((failures) => retrySeconds(failures, 10, 1))).toEqual([0.25, 0.5, 1, 8, 10, 10]);
    expect(retrySeconds(7, 10, 0)).toBe(5);
  });
});

describe('bad downloads', () => {
  const flipped = (bytes) => bytes.map((byte, at) => (at === bytes.length - 9 ? byte ^ 1 : byte));
  const faults = {
    'cut by the network': [
      /connection to .* failed/,
      (response, bytes) =>
        response
          .writeHead(200, { 'content-length': bytes.length })
          .write(bytes.subarray(0, 30), () => response.destroy()),
    ],
    'cut by a cache': [/cut short/, (response, bytes) => response.end(bytes.subarray(0, 30))],
    corrupt: [/checksum/, (response, bytes) => response.end(flipped(bytes))],
    'a web page': [/not a Viewsmith/, (response) => response.end('<html>Sign in to this network</html>')],
    'an old version': [/version 1, not the announced/, (response) => response.end(firstSnapshot)],
    stalled: [/\.views failed: nothing arrived/, (response, bytes) => response.write(bytes.subarray(0, 30))],
  };

  test.each(Object.keys(faults))('one that is %s never replaces a good version', async (kind) => {
    const [message, spoil] = faults[kind];
    const { live, errors } = await follow({ silenceSeconds: kind === 'stalled' ? 0.3 : 30, startAttempts: Infinity });
    const [version, before] = [live.version, namesIn(live)];
    proxy.faults.changes = proxy.faults.snapshot = async ({ response, content }) => spoil(response, await content());
    const name = await change();
    await eventually(() =>
      errors
        .filter((error) => error.message.includes('.views'))
        .map(String)
        .join(),
    ).toMatch(message);
    expect([live.version, namesIn(live)]).toEqual([version, before]);
    proxy.comeBack();
    await eventually(() => namesIn(live)).toEqual([...before, name].sort());
  });

  test.each([
    ['missing', notFound, []],
    ['out of reach three times', ({ response }) => response.writeHead(503).end(), Array(3).fill('UNREACHABLE')],
    ['corrupt', async ({ response, content }) => response.end(flipped(await content())), ['BAD_DOWNLOAD']],
  ])('changes that are %s give way to the snapshot', async (_, fault, codes) => {
    const { live, errors, versions } = await follow();
    proxy.faults.changes = fault;
    const name = await change();
    await eventually(() => namesIn(live)).toContain(name);
    expect(versions.map(({ via }) => via)).toEqual(['snapshot']);
    expect(errors.map(({ code }) => code)).toEqual(codes);
    expect(proxy.requestsFor('changes')).toHaveLength(codes.length || 1);
  });

  test('a cache that holds a damaged snapshot is asked to fetch it anew', async () => {
    proxy.faults.snapshot = async ({ request, response, content, pass }) =>
      request.headers['cache-control'] === 'no-cache' ? pass() : response.end(flipped(await content()));
    const { errors } = await follow();
    expect(errors.map(({ code }) => code)).toEqual(['BAD_DOWNLOAD']);
  });
});

describe('going back', () => {
  test('a replayed announcement is refused, with growing pauses, and the version stays', async () => {
    const { live, errors } = await follow({ maxRetrySeconds: 10 });
    const recording = Buffer.concat(proxy.requests[0].reply);
    const name = await change();
    await eventually(() => namesIn(live)).toContain(name);
    const [version, requests] = [live.version, proxy.requests.length];
    proxy.faults.graphql = ({ response }) => stream(response, recording);
    proxy.cut();
    await eventually(() => errors.filter(({ message }) => /must not cache/.test(message)).length).toBeGreaterThan(1);
    const [second, third] = proxy.requests.slice(requests);
    expect(third.at - second.at).toBeGreaterThan(240);
    expect(proxy.requests.slice(requests).filter(({ kind }) => kind !== 'graphql')).toEqual([]);
    expect(live.status()).toMatchObject({ state: 'offline', version });
    expect(namesIn(live)).toContain(name);
  });

  describe('to another database', () => {
    let other: typeof api;
    beforeAll(async () => {
      other = await startTestApi();
      return () => other.close();
    });

    test('is followed, to a lower version, to the same number, and to an earlier time', async () => {
      await shop.publish('twin');
      const [{ live }, { live: twin }] = [await follow(), await follow({ viewSet: 'twin' })];
      const before = namesIn(live);
      proxy.target = other.url;
      proxy.cut();
      await eventually(() => live.status().lastError?.code).toBe('NOT_FOUND');
      expect(namesIn(live)).toEqual(before);

      const recreated = await openShop(other, {
        data: '<urn:a> a <http://example.org/Bicycle> ; <http://example.org/name> "New" .',
      });
      for (const name of ['shop', 'twin']) await recreated.publish(name);
      await eventually(() => [live, twin].map((client) => [client.version, ...namesIn(client)])).toEqual([
        ['1', 'New'],
        ['1', 'New'],
      ]);

      proxy.target = api.url;
      proxy.cut();
      await eventually(() => namesIn(live)).toEqual(before);
    });
  });
});

describe('starting', () => {
  /** The state that a service announces, to whatever alias is asked for. */
  const announce =
    (state) =>
    async ({ request, response }) => {
      const [, alias] = /(\w+): viewSetChanged/.exec((await request.toArray()).join(''));
      response.writeHead(200, { 'content-type': 'text/event-stream' });
      response.write(`event: next\ndata: ${JSON.stringify({ data: { [alias]: state } })}\n\n`);
    };

  test('an unknown view set is refused at once', async () => {
    const refusal = { name: 'SyncError', code: 'NOT_FOUND', message: `${proxy.url}: There is no view set "nope".` };
    await expect(follow({ viewSet: 'nope' })).rejects.toMatchObject(refusal);
    expect(proxy.requests).toHaveLength(1);
  });

  test.each([
    ['graphql', ({ response }) => response.destroy(), 'UNREACHABLE'],
    ['graphql', ({ response }) => response.writeHead(502).end('Bad Gateway'), 'UNREACHABLE'],
    ['graphql', ({ response }) => response.end('<html></html>'), 'BAD_REPLY'],
    ['graphql', ({ response }) => stream(response, ''), 'UNREACHABLE'],
    ['graphql', ({ response }) => stream(response, 'event: next\ndata: {\n\n'), 'UNREACHABLE'],
    ['snapshot', notFound, 'BAD_DOWNLOAD'],
  ])('a lasting fault of %s ends it after the stated attempts (%#)', async (kind, fault, code) => {
    proxy.faults[kind] = fault;
    await expect(follow({ startAttempts: 3 })).rejects.toMatchObject({ code });
    expect(proxy.requestsFor(kind)).toHaveLength(3);
  });

  test('a first build is waited for, up to a time limit or a signal', async () => {
    proxy.faults.graphql = announce({ status: 'BUILDING' });
    const message = expect.stringMatching(/within 1 s. Its first build is still running/);
    await expect(follow({ timeoutSeconds: 1 })).rejects.toMatchObject({ code: 'TIMEOUT', message });
    await expect(follow({ signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: 'TimeoutError' });
    await expect(follow({ signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
    proxy.comeBack();
    await api.create('materializeViewSet', { recommendationId: shop.recommendationId, name: 'new' }, 'viewSet');
    const control = new AbortController();
    const { live } = await follow({ viewSet: 'new', signal: control.signal });
    control.abort();
    expect(live.status()).toMatchObject({ state: 'live', version: '1' });
  });

  test('a first build that failed is refused with its cause, and a later one is only reported', async () => {
    const failed = { status: 'FAILED', error: 'The endpoint is down.' };
    proxy.faults.graphql = announce(failed);
    const message = 'The build of the view set "shop" failed: The endpoint is down.';
    await expect(follow()).rejects.toMatchObject({ code: 'BUILD_FAILED', message });
    const { viewSet } = await api.query('{ viewSet(name: "shop") { stamp snapshotUrl } }');
    proxy.faults.graphql = announce({ ...failed, ...viewSet });
    const { live } = await follow();
    expect(live.status()).toMatchObject({ state: 'live', buildError: failed.error, lastError: { message } });
  });

  test.each([
    [{ url: undefined }, 'url must be an http or https URL'],
    [{ url: 'localhost:4000' }, 'url must be an http or https URL'],
    [{ url: 'http://me:secret@127.0.0.1/graphql' }, 'url must be a URL without a user name'],
    [{ viewSet: '' }, "viewSet must be a view set's name"],
    [{ token: 'secret\n' }, 'token must be printable ASCII'],
    [{ timeoutSeconds: '5' }, 'timeoutSeconds must be a number above 0'],
    [{ copyDir: '' }, "copyDir must be a folder's path"],
  ])('the options %o are refused', async (options, message) => {
    await expect(follow(options)).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      message: expect.stringContaining(message),
    });
  });
});

describe('closing', () => {
  test('ends the subscription and refuses further queries', async () => {
    const { live, errors } = await follow();
    const { version } = live;
    await Promise.all([live.close(), live.close()]);
    expect(() => live.select('names')).toThrow('is closed');
    expect(live.status()).toMatchObject({ state: 'closed', version });
    await eventually(proxy.open).toBe(0);
    expect(errors).toEqual([]);
  });

  test('lets the process end, from a live connection, a pause, a stalled download and a refused start', async () => {
    const [stalling, down] = [await startFaultProxy(api.url), await startFaultProxy(api.url)];
    stalling.faults.snapshot = ({ response }) => response.write(firstSnapshot.subarray(0, 30));
    down.goDown();
    const script = `import { connect } from ${JSON.stringify(new URL('../../dist/client/index.js', import.meta.url))};
      const options = { viewSet: 'shop', silenceSeconds: 1000, startAttempts: Infinity, copyDir: 'copies', copyIntervalSeconds: 1000 };
      await (await connect({ ...options, url: '${proxy.url}' })).close();
      const starts = ['${stalling.url}', '${down.url}'].map((url) => connect({ ...options, url, timeoutSeconds: 0.5 }));
      starts.push(connect({ ...options, url: '${proxy.url}', viewSet: 'nope' }));
      console.log((await Promise.allSettled(starts)).map(({ reason }) => reason.code).join());`;
    const outcome = await launch(process.execPath, ['--input-type=module', '--eval', script]).ended;
    await Promise.all([stalling.close(), down.close()]);
    expect(outcome).toEqual({ status: 0, stdout: 'TIMEOUT,TIMEOUT,NOT_FOUND\n', stderr: '' });
  });
});
