import { describe, expect, inject, test } from 'vitest';
import { readSettings } from '../../src/service/settings.js';
import { sourceGuard } from '../../src/service/sources/guard.js';
import { checkEndpoint } from '../../src/sources/endpoint/source.js';
import { normalHost, parseAllowedHosts } from '../../src/sources/guard/hosts.js';
import { SourceGuard } from '../../src/sources/guard/source-guard.js';
import { checkPostgres } from '../../src/sources/postgres/source.js';
import { parseDatabaseUrl } from '../../src/sources/postgres/url.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { useUserTables } from './user-tables.js';

const never = new AbortController().signal;
const DATA = '<urn:s> <urn:p> <urn:o> .';
const NOT_ALLOWED = /is not allowed as a source.*VIEWSMITH_ALLOWED_SOURCES/;
const OWN = /Viewsmith's own database/;

/** Only the names in `names` resolve, and no resolver of the system is asked. */
const guardOf = (entries, names = {}, ownDatabase?) =>
  new SourceGuard({
    allowed: entries && parseAllowedHosts(entries),
    resolve: async (name) => names[name] ?? [],
    ownDatabase,
  });

describe('without any socket', () => {
  test.each([
    ['store.example.org', ['STORE.Example.org', 'store.example.org.', 'store。example.org']],
    ['xn--bcher-kva.example', ['bücher.example']],
    [
      '127.0.0.1',
      ['127.1', '2130706433', '0x7f.1', '0177.0.0.01', '127.0.0.1.', '[::ffff:7f00:1]', '::FFFF:127.0.0.1'],
    ],
    ['fd00::1', ['[FD00:0:0::0001]', 'fd00::0.0.0.1']],
    [undefined, ['', '.', 'a..b', 'a@b', 'a/b', '%2Ftmp', '*.example.org', 'a b', '1.2.3.4.5', '[a]', 'a,b', 'a:1']],
  ])('%s has one spelling', (normal, spellings) => {
    expect(spellings.map(normalHost)).toEqual(spellings.map(() => normal));
  });

  test.each([
    'https://store.example.org',
    'store.example.org/sparql',
    '*.example.org',
    '10.0.0.0/8',
    'a b',
    'db:0',
    'db:65536',
    'db:',
    'me:hunter2@db',
    '169.254.1.1',
  ])('the entry %s is refused with the settings', (entry) => {
    const read = () => readSettings({ VIEWSMITH_ALLOWED_SOURCES: `db, ${entry}` });
    expect(read).toThrow(/^Entry 2 of VIEWSMITH_ALLOWED_SOURCES(?!.*hunter2)/);
  });

  test.each([
    ['Store.example.org.', 8890, true],
    ['db', 5432, true],
    ['db', 5433, false],
    ['0xa.1', 80, true],
    ['[fd00:0::1]', 1, true],
    ['fd00::2', 443, true],
    ['fd00::2', 80, false],
    ['a.store.example.org', 80, false],
    ['store.example.org.example.net', 80, false],
  ])('%s, port %i, is allowed: %s', async (host, port, isAllowed) => {
    const guard = guardOf(['store.example.org', 'DB:5432', '10.0.0.1', 'fd00::1', '[fd00::2]:443']);
    const check = expect(() => guard.checkHost({ host, port }));
    if (isAllowed) check.not.toThrow();
    else check.toThrow(NOT_ALLOWED);
  });

  test('with no list, any host is allowed without an admin token, and none with one', () => {
    const check = (environment) => () =>
      sourceGuard(readSettings(environment), 'postgres://me@db/own').checkHost({ host: 'store', port: 80 });
    expect(check({})).not.toThrow();
    expect(check({ VIEWSMITH_ADMIN_TOKEN: 'a-long-admin-token' })).toThrow(NOT_ALLOWED);
  });

  test.each([
    '169.254.169.254',
    '::ffff:169.254.170.2',
    '64:ff9b::a9fe:a9fe',
    'fe80::1%eth0',
    'fd00:ec2::254',
    '100.100.100.200',
  ])('an allowed name cannot lead to %s', async (address) => {
    const guard = guardOf(['store'], { store: ['10.0.0.1', address] });
    await expect(guard.addressesOf({ host: 'store', port: 80 })).rejects.toThrow(/link-local or metadata/);
  });

  test('nor can such an address be spelt out where any host is allowed', async () => {
    await expect(guardOf(undefined).addressesOf({ host: '0xA9FEA9FE', port: 80 })).rejects.toThrow(/link-local/);
  });

  test.each([
    ['db', { host: 'alias', port: 5432, database: 'own' }, true],
    ['db', { host: '::ffff:10.0.0.5', port: 5432 }, true],
    ['db', { host: 'alias', port: 5432, database: 'shop' }, false],
    ['db', { host: 'alias', port: 5433, database: 'own' }, false],
    ['db', { host: '10.0.0.6', port: 5432, database: 'own' }, false],
    ['127.0.0.1', { host: '0', port: 5432, database: 'own' }, true],
    ['/run/postgresql', { host: '::1', port: 5432, database: 'own' }, true],
  ])('the database at %s is %j: %s', async (host, target, isOwn) => {
    const guard = guardOf(undefined, { db: ['10.0.0.5'], alias: ['10.0.0.5'] }, { host, port: 5432, database: 'own' });
    if (isOwn) await expect(guard.addressesOf(target)).rejects.toThrow(OWN);
    else expect(await guard.addressesOf(target)).toHaveLength(1);
  });

  test.each([
    ...['sslcert', 'sslkey', 'sslrootcert', 'passfile', 'service', 'host', 'hostaddr', 'dbname', 'options'].map(
      (name) => `postgres://me@db/shop?${name}=x`,
    ),
    'postgres://me@%2Fsockets/shop',
    'postgres:///shop',
    'postgres://me@db,other/shop',
    'socket:/sockets?db=shop',
    'file:///shop',
  ])('%s names no file, socket or second host', (url) => {
    expect(() => parseDatabaseUrl(url)).toThrow(/^The PostgreSQL URL/);
  });
});

