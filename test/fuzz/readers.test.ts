import { Readable } from 'node:stream';
import { parse } from 'oxigraph';
import { expect, test } from 'vitest';
import { checkAnswerable } from '../../src/engine/answerable.js';
import { QueryLog } from '../../src/query/log/query-log.js';
import { readQueryHeader } from '../../src/query/workload-file.js';
import { DEFAULT_READ_LIMITS } from '../../src/rdf/read-limits.js';
import { fromRdfJs, isBlank, parseTerm, parseTermWith, toRdfJs } from '../../src/rdf/term.js';
import { readEditText } from '../../src/service/sources/edit-text.js';
import { readSolutions } from '../../src/sources/endpoint/results.js';
import { displayUrl, resolveSettings } from '../../src/sources/endpoint/settings.js';
import { normalHost, parseAllowedHosts } from '../../src/sources/guard/hosts.js';
import { parseDatabaseUrl } from '../../src/sources/postgres/url.js';
import { read } from '../rdf/reading.js';
import { fuzz, unlessRefused } from '../support/fuzzing.js';

const streamOf = (text) => Readable.from([Buffer.from(text)]);
const expectCanonical = (term) => expect(parseTermWith(term, (value) => value)).toBe(term);

/** Without a source, a change asks it only for the number of its blank nodes. */
const DATABASE = { query: async () => ({ rows: [{ number: '7' }] }) };
const TERMS = ['<http://e.org/a%20b#c>', '"a\\n\\u00E9\\""', '"chat"@fr-CA', '"1"^^<http://e.org/n>', '_:b.1'];
const QUERIES = [
  'PREFIX : <http://e.org/> SELECT ?x { ?x :p "a"@en ; :q/:r* [ a :C ] FILTER(regex(?x, "^a")) } LIMIT 3',
  'SELECT (COUNT(*) AS ?n) { ?s <urn:p> (1 2.5) OPTIONAL { ?s ?p ?o } VALUES ?s { <urn:a> } } GROUP BY ?s',
];

test('query logs', () => {
  const lines = QUERIES.flatMap((query) => [
    query,
    JSON.stringify({ query, count: 3 }),
    JSON.stringify({ url: `/sparql?${new URLSearchParams({ query })}` }),
    `::1 - - [1/Jan/2020:00:00:00 +0000] "GET /sparql?query=${encodeURIComponent(query)} HTTP/1.1" 200 5 "-"`,
  ]);
  const readLog = async (line) => {
    const log = new QueryLog(checkAnswerable, DEFAULT_READ_LIMITS);
    const { unused } = await log.read(streamOf(`${line}\n${line.replace('urn:a', 'urn:b').replace('en', 'fr')}`));
    for (const { sparql, parameters } of await log.queries()) {
      expect(() => checkAnswerable(sparql, undefined, parameters)).not.toThrow();
    }
    return unused.length === 0;
  };
  return fuzz(lines, readLog, { runs: 200, length: 30_000 });
});

test('workload headers', () =>
  fuzz(['#+ weight: 2.5e1 # often\r\nPREFIX : <urn:>\n#+ parameters: ?a, $b c\nASK {}'], (text) => {
    const { weight = 1, parameters = [] } = readQueryHeader(text);
    expect(weight > 0 && Number.isFinite(weight)).toBe(true);
    expect(new Set(parameters).size).toBe(parameters.length);
    return true;
  }));

test('terms', () =>
  fuzz(TERMS, (text) => {
    const term = parseTerm(text);
    expectCanonical(term);
    expect(fromRdfJs(toRdfJs(term))).toBe(term);
    expect(Buffer.from(term).toString()).toBe(term);
    return true;
  }));

test('N-Triples and N-Quads, which Oxigraph reads alike wherever both accept them', () => {
  const documents = TERMS.map((term) => `<urn:s> <urn:p> ${term} .\r\n# note\n_:a <urn:p> ${term} <urn:g> . # end`);
  const masked = (triple) => triple.map((term) => (isBlank(term) ? '_:' : term));
  const readByOracle = (text) => {
    try {
      return parse(Buffer.from(text), { format: 'application/n-quads' });
    } catch {
      return undefined;
    }
  };
  return fuzz(
    documents,
    async (text) => {
      await unlessRefused(() => read(text));
      const triples = await read(text, { mediaType: 'application/n-quads' }, text.length > 1_000 ? 1 << 16 : 7);
      triples.flat().forEach(expectCanonical);
      const expected = readByOracle(text)?.map((quad) => [quad.subject, quad.predicate, quad.object].map(fromRdfJs));
      if (expected) expect(triples.map(masked)).toEqual(expected.map(masked));
      return true;
    },
    { runs: 500 },
  );
});

