import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { exampleArguments, ROOT, readTsv, workspace } from '../support/command.js';
import { sortRows } from '../support/oracle.js';
import { oracleOnFiles } from '../support/reference-answers.js';

const { folder, run, start, write, leftovers } = workspace();
const SERVE = ['serve', '--demo', '--port', '0', '--data-dir', join(folder, 'data')];
const READY = /http:\/\/127\.0\.0\.1:\d+\/graphql/;
const PREFIX = 'PREFIX : <https://example.org/>\n';
const HOSTED = { VIEWSMITH_ADMIN_TOKEN: 'a-token-for-this-test', VIEWSMITH_PUBLIC_URL: 'http://127.0.0.1:1' };
let served: ReturnType<typeof start>;
let url: string;

const recommend = (...args) => run('recommend', '--server', url, '--time-limit', '0.2', ...args);

async function ask(query) {
  const request = {
    method: 'POST',
    headers: { 'content-type': 'application/json', authorization: `Bearer ${HOSTED.VIEWSMITH_ADMIN_TOKEN}` },
    body: JSON.stringify({ query }),
  };
  return (await (await fetch(url, request)).json()).data;
}

beforeAll(async () => {
  write('things.ttl', `${PREFIX}:kettle :madeOf :steel .`);
  write('things.rq', `${PREFIX}SELECT ?thing { ?thing :madeOf ?material }`);
  served = start(SERVE);
  [url] = await served.prints(READY);
});

test('the demo prints a recommendation, and a query that the service answers', async () => {
  await served.prints(/^Recommendation: \d+ views for 5 queries/m);
  const [suggested] = await served.prints(/\{ viewSet.*/);
  expect((await ask(suggested)).viewSet.answer.rows).toHaveLength(6);
});

test('data files add up, a schema may be gzipped, and stray files are no queries', async () => {
  const schema = `${PREFIX}:castIn <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> :madeOf .`;
  write('workload/things.sparql', readFileSync(join(folder, 'things.rq')));
  for (const stray of ['README.md', '._things.rq', 'things.rq~', 'old.rq/notes.txt']) write(`workload/${stray}`, '{');
  const { status, stderr } = await recommend(
    ...['--data', 'things.ttl', write('more.gz', gzipSync(`${PREFIX}:bell :castIn :bronze .`)), write('empty.nt', '')],
    ...['--schema', write('schema.ttl.gz', gzipSync(schema)), '--workload', 'workload', '--snapshot', 'things.views'],
  );
  expect(status, stderr).toBe(0);
  const { rows } = readTsv((await run('query', 'things.views', 'things', '--format', 'tsv')).stdout);
  expect(rows.flat().sort()).toEqual(['<https://example.org/bell>', '<https://example.org/kettle>']);
});

test("a relative IRI in data is resolved against the file's URL", async () => {
  const data = write('odd name [1].ttl', `${PREFIX}<#pan> :madeOf :iron .`);
  const { stderr } = await recommend('--data', data, '--workload', 'things.rq', '--snapshot', 'relative.views');
  const { rows } = readTsv((await run('query', 'relative.views', 'things', '--format', 'tsv')).stdout);
  expect(rows, stderr).toEqual([[`<${pathToFileURL(join(folder, data))}#pan>`]]);
});

test('--start-from, --explain and --views each add their part to the report', async () => {
  const first = await recommend('--data', 'things.ttl', '--workload', 'things.rq');
  const [, id] = first.stderr.match(/keeps the recommendation as (\S+)\./);
  const job = ['--data', 'things.ttl', '--workload', 'things.rq', write('uses.rq', `${PREFIX}ASK { ?a :usedFor ?b }`)];
  const { stdout, stderr } = await recommend(...job, '--start-from', id, '--explain', '--views', 'things.rq');
  expect(stdout, stderr).toMatch(/Kept: v1\.\n +New: v2\./);
  expect(stdout).toMatch(/^Plans$.*^Doing without a view$.*^Storage against evaluation$.*cannot answer uses\./ms);
  const unknown = await recommend(...job, '--start-from', 'none');
  expect([unknown.status, unknown.stderr]).toEqual([2, expect.stringMatching(/^error: --start-from: There is no/)]);
});

test('--json prints the search, which ran with the settings given', async () => {
  const settings = '--strategy gstr --reasoning post --cost-model paper --no-aggressive-view-fusion';
  const more = '--stop-conditions all-variables --maintenance-weight 0 --fan-out-weight 3 --json';
  const search = JSON.parse((await recommend(...exampleArguments(), ...`${settings} ${more}`.split(' '))).stdout);
  expect(search).toMatchObject({
    status: 'SUCCEEDED',
    settings: {
      strategy: 'GSTR',
      aggressiveViewFusion: false,
      stopConditions: ['ALL_VARIABLES'],
      timeLimitSeconds: 0.2,
      weights: { maintenance: 0, fanOut: 3, storage: 1 },
    },
    recommendation: { cost: { maintenance: 0, total: search.bestCost } },
  });
  expect(search.recommendation.rewritings[0].query).toMatchObject({ name: 'bicycles', weight: 10 });
});

test.each([
  ['--data', 'bad.ttl', `${PREFIX}:a :b :c .\n:a :b .\n${':a :b :c .\n'.repeat(500_000)}`, /bad\.ttl:3\b/],
  ['--schema', 'bad-schema.ttl', `${PREFIX}:a other:b :c .`, /bad-schema\.ttl:2\b.*other/],
  ['--workload', 'bad.rq', `${PREFIX}SELECT ?a {\n?a :b }`, /bad\.rq:3\b/],
])('a mistake in %s %s names the file and line, and keeps the old snapshot', async (option, name, content, cause) => {
  const inputs = ['--data', 'things.ttl', '--workload', 'things.rq', option, write(name, content)];
  const { status, stdout, stderr } = await recommend(...inputs, '--snapshot', write('old.views', 'old'));
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(cause)]);
  expect(stderr.includes('Loading things.ttl')).toBe(option === '--data');
  expect(readFileSync(join(folder, 'old.views'), 'utf8')).toBe('old');
});

