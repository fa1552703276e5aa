import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { pino } from 'pino';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { registerSchema } from '../../src/service/schemas/schemas.js';
import { startService } from '../../src/service/service.js';
import { readSettings } from '../../src/service/settings.js';
import { Keyring } from '../../src/service/sources/keyring.js';
import { checkSparqlSource } from '../../src/service/sources/settings.js';
import { registerSource } from '../../src/service/sources/sources.js';
import { useUserTables } from '../sources/user-tables.js';
import { createTestDatabase, queryOnce } from '../support/database.js';
import { mockEndpoint } from '../support/mock-endpoint.js';

const [OLD, NEW, ADMIN] = ['the-older-secret-key', 'the-newer-secret-key', 'a-long-admin-token'];
const TOKEN = 'open-sesame';
const TEAM = '1';

const tables = useUserTables();
let database: Awaited<ReturnType<typeof createTestDatabase>>;

beforeAll(async () => {
  database = await createTestDatabase();
  await (await startService({ databaseUrl: database.url, logger: pino({ level: 'silent' }) })).close();
});
beforeEach(async () => {
  await queryOnce(database.url, 'DELETE FROM sources');
});
afterAll(() => database.drop());

/** One more process on the database, until the test ends. */
async function start({ keys = '', admin = '', allowed = '127.0.0.1' } = {}) {
  const log = [];
  const logger = pino({ level: 'warn' }, { write: (line) => log.push(JSON.parse(line)) });
  const settings = readSettings({
    VIEWSMITH_SECRET_KEYS: keys,
    VIEWSMITH_ADMIN_TOKEN: admin,
    VIEWSMITH_ALLOWED_SOURCES: allowed,
  });
  const service = await startService({ databaseUrl: database.url, logger, settings });
  onTestFinished(() => service.close());
  const register = (store) => registerSource(service, TEAM, { name: crypto.randomUUID(), ...store });
  /** The messages of a read of the source. */
  const faultsOf = async ({ id }) => {
    const { userErrors } = await registerSchema(service, TEAM, {
      name: crypto.randomUUID(),
      documents: [],
      sourceId: id,
    });
    return userErrors.map(({ message }) => message);
  };
  return { service, log, register, faultsOf };
}

/** An endpoint that asks for `TOKEN`. */
async function lockedEndpoint() {
  const intercept = ({ headers, reply }) => headers.authorization !== `Bearer ${TOKEN}` && reply(401);
  const { endpoint, requests } = await mockEndpoint('<urn:s> <urn:p> <urn:o> .', { intercept });
  return { sparql: { endpoint, token: TOKEN }, requests };
}

const stored = async () => (await queryOnce(database.url, 'SELECT secrets FROM sources ORDER BY id'))[0].secrets;

describe('secrets', () => {
  test('open only unaltered, with their key, in their own row', () => {
    const keyring = new Keyring([OLD]);
    const sealed = keyring.seal('1', '{"url":"é"}');
    expect(keyring.open('1', sealed)).toEqual({ text: '{"url":"é"}', isCurrent: true });
    expect(keyring.seal('1', '{"url":"é"}')).not.toEqual(sealed);
    expect(keyring.open('2', sealed)).toBeUndefined();
    expect(new Keyring([NEW]).open('1', sealed)).toBeUndefined();
    for (let at = 0; at < sealed.length; at++) {
      expect(keyring.open('1', Buffer.from(sealed.with(at, sealed[at] ^ 1)))).toBeUndefined();
      expect(keyring.open('1', sealed.subarray(0, at))).toBeUndefined();
    }
  });

  test('go from plain to the admin token, to a key, and to the next key', async () => {
    const { sparql } = await lockedEndpoint();
    const { value: source } = await (await start()).register({ sparql });
    expect(JSON.parse(await stored())).toEqual({ url: sparql.endpoint, credentials: { type: 'bearer', token: TOKEN } });
    for (const settings of [{ admin: ADMIN }, { admin: ADMIN, keys: OLD }, { keys: `${NEW},${OLD}` }]) {
      const before = await stored();
      expect(await (await start(settings)).faultsOf(source)).toEqual([]);
      expect(await stored()).not.toEqual(before);
      expect((await stored()).toString()).not.toMatch(/sesame|127\.0/);
    }
    const last = await stored();
    expect(await (await start({ keys: NEW })).faultsOf(source)).toEqual([]);
    expect(await stored()).toEqual(last);
  });

  test('under a changed admin token fail their source alone, until the old token is listed as a key', async () => {
    const { sparql } = await lockedEndpoint();
    const { value: source } = await (await start({ admin: OLD })).register({ sparql });
    const sealed = await stored();
    const { log, register, faultsOf } = await start({ admin: ADMIN });
    expect(log).toMatchObject([{ sourceIds: [source.id] }]);
    expect(await faultsOf(source)).toEqual([expect.stringMatching(/None of .* keys decrypts.*VIEWSMITH_SECRET_KEYS/)]);
    expect(await faultsOf((await register({ sparql })).value)).toEqual([]);
    expect(await stored()).toEqual(sealed);
    expect(await (await start({ admin: ADMIN, keys: `${NEW},${OLD}` })).faultsOf(source)).toEqual([]);
  });
});

describe('connections', () => {
  test('to a host that was allowed at registration end with the setting', async () => {
    const { sparql, requests } = await lockedEndpoint();
    const stores = [{ sparql }, { postgres: await tables.create() }];
    const [before, after] = [await start({ admin: ADMIN }), await start({ admin: ADMIN, allowed: '' })];
    const refusal = expect.stringContaining('VIEWSMITH_ALLOWED_SOURCES');
    for (const store of stores) {
      const { value: source } = await before.register(store);
      expect(await before.faultsOf(source)).toEqual([]);
      requests.length = 0;
      expect(await after.faultsOf(source)).toEqual([refusal]);
      expect((await after.register(store)).userErrors).toMatchObject([{ message: refusal }]);
      expect(requests).toEqual([]);
    }
  });

  test("never read the service's own database, even through a proxy", async () => {
    const { register } = await start();
    const own = new URL(database.url);
    const proxy = createServer((socket) => pipeline(socket, connect(own.port, own.hostname), socket, () => {}));
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void proxy.close());
    const { port } = proxy.address();
    const urls = [
      own.href,
      Object.assign(new URL(own), { hostname: '0x7f.1', password: 'wrong' }).href,
      Object.assign(new URL(own), { port }).href,
      tables.readerUrl({ port, pathname: own.pathname }),
    ];
    for (const url of urls) {
      const { userErrors } = await register({ postgres: { url, table: 'sources' } });
      expect(userErrors).toMatchObject([{ message: "A source cannot be Viewsmith's own database." }]);
    }
    const { table } = await tables.create();
    expect((await register({ postgres: { url: tables.readerUrl({ port }), table } })).userErrors).toEqual([]);
  });

  test('follow what another process has changed or deleted', async () => {
    const [first, second] = [await lockedEndpoint(), await lockedEndpoint()];
    const [writer, reader] = [await start({ keys: OLD }), await start({ keys: OLD })];
    const { value: source } = await writer.register(first);
    const adapter = await reader.service.adapters.plain(source);
    expect(await reader.service.adapters.plain(source)).toBe(adapter);

    const { secrets } = await checkSparqlSource(writer.service, second.sparql);
    await writer.service.secrets.write(writer.service.pool, source.id, secrets);
    first.requests.length = 0;
    expect(await reader.faultsOf(source)).toEqual([]);
    expect(first.requests).toEqual([]);

    await writer.service.pool.query('DELETE FROM sources');
    await expect(reader.service.adapters.plain(source)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });
});
