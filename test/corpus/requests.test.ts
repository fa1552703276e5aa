import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { snapshotOf } from '../edge/gallery.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { bsbmFile, bsbmLog } from '../support/bsbm.js';
import { readTsv, workspace } from '../support/command.js';
import { corpusFile } from '../support/corpus.js';
import { sortRows } from '../support/oracle.js';
import { oracleOnFiles } from '../support/reference-answers.js';

const { launch, run, start, write } = workspace();
let api: TestApi;
beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api?.close());

async function edgeOn(snapshot) {
  const edge = start(['edge', snapshot, '--port', '0']);
  const [url] = await edge.prints(/http:\S+\/sparql/);
  const ask = async (query) => {
    // The reference holds this thread up for so long that the edge may close a kept connection meanwhile.
    const headers = { accept: 'text/tab-separated-values, application/n-triples', connection: 'close' };
    const response = await fetch(url, { method: 'POST', headers, body: new URLSearchParams({ query }) });
    return { status: response.status, name: response.headers.get('viewsmith-query'), text: await response.text() };
  };
  return { url, ask, stop: edge.pressCtrlC };
}

async function edgeFor(...inputs) {
  const { status, stdout, stderr } = await run(
    'recommend',
    ...inputs,
    '--server',
    api.url,
    '--snapshot',
    'chosen.views',
    '--json',
  );
  expect(status, stderr).toBe(0);
  return {
    ...(await edgeOn('chosen.views')),
    names: JSON.parse(stdout).recommendation.rewritings.map(({ query }) => query.name),
  };
}

const { prologue, cases } = JSON.parse(readFileSync(corpusFile('../cases/requests.json'), 'utf8'));

test.each(cases)('$name', async ({ name, data, workload, queries }) => {
  const files = workload.map((sparql, at) => write(`${name}/q${at}.rq`, prologue + sparql));
  const edge = await edgeFor('--data', write('data.ttl', prologue + data), '--workload', ...files);
  for (const { sparql, rows: expected, mayRefuse } of queries) {
    const { status, text } = await edge.ask(prologue + sparql);
    if (mayRefuse && status === 400) {
      expect(text).toMatch(/^No view covers the pattern/);
      continue;
    }
    expect(status, `${sparql}: ${text}`).toBe(200);
    const { variables, rows } = readTsv(text);
    expect(sortRows(rows), sparql).toEqual(
      sortRows(expected.map((row) => variables.map((column) => row[column.slice(1)] ?? ''))),
    );
  }
  await edge.stop();
});

test('SPARQLWrapper and rdflib work at their defaults', async () => {
  const { url } = await edgeOn(write('gallery.views', await snapshotOf()));
  const script = join(import.meta.dirname, 'python-clients.py');
  const { stdout, stderr } = await launch('/usr/bin/python3', [script, url], { env: { no_proxy: '*' } }).ended;
  expect(stderr).toBe('');
  const works = ['dawn', 'dusk', 'vase'].map((work) => `http://example.org/${work}`);
  expect(JSON.parse(stdout)).toEqual({
    ...{
      wrapperXml: works,
      wrapperJson: works,
      wrapperGraph: works,
      jsonLd: works,
      select: works,
      construct: works,
    },
    ...{ initBindings: works.slice(2), ask: true, objects: works.slice(0, 2) },
  });
});

describe('BSBM', () => {
  let reference: ReturnType<typeof oracleOnFiles>;
  beforeAll(() => {
    reference = oracleOnFiles(bsbmFile('bsbm-1000.nt.gz'));
  }, 300_000);

  /** Oxigraph writes numbers and dates in its own way, and sums floats in another order. */
  const byValue = (term) =>
    (term ?? '')
      .replace(
        /^"(.*)"\^\^<\S+#(float|double|decimal)>$/,
        (_, number, type) => `${Number(number).toPrecision(4)} ${type}`,
      )
      .replace(/^"(\d+)"\^\^<\S+#(?:int|integer)>$/, '$1');

  const otherDates = (query) => query.replace(/"(200\d)-(\d\d)-\d\d/g, (_, year, month) => `"${year}-${month}-09`);
  const PAGE = /(?:OFFSET (\d+)\s+)?LIMIT (\d+)\s*$/i;
  const otherPage = (query) => query.replace(PAGE, (_, offset) => (offset ? 'LIMIT 7' : 'LIMIT 2 OFFSET 3'));

  /** Oxigraph takes seconds for some of these, so it gives the first rows once for all pages. */
  const firstRows = new Map();
  function expectedRows(query, parsed) {
    const [, offset = 0, limit = Number.POSITIVE_INFINITY] =
      PAGE.exec(query.replace('LIMIT 2 OFFSET 3', 'OFFSET 3 LIMIT 2')) ?? [];
    // Without LATERAL it starts this NOT EXISTS from the vendors, and takes minutes.
    const hinted = query.replace(/(NOT EXISTS\s*\{\s*\?offer bsbm:product \?product \.)([^}]*)/, '$1 LATERAL { $2 }');
    const text = hinted.replace(/(?:OFFSET \d+\s+)?LIMIT \d+(?: OFFSET 3)?\s*$/i, 'LIMIT 20');
    if (!firstRows.has(text)) firstRows.set(text, reference.answer(text, parsed));
    return firstRows.get(text).slice(Number(offset), Number(offset) + Number(limit));
  }

  test.each([
    ['explore', 11],
    ['bi', 8],
  ])(
    'views for the %s log, which has %d templates, answer later requests as Oxigraph does',
    { timeout: 900_000 },
    async (mix, templates) => {
      const edge = await edgeFor('--data', bsbmFile('bsbm-1000.nt.gz'), '--workload', bsbmFile(`${mix}-train.log.gz`));
      expect(edge.names).toHaveLength(templates);
      const fresh = bsbmLog(`${mix}-fresh`);
      const queries = new Set([...fresh, ...fresh.map((query) => otherPage(otherDates(query)))]);
      const answered = new Set();
      for (const query of queries) {
        const { status, name, text } = await edge.ask(query);
        expect(status, `${query}\n${text}`).toBe(200);
        const parsed = parseQuery(query);
        const expected = expectedRows(query, parsed);
        const rows =
          parsed.form === 'SELECT'
            ? readTsv(text).rows
            : Array.from(text.matchAll(/^(\S+) (\S+) (.*) \.$/gm), (found) => found.slice(1));
        const [ours, theirs] = [rows, expected].map((all) => sortRows(all.map((row) => row.map(byValue))));
        expect(ours, query).toEqual(theirs);
        if (rows.length > 0) answered.add(name);
      }
      expect([...answered].sort()).toEqual(edge.names.toSorted());
      await edge.stop();
    },
  );
});