test('reformulate prints SPARQL that finds the inferred answers in the plain data', async () => {
  const [data, schema, query] = ['data.ttl', 'schema.ttl', 'queries/part-prices.rq'].map((name) =>
    join(ROOT, 'example', name),
  );
  const { stdout } = await run('reformulate', '--server', url, '--schema', schema, query);
  const variables = ['bicycle', 'part', 'price'];
  const expected = oracleOnFiles(data, schema).select(readFileSync(query, 'utf8'), variables);
  expect(sortRows(oracleOnFiles(data).select(stdout, variables))).toEqual(sortRows(expected));
});

test('reformulate names the file and line of a mistake', async () => {
  const query = write('unfinished.rq', 'SELECT * {\n?a ?b }');
  const { status, stderr } = await run('reformulate', query, '--server', url, '--schema', 'things.ttl');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/error: unfinished\.rq:2\b/)]);
});

test('Ctrl-C ends the service, and the demo, now with a token and behind a proxy, finds its example again', async () => {
  expect((await served.pressCtrlC()).status).toBe(0);
  expect(leftovers()).toEqual([]);
  const { status, stderr } = await recommend('--data', 'things.ttl', '--workload', 'things.rq');
  expect([status, stderr]).toEqual([1, expect.stringContaining(`The connection to ${url} failed`)]);

  const again = start(SERVE, { env: HOSTED });
  [url] = await again.prints(READY);
  await again.prints(/^Recommendation: \d+ views for 5 queries/m);
  const { viewSet, sources } = await ask(
    '{ viewSet(name: "example") { version } sources { edges { node { name } } } }',
  );
  expect(viewSet.version).toBe('1');
  expect(sources.edges.filter(({ node }) => node.name === 'example')).toHaveLength(1);
});
