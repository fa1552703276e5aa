import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { workspace } from '../support/command.js';
import { corpusFile } from '../support/corpus.js';
import { createTestDatabase } from '../support/database.js';
import { oracle, sortRows } from '../support/oracle.js';
import { oracleOnFiles, triplesIn } from '../support/reference-answers.js';
import { createTripleTable } from '../support/triple-table.js';
import { startVirtuoso } from '../support/virtuoso.js';

const { folder, run, write } = workspace();
let api: TestApi;
beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api?.close());

async function recommend(...inputs) {
  const options = ['--server', api.url, '--time-limit', '2', '--snapshot', 'chosen.views', '--json'];
  const { status, stdout, stderr } = await run('recommend', ...inputs, ...options);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), views: LoadedViewSet.open(readFileSync(join(folder, 'chosen.views'))) };
}

const numbered = (stem, at) => `${stem}${String(at + 1).padStart(2, '0')}`;

const { prologue, cases } = JSON.parse(readFileSync(corpusFile('../cases/owl.json'), 'utf8'));

test.each(cases)('$name', async ({ name, schema, entailment, data, queries }) => {
  const files = queries.map(({ sparql }, at) => write(`${name}/q${at}.rq`, prologue + sparql));
  const { views } = await recommend(
    ...['--data', write('data.ttl', prologue + data), '--schema', write('schema.ttl', prologue + schema)],
    ...['--entailment', entailment.toLowerCase(), '--workload', ...files],
  );
  for (const [at, { sparql, rows: expected }] of queries.entries()) {
    const { variables, rows } = views.answer(`q${at}`);
    expect(sortRows(rows), sparql).toEqual(sortRows(expected.map((row) => variables.map((name) => row[name] ?? null))));
  }
});

describe('LUBM(1)', () => {
  const PUBLISHED = [4, 0, 6, 34, 719, 7790, 67, 7790, 208, 4, 224, 15, 1, 5916];
  const NAMES = PUBLISHED.map((_, at) => numbered('q', at));
  const [data, schema, workload] = ['lubm1.nt.gz', 'univ-bench.owl', 'queries'].map((name) =>
    corpusFile(`lubm/${name}`),
  );
  const textOf = (name) => readFileSync(join(workload, `${name}.rq`), 'utf8');
  let [virtuoso, database, reference] = [];

  beforeAll(async () => {
    [virtuoso, database] = await Promise.all([startVirtuoso(), createTestDatabase()]);
    await Promise.all([virtuoso.loadFile(data, 'urn:lubm'), createTripleTable(database.url, triplesIn(data))]);
    reference = oracleOnFiles(data, schema, 'OWL');
  });
  afterAll(() => Promise.all([virtuoso?.stop(), database?.drop()]));

  test.each([
    ['a hosted source', () => ['--data', data]],
    ['Virtuoso', () => ['--endpoint', virtuoso.endpoint, '--graph', 'urn:lubm']],
    ['a table', () => ['--postgres', database.url, '--table', 'triples']],
  ])('has its published counts from %s, with the rows of a naive saturation', async (_, source) => {
    const { views } = await recommend(...source(), '--schema', schema, '--entailment', 'owl', '--workload', workload);
    const answers = NAMES.map((name) => views.answer(name));
    expect(answers.map(({ rows }) => rows.length)).toEqual(PUBLISHED);
    for (const [at, { variables, rows }] of answers.entries()) {
      expect(sortRows(rows), NAMES[at]).toEqual(sortRows(reference.select(textOf(NAMES[at]), variables)));
    }
  });

  test('has them from the stated triples too, as `reformulate` prints the queries', async () => {
    const stated = oracle(triplesIn(data));
    const counts = [];
    for (const name of NAMES) {
      const query = join(workload, `${name}.rq`);
      const { stdout } = await run(
        'reformulate',
        query,
        '--server',
        api.url,
        '--entailment',
        'owl',
        '--schema',
        schema,
      );
      counts.push(stated.select(stdout, []).length);
    }
    expect(counts).toEqual(PUBLISHED);
  });

  test('under RDFS, the report names each query that OWL would change, and the option', async () => {
    const { recommendation, views } = await recommend('--data', data, '--schema', schema, '--workload', workload);
    const { message } = recommendation.warnings.find(({ code }) => code === 'OWL_WOULD_CHANGE');
    const changed = NAMES.filter((name, at) => views.answer(name).rows.length !== PUBLISHED[at]);
    expect(changed).toHaveLength(8);
    for (const part of [...changed, '--entailment owl']) expect(message).toContain(part);
    for (const name of ['q01', 'q03', 'q14']) expect(message).not.toContain(name);
  });
});

test("Brick's queries find Soda Hall's equipment", async () => {
  const [data, schema, workload] = ['soda.nt.gz', 'schema.nt.gz', 'queries'].map((name) => corpusFile(`brick/${name}`));
  const { views } = await recommend(
    '--data',
    data,
    schema,
    '--schema',
    schema,
    '--entailment',
    'owl',
    '--workload',
    workload,
  );
  const counts = Array.from({ length: 20 }, (_, at) => numbered('app', at)).map((name) => [
    name,
    views.answer(name).rows.length,
  ]);
  expect(Object.fromEntries(counts.filter(([, rows]) => rows > 0))).toEqual({
    ...{ app01: 232, app10: 135, app11: 227, app12: 243 },
    ...{ app14: 241, app16: 241, app19: 136 },
  });
});
