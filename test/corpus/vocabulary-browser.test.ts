import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'oxigraph';
import { expect, test } from 'vitest';
import { readTsv, workspace } from '../support/command.js';
import { corpusFile } from '../support/corpus.js';
import { datasetOracle } from '../support/datasets.js';
import { sortRows } from '../support/oracle.js';
import { BROWSER } from '../support/vocabulary-browser.js';

const { run, start, write } = workspace();
const DATA = corpusFile('skos/vocabularies.nq.gz');
const [PHYSH, YSO] = ['<https://physh.org/>', '<http://www.yso.fi/onto/yso/>'];
const BROADER = '<http://www.w3.org/2004/02/skos/core#broader>';

const quads = parse(gunzipSync(readFileSync(DATA)).toString(), { format: 'application/n-quads' })
  .map(({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(String))
  .filter(([, predicate]) => /#(type|broader|related|(pref|alt|hidden)Label)>$/.test(predicate));

/** What a visitor's request number `turn` asks of a vocabulary. */
function visit(graph, turn) {
  const parents = [...new Set(quads.flatMap(([, p, parent, g]) => (p === BROADER && g === graph ? [parent] : [])))];
  const pick = (items, step = 1) => items[(turn * step) % items.length];
  const language = graph === YSO ? pick(['"fi"', '"en"', '"sv"']) : '"en"';
  return {
    graph,
    language,
    graphs: turn % 3 === 2 ? [PHYSH, YSO] : [graph],
    concept: pick(parents, 7),
    concepts: [11, 13, 17, 19].slice(turn % 3).map((step) => pick(parents, step)),
    letter: `"${pick('mbksatpl')}"`,
    word: `"${pick(['wave', 'ion', 'ta', 'ra', 'in', 'er', 'al', 'an'])}"`,
    page: turn % 2,
  };
}

test.each([
  ['both vocabularies', [PHYSH, YSO, PHYSH]],
  ['one vocabulary', [YSO, YSO, YSO]],
])('views from a short log of %s answer other concepts, words and pages in either', async (_, logged) => {
  const requestsOf = (asked) => Object.entries(BROWSER).map(([name, request]) => [name, request(asked)]);
  const lines = logged.flatMap((graph, turn) =>
    requestsOf(visit(graph, turn)).map(([, text]) => encodeURIComponent(text)),
  );
  const { status, stdout, stderr } = await run(
    ...[
      'recommend',
      '--data',
      DATA,
      '--workload',
      write('browser.log', lines.join('\n')),
      '--snapshot',
      'browser.views',
      '--json',
    ],
  );
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).recommendation.rewritings).toHaveLength(5);

  const edge = start(['edge', 'browser.views', '--port', '0']);
  const [url] = await edge.prints(/http:\S+\/sparql/);
  const { select } = datasetOracle(quads);
  const answered = new Set();
  for (const graph of [PHYSH, YSO]) {
    for (const [name, query] of [3, 4, 5, 6].flatMap((turn) => requestsOf(visit(graph, turn)))) {
      const headers = { accept: 'text/tab-separated-values', connection: 'close' };
      const response = await fetch(url, { method: 'POST', headers, body: new URLSearchParams({ query }) });
      const text = await response.text();
      expect(response.headers.get('viewsmith-answered-by'), text).toBe('views');
      const { variables, rows } = readTsv(text);
      const expected = select(query, variables).map((row) => row.map((term) => term ?? ''));
      const inOrder = name === 'index' ? (all) => all : sortRows;
      expect(inOrder(rows), query).toEqual(inOrder(expected));
      if (rows.length > 0) answered.add(`${name} ${graph}`);
    }
  }
  expect(answered.size).toBe(10);
  await edge.pressCtrlC();
});
