import { afterAll, beforeAll, expect, test } from 'vitest';
import { useUserTables } from '../sources/user-tables.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { readTsv, workspace } from '../support/command.js';

const { run, write } = workspace();
const tables = useUserTables();
let api: TestApi;
beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api.close());

const EVERYWHERE = write('all.rq', 'SELECT ?g ?o { { GRAPH ?g { ?s <urn:p> ?o } } UNION { ?s <urn:p> ?o } }');

async function answerFrom(options, sparql = EVERYWHERE) {
  const chosen = await run('recommend', ...options, '--server', api.url, '--snapshot', 'chosen.views');
  expect(chosen.status, chosen.stderr).toBe(0);
  const { stdout, stderr } = await run('query', 'chosen.views', '--sparql', sparql, '--format', 'tsv');
  expect(stderr).toBe('');
  return {
    report: chosen.stdout,
    lines: readTsv(stdout)
      .rows.map((row) => row.join(' ').trim())
      .sort(),
  };
}

test('a file of triples goes into a named graph, which a strict default graph leaves out', async () => {
  const data = write('one.nt', '<urn:s> <urn:p> "one" .');
  const { report, lines } = await answerFrom([
    '--data',
    data,
    '--data-graph',
    'urn:g#1',
    '--default-graph',
    'strict',
    '--workload',
    EVERYWHERE,
  ]);
  expect(lines).toEqual(['<urn:g#1> "one"']);
  expect(report).toContain('GRAPH ?g { ?s <urn:p> ?o } .');
});

test("a table's fourth column holds the graph", async () => {
  const rows = [
    ['<urn:s>', '<urn:p>', '"bare"'],
    ['<urn:s>', '<urn:p>', '"named"', '<urn:g>'],
  ];
  const { url, table } = await tables.create(rows, 's text, p text, o text, context text');
  const options = ['--postgres', url, '--table', table, '--columns', 's,p,o,context', '--default-graph', 'strict'];
  expect((await answerFrom([...options, '--workload', EVERYWHERE])).lines).toEqual(['"bare"', '<urn:g> "named"']);
});

test("with --log-datasets, the views answer for the graphs of a log's requests, and for others", async () => {
  const data = write('three.nq', ['a', 'b', 'c'].map((name) => `<urn:s> <urn:p> "${name}" <urn:${name}> .`).join('\n'));
  const request = (graph) =>
    `/sparql?${new URLSearchParams({ query: 'SELECT ?o { ?s <urn:p> ?o }', 'default-graph-uri': graph })}`;
  const log = write('requests.log', ['urn:a', 'urn:b'].map(request).join('\n'));
  const asked = write('c.rq', 'SELECT ?o FROM <urn:c> { ?s <urn:p> ?o }');
  expect((await answerFrom(['--data', data, '--workload', log, '--log-datasets'], asked)).lines).toEqual(['"c"']);
});
