import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { PREFIX, snapshotOf } from '../edge/gallery.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { workspace } from '../support/command.js';
import { mockEndpoint } from '../support/mock-endpoint.js';

const { run, start, write } = workspace();
const READY = /http:\/\/127\.0\.0\.1:\d+\/sparql/;
let api: TestApi;
beforeAll(async () => {
  api = await startTestApi();
  write('old.views', await snapshotOf({ carriesWorkload: false }));
});
afterAll(() => api?.close());

async function ask(url, query) {
  const body = new URLSearchParams({ query: PREFIX + query });
  return (await fetch(url, { method: 'POST', headers: { accept: 'text/csv' }, body })).text();
}

test('an edge follows a published view set through changes of its data and of its views', async () => {
  write('things.ttl', `${PREFIX}:bell :castIn "bronze" .`);
  write('schema.ttl', `${PREFIX}:castIn <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> :madeOf .`);
  const publish = async (query) => {
    const files = ['--data', 'things.ttl', '--schema', 'schema.ttl', '--workload', write('q.rq', query)];
    const { status, stderr } = await run('recommend', ...files, '--server', api.url, '--publish', 'things');
    expect([status, stderr]).toEqual([0, expect.stringContaining('keeps the view set as "things"')]);
    return /POST to (\S+)/.exec(stderr)[1];
  };
  const dataUrl = await publish(`#+ parameters: thing\n${PREFIX}SELECT ?m { ?thing :madeOf ?m }`);
  const edge = start(['edge', '--server', api.url, '--view-set', 'things', '--port', '0']);
  const [url] = await edge.prints(READY);
  const materials = 'SELECT ?x { :bell :madeOf ?x } ';
  expect(await ask(url, materials)).toBe('x\r\nbronze\r\n');

  await api.upload(dataUrl, `${PREFIX}:bell :castIn "tin" .`, { method: 'POST' });
  await vi.waitFor(async () => expect(await ask(url, materials)).toContain('tin'), { timeout: 50_000 });

  await publish(`${PREFIX}SELECT ?thing { ?thing :madeOf "bronze" }`);
  await vi.waitFor(async () => expect(await ask(url, materials)).toContain('No view covers'), { timeout: 50_000 });
  expect(await ask(url, 'SELECT * { ?x :madeOf "bronze" }')).toBe('x\r\nhttp://example.org/bell\r\n');
  expect(await (await fetch(new URL('/health', url))).json()).toMatchObject({
    status: 'ok',
    state: 'live',
    version: '3',
  });
  expect((await edge.pressCtrlC()).status).toBe(0);
});

test('--refresh-every schedules the published view set', async () => {
  const { endpoint } = await mockEndpoint(`${PREFIX}:bell :madeOf "bronze" .`);
  const job = ['--endpoint', endpoint, '--workload', write('all.rq', `${PREFIX}SELECT * { ?a :madeOf ?b }`)];
  const { stderr } = await run('recommend', ...job, '--server', api.url, '--publish', 'far', '--refresh-every', '900');
  const { viewSet } = await api.query('{ viewSet(name: "far") { refreshEverySeconds } }');
  expect(viewSet, stderr).toEqual({ refreshEverySeconds: 900 });
});

test('VIEWSMITH_TOKEN goes to the service', async () => {
  const { endpoint, requests } = await mockEndpoint('', { intercept: ({ reply }) => reply(401) });
  const { ended } = start(['edge', '--server', endpoint, '--view-set', 'things'], { env: { VIEWSMITH_TOKEN: 'abc' } });
  expect((await ended).status).toBe(1);
  expect(requests[0].headers.authorization).toBe('Bearer abc');
});

test.each([
  ['edge', /either a snapshot file alone, or --server and --view-set/],
  ['edge old.views', /earlier release/],
  ['edge --server SERVER --view-set none', /"none"/],
  ['edge old.views --fallback store', /--fallback: .*not a URL/],
  ['edge old.views --pass-through', /--pass-through needs --fallback/],
  ['edge old.views --threads 0', /whole number from 1/],
  ['recommend --data old.views --workload . --publish things', /--publish needs --server/],
])('%j is refused', async (call, cause) => {
  const { status, stderr } = await run(...call.replace('SERVER', api.url).split(' '));
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});
