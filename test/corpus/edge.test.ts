import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { loadSnapshot } from '../../src/client/load-snapshot.js';
import { schemaOf } from '../../src/engine/format/manifest-workload.js';
import { expectedLines, linesOf, OTHER_QUERIES, PREFIX, snapshotOf, TRIPLES, UNRELATED } from '../edge/gallery.js';
import { readTsv, workspace } from '../support/command.js';
import { corpusFile } from '../support/corpus.js';
import { sortRows, toNTriples } from '../support/oracle.js';
import { oracleOnFiles } from '../support/reference-answers.js';
import { startVirtuoso } from '../support/virtuoso.js';

const { folder, launch, run, start, write } = workspace();
let virtuoso: Awaited<ReturnType<typeof startVirtuoso>>;
beforeAll(async () => {
  virtuoso = await startVirtuoso();
});
afterAll(() => virtuoso?.stop());

/** Gives a function that runs curl against the edge. */
async function edgeOn(snapshot, graph) {
  const edge = start([
    'edge',
    snapshot,
    '--port',
    '0',
    '--fallback',
    virtuoso.endpoint,
    '--fallback-graph',
    graph,
    '--pass-through',
  ]);
  const [url] = await edge.prints(/http:\S+\/sparql/);
  return async (...args) => {
    const common = [
      '--silent',
      '--noproxy',
      '*',
      '--write-out',
      '%{stderr}%{http_code} %header{viewsmith-answered-by}',
    ];
    const { stdout, stderr } = await launch('curl', [...common, ...args, url]).ended;
    return { outcome: stderr.trim(), text: stdout };
  };
}

const asText = (query) => [
  '-H',
  'Accept: text/tab-separated-values, text/turtle',
  '--data-urlencode',
  `query=${query}`,
];

describe('a small gallery', () => {
  let curl: Awaited<ReturnType<typeof edgeOn>>;
  beforeAll(async () => {
    await virtuoso.loadText(toNTriples(TRIPLES), 'urn:gallery');
    curl = await edgeOn(write('gallery.views', await snapshotOf({ queries: [UNRELATED] })), 'urn:gallery');
  });

  const query = `${PREFIX}SELECT DISTINCT ?x { ?x :year [] }`;
  test.each([
    ['GET', ['--get', '--data-urlencode', `query=${query}`]],
    ['a form', ['--data-urlencode', `query=${query}`]],
    ['a direct POST', ['-H', 'Content-Type: application/sparql-query', '--data-binary', query]],
  ])('curl gets JSON by %s', async (_, args) => {
    const { outcome, text } = await curl(...args);
    expect([outcome, JSON.parse(text).results.bindings.length]).toEqual(['200 views', 1]);
  });

  test('curl reads the refusal of a body that is too long', async () => {
    const { outcome, text } = await curl('--data-binary', `@${write('long.txt', 'x'.repeat(5_000_000))}`);
    expect([outcome, text]).toEqual(['413', expect.stringContaining('limit')]);
  });

  test("Virtuoso's own dialect passes through", async () => {
    const { outcome, text } = await curl(
      ...asText(`${PREFIX}SELECT ?w { ?w :title ?t FILTER (bif:length(STR(?t)) = 4) }`),
    );
    expect([outcome, text]).toEqual(['200 fallback', expect.stringContaining('http://example.org/dusk')]);
  });

  test.each(OTHER_QUERIES)('Virtuoso answers %s', async (other) => {
    const { outcome, text } = await curl(...asText(PREFIX + other));
    expect([outcome, linesOf(text)]).toEqual(['200 fallback', expectedLines(other)]);
  });
});

describe('LUBM(1)', () => {
  const curls = {};
  let reference: ReturnType<typeof oracleOnFiles>;
  let queries: string[];
  beforeAll(async () => {
    const [data, schema, workload] = ['lubm1.nt.gz', 'univ-bench.owl', 'queries'].map((name) =>
      join(corpusFile('lubm'), name),
    );
    const inputs = ['--data', data, '--schema', schema, '--workload', workload];
    const { status, stderr } = await run('recommend', ...inputs, '--snapshot', 'lubm.views', '--time-limit', '3');
    expect(status, stderr).toBe(0);
    await virtuoso.loadFile(data, 'urn:lubm');
    const ontology = schemaOf((await loadSnapshot(join(folder, 'lubm.views'))).workload);
    reference = oracleOnFiles(data, schema);
    queries = readdirSync(workload).map((name) => readFileSync(join(workload, name), 'utf8'));
    curls.views = await edgeOn('lubm.views', 'urn:lubm');
    curls.fallback = await edgeOn(
      write('unrelated.views', await snapshotOf({ queries: [UNRELATED], schema: ontology })),
      'urn:lubm',
    );
  });

  test.each([
    ['views', (query) => query.replace(/\?(?=\w)/g, '?other')],
    ['views', (query) => `${query} LIMIT 9999`],
    ['fallback', (query) => `${query} LIMIT 9999`],
  ])("the answers of the %s equal Oxigraph's on the saturated data", async (source, changed) => {
    expect(queries).toHaveLength(14);
    for (const query of queries.map(changed)) {
      const { outcome, text } = await curls[source](...asText(query));
      expect(outcome, text).toBe(`200 ${source}`);
      const { variables, rows } = readTsv(text);
      expect(sortRows(rows), query).toEqual(sortRows(reference.select(query, variables)));
    }
  });

  test('an answer that Virtuoso cuts at its cap is a failure', async () => {
    const query = 'SELECT * { ?s <http://swat.cse.lehigh.edu/onto/univ-bench.owl#takesCourse> ?o }';
    expect(await curls.fallback(...asText(query))).toEqual({
      outcome: '502',
      text: expect.stringContaining('cap of 10000 rows'),
    });
  });
});
