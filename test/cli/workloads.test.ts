import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { workspace } from '../support/command.js';

const { run, write } = workspace();

const request = (who) =>
  `192.0.2.1 - - [10/Oct/2025:13:55:36 +0000] "GET /sparql?query=SELECT+*+%7B+%3Curn:${who}%3E+%3Curn:likes%3E+%3Fx+%7D HTTP/1.1" 200 9\n`;

// The relative IRIs of all three kinds of file meet, since each resolves against its own file's URL.
const JOB = [
  ...['recommend', '--data', write('data.ttl', '<urn:ada> <painted> <urn:dawn> ; <urn:likes> "tea"@en .')],
  ...['--schema', write('schema.ttl', '<painted> <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> <made> .')],
  ...[
    '--workload',
    'queries',
    write('access.log', `${request('ada')}noise\n`),
    write('old.gz', gzipSync(request('bo'))),
  ],
];
write('queries/makes.rq', '#+ parameters: who\nASK { ?who <../made> [] }');
write('queries/card.rq', '#+ parameters: who\nCONSTRUCT { ?work <urn:by> ?who } { ?who <../made> ?work }');
write('queries/named.rq', 'ASK { SERVICE ?g {} }');
write('queries/remote.rq', 'ASK {\n  SERVICE <urn:s> {} }');

let report: Awaited<ReturnType<typeof run>>;
beforeAll(async () => {
  report = await run(...JOB, '--skip-unsupported', '--snapshot', 'app.views');
});

test('a refusal lists every query, and says how to go on', async () => {
  const { status, stderr } = await run(...JOB);
  expect(status).toBe(2);
  expect(stderr).toMatch(/named\.rq:1:7: .*"named".*SERVICE.*\n.*remote\.rq:2:3: .*SERVICE.*\n.*--skip-unsupported/);
});

test('the report tells what was left out, and what the logs came to', () => {
  expect(report.status, report.stderr).toBe(0);
  expect(report.stdout).toContain('queries/remote.rq:2:3: The query "remote" was left out. SERVICE');
  expect(report.stdout).toContain('access.log: Not used. Line 2: The line holds no query.');
  expect(report.stdout).toMatch(/weight: 2\s+#\+ parameters: subject\s+SELECT \* { \?subject <urn:likes> \?x }/);
});

const query = (name, ...options) => run('query', 'app.views', name, ...options);

test.each([
  ['makes', 'table', 'true\n'],
  ['makes', 'json', '{"head":{},"boolean":true}\n'],
  ['card', 'csv', 'subject,predicate,object\r\nurn:dawn,urn:by,urn:ada\r\n'],
  ['card', 'ntriples', '<urn:dawn> <urn:by> <urn:ada> .\n'],
])('%s as %s', async (name, format, stdout) => {
  expect(await query(name, '--param', 'who=<urn:ada>', '--format', format)).toMatchObject({ status: 0, stdout });
});

test('a query from the logs', async () => {
  const [name] = /likes-\w{10}/.exec(report.stdout);
  expect((await query(name, '--param', 'subject=<urn:ada>', '--format', 'tsv')).stdout).toBe('?x\n"tea"@en\n');
});

test.each([
  [[], 'needs a value for the parameter "who"'],
  [['--param', 'who'], 'Expected NAME=TERM'],
  [['--format', 'ntriples'], 'not ASK'],
])('query with %j is a wrong call', async (options, cause) => {
  expect(await query('makes', ...options)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});
