import { expect, test } from 'vitest';
import { workspace } from '../support/command.js';

const { run, start, write } = workspace();
const QUERY = 'SELECT * { ?s ?p ?o }';
write('data.nt', '');
write('a/q.rq', QUERY);
write('b/q.sparql', QUERY);
write('notes/README.md', '');
write('heavy.rq', `# A comment\n#+ weight: much\n${QUERY}`);
write('product.rq', 'SELECT * { ?a ?b ?c . ?d ?e ?f }');
write('cut.gz', Buffer.from([0x1f, 0x8b, 8, 0]));
const JOB = 'recommend --data data.nt --workload a';

test.each([
  ['recomend', /Did you mean recommend/],
  ['recommend --workload a', /--data/],
  [`${JOB} --strategy best`, /Allowed choices are .*dfs, gstr/],
  [`${JOB} --time-limit 0`, /above 0/],
  [`${JOB} --time-limit 1e9`, /--time-limit: .*at most/],
  [`${JOB} --budget 20XB`, /Expected a size/],
  [`${JOB} --budget 20MB --strategy dfs`, /--budget: DFS cannot keep/],
  [`${JOB} --memory-limit 1MiB`, /--memory-limit: .*not 1048576/],
  [`${JOB} --start-from id`, /--start-from needs --server/],
  [`${JOB} --start-from id --strategy gstr`, /--start-from: GSTR cannot start/],
  [`${JOB} --views product.rq`, /product\.rq: The pattern has 2 connected parts/],
  [`${JOB} --explain --explain-time-limit 121`, /--explain-time-limit: .*at most 120/],
  [`${JOB} --graph urn:g`, /--graph.* cannot be used with .*--data/],
  [`${JOB} --sql out.sql`, /--sql needs --postgres or --server/],
  ['recommend --workload a --postgres url', /--postgres needs --table/],
  ['recommend --workload a --endpoint url --reasoning saturation', /--reasoning: SATURATION .*hosted/],
  [`${JOB} --server localhost:4000`, /Expected a URL/],
  [`${JOB} --data missing.nt`, /missing\.nt: There is no such file/],
  [`${JOB} --data notes`, /notes: This is a folder/],
  [`${JOB} --schema cut.gz`, /cut\.gz: The gzip data is damaged/],
  [`${JOB} notes`, /notes: This folder holds no \.rq/],
  [`${JOB} b`, /b\/q\.sparql: The query name "q" is taken by a\/q\.rq/],
  [`${JOB} heavy.rq`, /heavy\.rq:2: The weight/],
  [`${JOB} --snapshot missing/out.views`, /missing: There is no such file or folder/],
  [`${JOB} --snapshot data.nt`, /data\.nt: This file is an input/],
  [`${JOB} --data \x1b[2J`, /^error: \\u001B\[2J: /],
  ['query a/q.rq q', /a\/q\.rq: .*snapshot/],
  ['reformulate --schema data.nt', /and a query file/],
  ['serve --port 70000', /from 0 to 65535/],
  ['serve --host example.org --data-dir data.nt', /loopback only.*VIEWSMITH_ADMIN_TOKEN/],
  ['serve --demo --no-worker', /--demo needs a worker/],
  ['worker --host localhost', /--host needs --port/],
  ['worker', /Set DATABASE_URL/],
])('%j is refused before anything starts', async (call, cause) => {
  const { status, stdout, stderr } = await run(...call.split(' '));
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(cause)]);
  expect(stderr).toMatch(/^error: /);
});

test.each(['serve --data-dir data.nt', 'worker'])(
  '%j checks the settings before it looks for a database',
  async (call) => {
    const { status, stderr } = await start(call.split(' '), { env: { VIEWSMITH_MAX_BODY_BYTES: 'many' } }).ended;
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: VIEWSMITH_MAX_BODY_BYTES must be/)]);
  },
);
