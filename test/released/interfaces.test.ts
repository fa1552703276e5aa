import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildClientSchema, findBreakingChanges, getIntrospectionQuery } from 'graphql';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { firstOf, TRANSPORTS } from '../support/api.js';
import { createTestDatabase } from '../support/database.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { RELEASED_SCHEMA } from './catalogue.js';
import { CHANGES, DATA, LOG, LOGGED_QUERIES } from './gallery.js';
import { changeData, versions, viewSetFields } from './versions.js';

const { released, present } = await versions();

const captures = (text, pattern) => [...text.matchAll(pattern)].map(([, captured]) => captured);

/** Each version's service, on a database of its own, with the view set "log". */
const services = new Map();

beforeAll(async () => {
  for (const version of [released, present]) {
    const { admin } = await version.serve({ DATABASE_URL: (await createTestDatabase()).url });
    services.set(version, {
      api: admin,
      viewSet: await version.publish(admin, 'log', 'log', '--snapshot', 'log.views'),
    });
  }
});

describe('GraphQL', () => {
  test('the schema that is served has no breaking change', async () => {
    const served = await services.get(present).api.query(getIntrospectionQuery({ inputValueDeprecation: true }));
    expect(findBreakingChanges(RELEASED_SCHEMA, buildClientSchema(served))).toEqual([]);
  });

  test.each(Object.entries(TRANSPORTS))('subscriptions still run over %s', async (_name, send) => {
    const results = send(services.get(present).api, 'subscription { viewSetChanged(name: "log") { name } }');
    expect(await firstOf(results)).toEqual({ data: { viewSetChanged: { name: 'log' } } });
  });
});

describe('HTTP', () => {
  /** Sends each method to each route, and gives what a caller would branch on. */
  async function visit(api, routes) {
    const replies = {};
    for (const [name, [methods, url, init]] of Object.entries(routes)) {
      for (const method of methods.split(' ')) {
        const response = await api.fetch(url, { method, ...init });
        const [type] = response.headers.get('content-type')?.split(';') ?? [];
        const text = await response.text();
        const fields = type?.endsWith('json') && text ? Object.keys(JSON.parse(text)) : [];
        const headers = [...response.headers.keys()].filter((header) => /^(viewsmith-|etag|x-request-id)/.test(header));
        const has = Object.fromEntries([...fields, ...headers].map((key) => [key, true]));
        replies[`${method} ${name}`] = { status: response.status, type, has };
      }
    }
    return replies;
  }

  async function expectSameReplies(routesOf) {
    const repliesOf = async (version) => visit(services.get(version).api, await routesOf(version));
    const before = await repliesOf(released);
    expect(Object.entries(before).filter(([, { status }]) => status >= 300)).toEqual([]);
    expect(await repliesOf(present)).toMatchObject(before);
  }

  const sending = (type, body) => ({ headers: { 'content-type': type }, body });

  test("the service's routes answer as they did", () =>
    expectSameReplies(async (version) => {
      const { api, viewSet } = services.get(version);
      const { stamp } = await viewSetFields(api, 'log', 'stamp');
      const { snapshotUrl, changesUrl } = await changeData(api, viewSet, CHANGES[0]);
      const { dataUrl } = await api.source('');
      return {
        health: ['GET HEAD', '/healthz'],
        readiness: ['GET HEAD', '/readyz'],
        metrics: ['GET', '/metrics'],
        graphiql: ['GET', '/graphql', { headers: { accept: 'text/html' } }],
        'query in the URL': ['GET', '/graphql?query={__typename}'],
        'query in the body': ['POST', '/graphql', sending('application/json', '{ "query": "{ __typename }" }')],
        data: ['PUT POST', `${dataUrl}?illFormedIris=allow`, sending('text/turtle', DATA)],
        log: ['POST', '/workloads?name=sent', { body: LOG }],
        snapshot: ['GET HEAD', snapshotUrl],
        changes: ['GET HEAD', `${changesUrl}?since=${stamp}`],
      };
    }));

  test("the edge's routes answer as they did", () =>
    expectSameReplies(async (version) => {
      const { url, token } = services.get(version).api;
      const edge = await version.edge(['--server', url, '--view-set', 'log'], { VIEWSMITH_TOKEN: token });
      onTestFinished(edge.stop);
      const [query] = LOGGED_QUERIES;
      const form = new URLSearchParams({ query });
      const accepting = (text, types) =>
        types.map((accept) => [
          accept,
          ['GET', `${edge.url}?${new URLSearchParams({ query: text })}`, { headers: { accept } }],
        ]);
      const results = [
        'application/sparql-results+json',
        'application/sparql-results+xml',
        'application/json',
        'application/xml',
      ];
      const describing = LOGGED_QUERIES.find((text) => text.includes('DESCRIBE'));
      return {
        health: ['GET HEAD OPTIONS', new URL('/health', edge.url)],
        'query in the URL': ['GET HEAD OPTIONS', `${edge.url}?${form}`],
        'query in a form': ['POST', edge.url, { body: form }],
        'query in the body': ['POST', edge.url, sending('application/sparql-query', query)],
        ...Object.fromEntries(accepting(query, [...results, 'text/csv', 'text/tab-separated-values'])),
        ...Object.fromEntries(accepting(describing, ['text/turtle', 'application/n-triples', 'text/plain'])),
      };
    }));

  // The archive leaves the console out, so there is no released reply to compare with.
  test.each(['/', '/console', '/console/view-sets'])('the console and its files are still at %s', async (path) => {
    const { api } = services.get(present);
    const [script] = captures(await (await api.fetch(path)).text(), /"(\/console\/assets\/[^"]+\.js)"/g);
    // The status would not tell, since the page itself answers every other path under /console.
    expect((await api.fetch(script)).headers.get('content-type')).toContain('javascript');
  });
});

