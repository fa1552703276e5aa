import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { workspace } from '../support/command.js';
import { mockEndpoint } from '../support/mock-endpoint.js';

const { run, start, write } = workspace();
const PREFIXES = 'PREFIX ex: <http://example.org/>\nPREFIX owl: <http://www.w3.org/2002/07/owl#>\n';
const DATA = `${PREFIXES} ex:desk ex:in ex:room . ex:floor ex:holds ex:room ; ex:in ex:house . ex:lamp ex:by ex:desk .`;
const SCHEMA = `${PREFIXES} ex:in a owl:TransitiveProperty ; owl:inverseOf ex:holds . ex:by a owl:SymmetricProperty .`;
const [data, schema, prefixes] = Object.entries({ 'data.ttl': DATA, 'schema.ttl': SCHEMA, 'prefixes.txt': PREFIXES });
const namesIn = (text) => text.match(/(?<=example.org\/)\w+/g)?.sort() ?? [];
let api: TestApi;

beforeAll(async () => {
  api = await startTestApi();
  const log = write('requests.log', `/sparql?query=${encodeURIComponent('SELECT ?y { ex:desk ex:in ?y }')}\n`);
  const { status, stderr } = await run(
    ...[
      'recommend',
      '--server',
      api.url,
      '--data',
      write(...data),
      '--schema',
      write(...schema),
      '--entailment',
      'owl',
    ],
    ...['--prefixes', write(...prefixes), '--workload', log, write('top.rq', 'ASK { ex:house ex:in [] }')],
    ...['--snapshot', 'house.views', '--time-limit', '1'],
  );
  expect(status, stderr).toBe(0);
});
afterAll(() => api.close());

test('query --sparql applies the OWL of the snapshot, with prefixes from the option or the environment', async () => {
  const args = [
    'query',
    'house.views',
    '--format',
    'tsv',
    '--sparql',
    write('held.rq', 'SELECT ?y { ex:room ex:in ?y }'),
  ];
  expect(await run(...args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/held.rq:1:13: .*'ex:' is not declared/),
  });
  expect(namesIn((await run(...args, '--prefixes', prefixes[0])).stdout)).toEqual(['floor', 'house']);
  expect(namesIn((await start(args, { env: { VIEWSMITH_PREFIXES: prefixes[0] } }).ended).stdout)).toEqual([
    'floor',
    'house',
  ]);
  const wrong = await run(...args, '--prefixes', write('wrong.txt', '\nex=urn:'));
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining('wrong.txt:2: ') });
});

async function edgeBefore(turtle) {
  const store = await mockEndpoint(turtle);
  const edge = start(['edge', 'house.views', '--port', '0', '--fallback', store.endpoint, '--prefixes', prefixes[0]]);
  onTestFinished(edge.pressCtrlC);
  const [url] = await edge.prints(/http:\S+\/sparql/);
  return async (query) => {
    const response = await fetch(url, {
      method: 'POST',
      headers: { accept: 'text/csv' },
      body: new URLSearchParams({ query }),
    });
    const text = await response.text();
    return response.ok ? [response.headers.get('viewsmith-answered-by'), ...namesIn(text)] : [response.status, text];
  };
}

const AROUND = 'SELECT ?y { ex:desk ex:by/ex:by ?x . ?x ex:in ?y }';

test('the edge applies OWL from the views and in the fallback, and names a magic predicate', async () => {
  const ask = await edgeBefore(DATA);
  expect(await ask('SELECT ?y { hint:Query hint:optimizer "None" . ex:desk ex:in ?y }')).toEqual([
    'views',
    'floor',
    'house',
    'room',
  ]);
  expect(await ask('SELECT ?z { ex:room ex:in ?y LET (?z := ?y) }')).toEqual(['views', 'floor', 'house']);
  // The first plan of this template is for a graph like any other.
  expect(await ask('SELECT * FROM <urn:g> { ?s ?p ?o }')).toEqual(['fallback']);
  expect(await ask('SELECT * FROM <urn:x-arq:UnionGraph> { ?s ?p ?o }')).toEqual([
    400,
    expect.stringContaining('pseudo-graph'),
  ]);
  expect(await ask(AROUND)).toEqual(['fallback', 'floor', 'house', 'room']);
  expect(await ask('SELECT * {\n?s bif:contains "oak" }')).toEqual([
    400,
    expect.stringMatching(/^Line 2, column 4: .*<bif:contains>/),
  ]);
});

test('the fallback refuses a path that would lead through a literal', async () => {
  const ask = await edgeBefore(`${DATA} ex:desk ex:in "use" . ex:shed ex:holds "use" .`);
  expect(await ask(AROUND)).toEqual([422, expect.stringMatching(/cannot answer this exactly.*holds/)]);
});