describe('an endpoint on loopback', () => {
  const under = (endpoint, host) => endpoint.replace('127.0.0.1', host);
  const NAMES = { 'store.test': ['127.0.0.1'], 'other.test': ['127.0.0.1'] };

  test('is reached at the address that was judged, under its own name', async () => {
    const { endpoint, requests } = await mockEndpoint(DATA);
    const guard = guardOf(['store.test'], NAMES);
    expect(await checkEndpoint({ endpoint: under(endpoint, 'STORE.test'), guard }, never)).toEqual([]);
    expect(requests[0].headers.host).toMatch(/^store\.test:/);
  });

  test.each(['127.0.0.1', 'other.test', 'store.test@other.test'])('gets no request as %s', async (host) => {
    const { endpoint, requests } = await mockEndpoint(DATA);
    const guard = guardOf(['store.test'], NAMES);
    await expect(checkEndpoint({ endpoint: under(endpoint, host), guard }, never)).rejects.toThrow(NOT_ALLOWED);
    expect(requests).toEqual([]);
  });

  test('may redirect only to what is allowed', async () => {
    const target = await mockEndpoint(DATA);
    const { endpoint } = await mockEndpoint('', {
      intercept: ({ reply }) => reply(307, '', { location: target.endpoint }),
    });
    const check = (...urls) => checkEndpoint({ endpoint, guard: guardOf(urls.map((url) => new URL(url).host)) }, never);
    await expect(check(endpoint)).rejects.toThrow(/redirects to a place that is refused.*is not allowed/);
    expect(target.requests).toEqual([]);
    expect(await check(endpoint, target.endpoint)).toEqual([]);
  });

  test('is judged again for each connection, when its name has moved', async () => {
    const names = { 'store.test': ['127.0.0.1'] };
    const { endpoint, requests } = await mockEndpoint('', {
      intercept: ({ reply }) => {
        names['own.test'] = ['127.0.0.1'];
        return reply(307, '', { location: '/again', connection: 'close' });
      },
    });
    const guard = guardOf(['store.test'], names, { host: 'own.test', port: Number(new URL(endpoint).port) });
    await expect(checkEndpoint({ endpoint: under(endpoint, 'store.test'), guard }, never)).rejects.toThrow(OWN);
    expect(requests).toHaveLength(1);
  });
});

describe('a table on loopback', () => {
  const tables = useUserTables();
  const NAMES = { 'db.test': [new URL(inject('postgresUrl')).hostname] };

  test('is reached at the address that was judged, and only under an allowed name', async () => {
    const settings = { ...(await tables.create([['<urn:s>', '<urn:p>', '"o"']])), guard: guardOf(['db.test'], NAMES) };
    expect(await checkPostgres({ ...settings, url: tables.readerUrl({ hostname: 'db.test' }) }, never)).toEqual([]);
    await expect(checkPostgres(settings, never)).rejects.toThrow(NOT_ALLOWED);
  });

  test('whose name has no address is refused with the cause', async () => {
    const settings = { url: tables.readerUrl({ hostname: 'gone.test' }), table: 't', guard: guardOf(undefined) };
    await expect(checkPostgres(settings, never)).rejects.toThrow(/PostgreSQL at gone.test.*has no address/);
  });

  test.each(['pg_settings', 'information_schema.tables'])(
    'cannot be %s, which shows the whole server',
    async (table) => {
      await expect(checkPostgres({ url: tables.readerUrl(), table }, never)).rejects.toThrow(/PostgreSQL's own tables/);
    },
  );
});
