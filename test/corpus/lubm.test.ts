import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readTsv, workspace } from '../support/command.js';
import { corpusFile } from '../support/corpus.js';
import { sortRows } from '../support/oracle.js';
import { oracleOnFiles } from '../support/reference-answers.js';

/** Under RDFS alone. The counts that LUBM publishes need OWL. */
const ROW_COUNTS = [4, 0, 6, 34, 719, 5916, 59, 5916, 103, 0, 0, 0, 0, 5916];

const { run, leftovers } = workspace();
let lubm: string;
let reference: ReturnType<typeof oracleOnFiles>;

beforeAll(async () => {
  lubm = corpusFile('lubm');
  const [data, schema, workload] = ['lubm1.nt.gz', 'univ-bench.owl', 'queries'].map((name) => resolve(lubm, name));
  const inputs = ['--data', data, '--schema', schema, '--workload', workload];
  const recommending = run('recommend', ...inputs, '--snapshot', 'lubm.views', '--time-limit', '3');
  reference = oracleOnFiles(data, schema);
  const { status, stdout, stderr } = await recommending;
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/for 14 queries over 100,543 triples/);
  expect(leftovers()).toEqual([]);
});

test.each(ROW_COUNTS.map((count, at) => [`q${String(at + 1).padStart(2, '0')}`, count]))(
  '%s has the %d rows that Oxigraph finds in the saturated data',
  async (name, count) => {
    const { variables, rows } = readTsv((await run('query', 'lubm.views', name, '--format', 'tsv')).stdout);
    const sparql = readFileSync(join(lubm, 'queries', `${name}.rq`), 'utf8');
    expect(variables).toEqual(/^SELECT([^{]*)/m.exec(sparql)[1].match(/\?\w+/g));
    expect(rows).toHaveLength(count);
    expect(sortRows(rows)).toEqual(sortRows(reference.select(sparql, variables)));
  },
);
