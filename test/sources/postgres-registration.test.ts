import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { checkPostgres } from '../../src/sources/postgres/source.js';
import { parseDatabaseUrl } from '../../src/sources/postgres/url.js';
import { useUserTables } from './user-tables.js';

const { create, sql, role, password, readerUrl } = useUserTables();
const check = (settings) => checkPostgres(settings, new AbortController().signal);
afterEach(() => vi.unstubAllEnvs());

async function expectRefusal(settings, code, message) {
  const error = await check(settings).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'InputError', code, message: expect.stringMatching(message) });
  for (const secret of [password, encodeURIComponent(password), 'hunter2'])
    expect(inspect(error)).not.toContain(secret);
}

test('an empty table warns, and an unquoted name is folded', async () => {
  const { url, table } = await create();
  expect(await check({ url, table: `Public.${table.toUpperCase()}` })).toMatchObject([{ code: 'EMPTY_SOURCE' }]);
});

test('each wrong setting is reported with its cause', async () => {
  const good = await create();
  const columns = { subject: 's', predicate: 'p', object: 'obj' };
  await sql('CREATE TABLE private (s text, p text, o text); CREATE SCHEMA closed');
  for (const [changes, code, message] of [
    [{ url: readerUrl({ password: 'hunter2' }) }, 'INVALID_VALUE', /password authentication failed/],
    [{ url: readerUrl({ pathname: encodeURIComponent(password) }) }, 'NOT_FOUND', /database "\*\*\*" does not exist/],
    [{ url: readerUrl({ search: 'sslmode=require' }) }, 'INVALID_VALUE', /does not support SSL/],
    [{ table: 'missing' }, 'NOT_FOUND', /no table or view '"missing"'/],
    [{ table: 'private' }, 'INVALID_VALUE', /permission denied for table private/],
    [{ table: 'closed.t' }, 'INVALID_VALUE', /permission denied for schema closed/],
    [{ table: 't; DROP TABLE t' }, 'INVALID_VALUE', /is not the name of a table/],
    [{ table: 'x'.repeat(64) }, 'INVALID_VALUE', /1 to 63 bytes/],
    [{ columns }, 'NOT_FOUND', /no column 'obj'. It has 's', 'p', 'o'/],
    [{ columns: { ...columns, object: 'S' } }, 'INVALID_VALUE', /three different columns/],
    [{ timeoutSeconds: 0 }, 'INVALID_VALUE', /time-out must be above 0/],
  ]) {
    await expectRefusal({ ...good, ...changes }, code, message);
  }
  await sql(`ALTER TABLE ${good.table} ALTER o TYPE integer USING 0`);
  await expectRefusal(good, 'INVALID_VALUE', /column 'o' has the type 'integer'/);
});

test('a server that hangs up, and a port that is closed, are reported', async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const settings = { url: `postgres://u:hunter2@127.0.0.1:${server.address().port}/d`, table: 't' };
  await expectRefusal(settings, 'INVALID_VALUE', /terminated unexpectedly|ECONNRESET/);
  await once(server.close(), 'close');
  await expectRefusal(settings, 'INVALID_VALUE', /ECONNREFUSED/);
});

test('a login that is given up leaves no socket open', async () => {
  const cancellation = new AbortController();
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const settings = { url: `postgres://u@127.0.0.1:${server.address().port}/d`, table: 't' };
  const outcome = checkPostgres(settings, cancellation.signal).catch((error) => error);
  const [socket] = await once(server, 'connection');
  cancellation.abort('stop');
  expect(await outcome).toBe('stop');
  await expect.poll(() => socket.resume().destroyed).toBe(true);
});

test.each([
  ['host=h password=hunter2', /malformed/],
  ['https://u:hunter2@h/d', /another scheme/],
  ['postgres:///d', /one host/],
  ['postgres://u:hunter2@%2Fsockets/d', /cannot name a socket/],
  ['postgres://h/d', /no user/],
  ['postgres://u:x@hunter2/y@h/d', /out of place/],
  ['postgres://u:hunter2%@h/d', /starts no character/],
  ['postgres://u%00options%00x:hunter2@h/d', /zero byte/],
  ['postgres://u@h/d?sslmode=hunter2', /none of disable/],
  ...['sslcert', 'sslkey', 'sslrootcert', 'host', 'passfile', 'options', 'password'].map((name) => [
    `postgres://u@h/d?${name}=hunter2`,
    /only sslmode/,
  ]),
])('the URL %s is refused without being quoted', (url, message) => {
  expect(() => parseDatabaseUrl(url)).toThrow(message);
  expect(() => parseDatabaseUrl(url)).not.toThrow(/hunter2/);
});

test('what a URL lacks has a fixed default', () => {
  const defaults = { host: '::1', port: 5432, user: 'a b', password: '', database: 'a b' };
  expect(parseDatabaseUrl('postgresql://a%20b@[::1]')).toMatchObject(defaults);
});

test("the process's PG* variables and password file play no part", async () => {
  const settings = await create();
  const folder = mkdtempSync(join(tmpdir(), 'viewsmith-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'pgpass'), `*:*:*:${role}:${password.replace(':', '\\:')}\n`, { mode: 0o600 });
  const lacking = { ...settings, url: readerUrl({ password: '' }) };
  vi.stubEnv('PGPASSFILE', join(folder, 'pgpass'));
  await expectRefusal(lacking, 'INVALID_VALUE', /holds no password/);
  vi.stubEnv('PGPASSWORD', password);
  await expectRefusal(lacking, 'INVALID_VALUE', /holds no password/);

  vi.stubEnv('PGOPTIONS', '-c search_path=elsewhere');
  vi.stubEnv('PGREPLICATION', 'true');
  vi.stubEnv('PGSSLMODE', 'require');
  vi.stubEnv('PGSSLNEGOTIATION', 'direct');
  expect(await check(settings)).toHaveLength(1);
});
