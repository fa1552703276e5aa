import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { COMMAND, exampleArguments, ROOT, readTsv, workspace } from '../support/command.js';
import { sortRows } from '../support/oracle.js';
import { oracleOnFiles } from '../support/reference-answers.js';

const { folder, launch, run, start, leftovers } = workspace();
const inExample = (...names) => join(ROOT, 'example', ...names);

describe('the example, on a private service', () => {
  let report: string;
  let progress: string;

  beforeAll(async () => {
    const ended = await run('recommend', ...exampleArguments(), '--time-limit', '1', '--snapshot', 'example.views');
    expect(ended.status, ended.stderr).toBe(0);
    [report, progress] = [ended.stdout, ended.stderr];
  });

  test('leaves the snapshot and nothing else', () => {
    expect(readdirSync(folder).sort()).toEqual(['example.views', 'tmp']);
    expect(leftovers()).toEqual([]);
  });

  test('reports measurements beside estimates, and progress in plain lines', () => {
    expect(report).toMatch(/Est\. rows +Real rows +Est\. size +Real size/);
    expect(progress).toMatch(/^Loading data\.ttl \(.*\): \d+ triples$/m);
    expect(report + progress).not.toMatch(/(?!\n)\p{Cc}|NaN|undefined/u);
  });

  test('has queries that share a view', () => {
    expect(report).toMatch(/^ +v\d+ .* k?B +[\w-]+, [\w-]+/m);
  });

  test.each(readdirSync(inExample('queries')))('answers %s exactly, with rows that need the schema', async (file) => {
    const { stdout } = await run('query', 'example.views', file.replace('.rq', ''), '--format', 'tsv');
    const { variables, rows } = readTsv(stdout);
    const sparql = readFileSync(inExample('queries', file), 'utf8');
    const answer = (schema) => oracleOnFiles(inExample('data.ttl'), schema).select(sparql, variables);
    expect(sortRows(rows)).toEqual(sortRows(answer(inExample('schema.ttl'))));
    expect(rows.length).toBeGreaterThan(answer(undefined).length);
  });

  test.each([
    [[], /^\?name\n─+\n(".*"\n){6}\(6 rows\)\n$/],
    [['--format', 'csv'], /^name\r\n(\w+\r\n){6}$/],
    [['--format', 'json'], /^\{"head":\{"vars":\["name"\]\}/],
  ])('query prints with %j', async (format, expected) => {
    expect((await run('query', 'example.views', 'bicycles', ...format)).stdout).toMatch(expected);
  });

  test('query lists the names that it knows', async () => {
    const { status, stderr } = await run('query', 'example.views', 'bikes');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: example\.views: .*"bikes".*"bicycles"/)]);
  });

  test('a closed pipe is no failure', async () => {
    const { child, ended } = launch(process.execPath, [COMMAND, 'query', 'example.views', 'bicycles']);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('Ctrl-C leaves no process and no folder', () => {
  const endless = [
    '--strategy',
    'dfs',
    '--time-limit',
    '600',
    '--stop-conditions',
    'none',
    '--no-aggressive-view-fusion',
  ];

  test.each([
    ['while the database is being made', () => expect.poll(leftovers, { timeout: 30_000 }).not.toEqual([])],
    ['during the search', (started) => started.prints(/Gathering statistics/)],
  ])('%s', async (_moment, reach) => {
    const started = start(['recommend', ...exampleArguments(), ...endless, '--snapshot', 'never.views']);
    await reach(started);
    expect(await started.pressCtrlC()).toMatchObject({ status: 130, stdout: '' });
    expect(leftovers()).toEqual([]);
    expect(readdirSync(folder)).not.toContain('never.views');
  });
});
