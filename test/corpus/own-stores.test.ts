import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { ROOT, workspace } from '../support/command.js';
import { createTestDatabase } from '../support/database.js';
import { mockEndpoint } from '../support/mock-endpoint.js';
import { oracleOnFiles, triplesIn } from '../support/reference-answers.js';
import { createTripleTable } from '../support/triple-table.js';

const { folder, start } = workspace();
const [data, schema, query] = ['data.ttl', 'schema.ttl', 'queries/bicycles.rq'].map((name) =>
  join(ROOT, 'example', name),
);
const expected = oracleOnFiles(data, schema).select(readFileSync(query, 'utf8'), ['?name']).flat().sort();
let api: TestApi;

beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api.close());

const recommend = (args, env) => start(['recommend', '--server', api.url, '--workload', query, ...args], { env }).ended;

test('--endpoint reads a graph and its schema, with a token from the environment', async () => {
  const graph = [data, schema].flatMap(triplesIn).map((triple) => `${triple.join(' ')} .`);
  const intercept = ({ headers, reply }) => headers.authorization !== 'Bearer sesame' && reply(401);
  const { endpoint } = await mockEndpoint(`<urn:shop> { ${graph.join('\n')} }`, { intercept });
  // The paper's estimates leave the manifest out, so the snapshot overruns a budget that they fit.
  const budget = ['--cost-model', 'paper', '--budget', '0.5kB'];
  const args = ['--endpoint', endpoint, '--graph', 'urn:shop', '--schema-from-source', ...budget];
  expect(await recommend(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/error: --endpoint: .*401/) });

  const { status, stdout, stderr } = await recommend([...args, '--snapshot', 'shop.views', '--name', 'shop'], {
    VIEWSMITH_SOURCE_TOKEN: 'sesame',
  });
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/^Searching .*lower bound \d/m);
  expect(stdout).toMatch(/Lower bound: \d.*Budget: 500 B.*more than the budget of 500/s);
  expect((await api.answer('shop', 'bicycles')).rows.flat().sort()).toEqual(expected);
});

test('--postgres takes its password from the environment, and psql runs the --sql script', async () => {
  const { url, drop } = await createTestDatabase();
  onTestFinished(drop);
  await createTripleTable(url, triplesIn(data));
  const bare = Object.assign(new URL(url), { password: '' }).href;
  const args = [
    '--postgres',
    bare,
    '--table',
    'triples',
    '--columns',
    's,p,"o"',
    '--schema',
    schema,
    '--sql',
    'views.sql',
  ];
  const { status, stderr } = await recommend(args, {
    VIEWSMITH_SOURCE_PASSWORD: decodeURIComponent(new URL(url).password),
  });
  expect(status, stderr).toBe(0);
  const output = execFileSync('psql', ['-XqAt', '-f', join(folder, 'views.sql'), url], { encoding: 'utf8' });
  expect(output.trimEnd().split('\n').sort()).toEqual(expected);
});