describe('the command line', () => {
  /** Each flag in a help text with the kind of value that it takes, and each of its choices. */
  function flagsIn(help) {
    const entries = help.split(/\n(?= {2}-)|\n\n/).filter((entry) => entry.startsWith('  -'));
    return entries.flatMap((entry) => {
      const [term] = entry.trim().split(/ {2}|\n/);
      const value = /[<[].*/.exec(term)?.[0].replace(/[^<>[\].]+/g, 'value') ?? '';
      const choices = captures(/\(choices:((?:\s+"[^"]+",?)+)/.exec(entry)?.[1] ?? '', /"([^"]+)"/g);
      return captures(term, /(?:^|, )(-[\w-]+)/g).flatMap((flag) =>
        [value, ...choices].map((rest) => `${flag} ${rest}`),
      );
    });
  }

  test('no command, flag or choice is gone', async () => {
    const names = captures((await released.run(['--help'])).split('Commands:')[1], /^ {2}(\w+)/gm);
    const commands = [[], ...names.filter((name) => name !== 'help').map((name) => [name])];
    const flagsOf = async (version) => {
      const flags = [];
      for (const command of commands) {
        const help = await version.run([...command, '--help']);
        flags.push(...flagsIn(help).map((flag) => `${command} ${flag}`));
      }
      return flags;
    };
    const [before, now] = await Promise.all([released, present].map(flagsOf));
    expect(before).toEqual(expect.arrayContaining(['recommend --data <value...>', 'query --format ntriples']));
    expect(before.filter((flag) => !now.includes(flag))).toEqual([]);
  });
});

describe('the environment', () => {
  const settings = readFileSync(join(released.root, 'docs/operations.md'), 'utf8');
  const variables = captures(settings, /^\| `(VIEWSMITH_\w+|DATABASE_URL)` \|/gm);
  // Every command that these tests send to a service needs VIEWSMITH_TOKEN, and a source's credentials are tried below.
  const ofService = variables.filter((name) => !/^VIEWSMITH_(TOKEN$|SOURCE_)/.test(name));

  test('the released documentation lists the settings', () => {
    expect(ofService).toEqual(expect.arrayContaining(['DATABASE_URL', 'VIEWSMITH_MAX_REQUESTS_PER_SECOND']));
  });

  test.each(ofService)('serve still refuses a wrong %s', async (name) => {
    const environment = { DATABASE_URL: (await createTestDatabase()).url, [name]: 'not / so' };
    const service = present.start(['serve', '--port', '0'], environment);
    // A service that no longer read the variable would start, and the test would wait in vain for its end.
    const [line] = await service.prints(/^(error: |Viewsmith is ready).*\n/m);
    expect(line).toContain(name);
    expect((await service.ended).status).toBe(2);
  });

  test.each([
    [{ VIEWSMITH_SOURCE_USER: 'ada', VIEWSMITH_SOURCE_PASSWORD: 'dawn' }, `Basic ${btoa('ada:dawn')}`],
    [{ VIEWSMITH_SOURCE_TOKEN: 'dusk' }, 'Bearer dusk'],
  ])('%o still reaches an endpoint', async (environment, authorization) => {
    const { endpoint, requests } = await mockEndpoint();
    const edge = await present.edge(['log.views', '--fallback', endpoint], environment);
    onTestFinished(edge.stop);
    // The log's DESCRIBE has put the whole default graph in a view.
    const query = 'SELECT * { GRAPH <urn:other> { ?s ?p ?o } }';
    await fetch(edge.url, { method: 'POST', body: new URLSearchParams({ query }) });
    expect(requests.at(-1).headers).toMatchObject({ authorization });
  });

  // It has no effect for root, who may be running the tests, so they cannot watch it work.
  test('the built code still names XDG_DATA_HOME', () => {
    const built = join(present.root, 'dist');
    const scripts = readdirSync(built, { recursive: true }).filter((path) => path.endsWith('.js'));
    expect(scripts.some((path) => readFileSync(join(built, path), 'utf8').includes('env.XDG_DATA_HOME'))).toBe(true);
  });
});