test.each(['insert', 'delete'] as const)('the text of changeTriples to %s', (field) => {
  const texts = [
    '@prefix : <http://e.org/> .\n:a :p "x"@en, 1.5, true ; a :C .\n_:u1_b :q """two\nlines"""^^:t .',
    'BASE <http://e.org/a/>\n<b> <../c> [ <p> ( 1 <d> ) ] . # note',
  ];
  return fuzz(
    texts,
    async (text) => {
      (await readEditText(DATABASE, null, field, text, DEFAULT_READ_LIMITS))
        .flat()
        .slice(0, 50)
        .forEach(expectCanonical);
      return true;
    },
    { runs: 500, length: 100_000 },
  );
});

test('PostgreSQL URLs', () =>
  fuzz(['postgres://me:p%40ss@db.example.org:5433/shop?sslmode=require', 'postgresql://me@[::1]/d'], (text) => {
    const { host, port, user, password, database } = parseDatabaseUrl(text);
    expect(host).toMatch(/^[\w.:-]+$/);
    expect(port).toBeGreaterThan(0);
    // It would end a field of the start-up message, and begin another.
    expect(`${user}${password}${database}`).not.toContain('\0');
    return true;
  }));

test('endpoint URLs', () =>
  fuzz(['https://me:p%40ss@store.example.org:8890/sparql;key=abcd?key=efgh', 'http://[::1]/q'], (endpoint) => {
    const { url, redact, authorization } = resolveSettings({ endpoint });
    expect(url.href).toMatch(/^https?:\/\/[^@/]+\//);
    expect(displayUrl(url)).not.toContain('?');
    expect(redact(`${authorization}`)).not.toMatch(/Basic \w/);
    return true;
  }));

test('allowed hosts', () =>
  fuzz(['Store.example.org.:8890', '[::ffff:10.0.0.1]:5432', '0x7f.1', 'fd00::1'], (entry) => {
    const [{ host }] = parseAllowedHosts([entry]);
    expect(normalHost(host)).toBe(host);
    return true;
  }));

test("an endpoint's results", () => {
  const values = [
    { type: 'uri', value: 'urn:a' },
    { type: 'bnode', value: 'nodeID://b1' },
    { type: 'literal', value: '\uFEFFé\n', 'xml:lang': 'fr' },
    { type: 'typed-literal', value: '1', datatype: 'urn:n' },
  ];
  const documents = values.map((x) => JSON.stringify({ head: { vars: ['x'] }, results: { bindings: [{ x }, {}] } }));
  return fuzz(documents, async (text) => {
    const solutions = await readSolutions(streamOf(text));
    // A byte-order mark between tokens is passed over.
    const json = Buffer.from(text)
      .toString()
      .replace(/("(?:\\.|[^"\\])*")|\uFEFF/g, '$1');
    const { bindings } = JSON.parse(json).results;
    expect(solutions.map(Object.keys)).toEqual(bindings.map((row) => Object.keys(row).map((name) => `?${name}`)));
    for (const [at, solution] of solutions.entries()) {
      for (const [name, term] of Object.entries(solution)) {
        expectCanonical(term);
        if (!isBlank(term)) expect(toRdfJs(term).value).toBe(bindings[at][name.slice(1)].value);
      }
    }
    return true;
  });
});

test('a short change cannot fill the memory by repeating a long prefix', async () => {
  const statements = `${':s :p :o . '.repeat(100)}${' '.repeat(2 ** 18)}`.repeat(8);
  const text = `@prefix : <urn:${'x'.repeat(100_000)}> . ${statements}`;
  await expect(readEditText(DATABASE, null, 'insert', text, DEFAULT_READ_LIMITS)).rejects.toThrow('Split the change');
});
