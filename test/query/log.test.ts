import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkAnswerable } from '../../src/engine/answerable.js';
import { QueryLog } from '../../src/query/log/query-log.js';
import { shapeOf } from '../../src/query/log/shape.js';
import { answerFromViews } from '../support/answering.js';
import { oracle, sortRows } from '../support/oracle.js';

async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function read(content, chunkSize = 65_536) {
  const log = new QueryLog(checkAnswerable);
  const summary = await log.read(inChunks(Buffer.from(content), chunkSize));
  return { ...summary, queries: await log.queries() };
}

const PREFIX = 'PREFIX : <u:> ';

async function fold(...texts) {
  const { queries, unused } = await read(texts.map((text) => encodeURIComponent(PREFIX + text)).join('\n'));
  expect(unused).toEqual([]);
  for (const { sparql, parameters } of queries) checkAnswerable(sparql, undefined, parameters);
  return queries.map((query) => ({ ...query, sparql: query.sparql.replace(PREFIX, '') }));
}

describe('formats', () => {
  const QUERY = 'SELECT ?x { ?x <u:p>+ "é & 1%" }';
  const form = new URLSearchParams({ format: 'json', query: QUERY, timeout: '5' });
  const access = (request, referrer = '-') =>
    `192.0.2.1 - - [10/Oct/2025:13:55:36 +0000] "${request} HTTP/1.1" 200 23 "${referrer}" "curl/8"`;
  const LINES = {
    'an access log': access(`GET /sparql?${form}`, '/ui?query=ASK%7B%7D'),
    'an access log with its host': `ask.example.org:443 ${access(`GET /sparql?${form}`)}`,
    "nginx's escapes": access('GET /?query=SELECT+?x+{+?x+<u:p>%2B+\\x22\\xC3\\xA9+%26+1%25\\x22+}'),
    "Apache's escapes": access('GET /?query=SELECT+?x+{+?x+<u:p>%2B+\\"\\xc3\\xa9+%26+1%25\\"+}'),
    'a URL': `https://example.org/sparql?${form}`,
    'a form': `${form}`,
    'an encoded query': encodeURIComponent(QUERY),
    'an encoded query with a bare plus': encodeURI(QUERY),
    'a form-encoded query': `${new URLSearchParams({ q: QUERY })}`.slice(2),
    'a plain query': QUERY,
    JSON: JSON.stringify({ time: 1, query: QUERY }),
    'JSON with an encoded query': JSON.stringify({ Query: `?${form}` }),
    "nginx's JSON": JSON.stringify({ request: 'POST /sparql HTTP/1.1', request_body: `${form}` }),
  };

  test.each(Object.entries(LINES))('%s', async (_, line) => {
    expect(await read(line)).toMatchObject({ lines: 1, unused: [], queries: [{ sparql: QUERY, weight: 1 }] });
  });

  const all = Object.values(LINES);
  test.each([
    ['gzip', gzipSync(all.join('\n'))],
    ['CRLF and a byte-order mark', `\uFEFF${all.join('\r\n\r\n')}\r\n`],
    ['UTF-16', Buffer.from(`\uFEFF${all.join('\r')}`, 'utf16le')],
  ])('all in one file, with %s, in small chunks', async (_, content) => {
    expect(await read(content, 7)).toMatchObject({ lines: all.length, queries: [{ weight: all.length }] });
  });

  test('lines that cannot be used are counted by cause', async () => {
    const lines = [
      access('GET /favicon.ico', `/sparql?${form}`),
      access(`OPTIONS /sparql?${form}`),
      '',
      'query=SELECT+%7',
      'SELECT nothing',
      'ASK { SERVICE <u:s> {} }',
      'ASK { FILTER REGEX("a", "(?=a)") }',
      '{"query": "ASK {}"',
      '{"query": "ASK {}", "count": -1}',
      '{"query": "ASK {}", "count": 7}',
      'x'.repeat(4_000_001),
      access(`GET /?${form}`).slice(0, 90),
      'ASK { ?s ?p "\xE9" }',
    ];
    const { unused, queries } = await read(Buffer.from(lines.join('\r\n'), 'latin1'));
    expect(queries).toMatchObject([{ sparql: 'ASK {}', weight: 7 }]);
    expect(unused.map(({ firstLine, lines, message }) => `${firstLine} ${lines} ${message}`)).toEqual(
      [
        '1 2 The line holds no query',
        '4 1 The URL encoding',
        '5 1 The query is not well-formed',
        '6 1 SERVICE is not supported',
        'look-around',
        '8 1 The line is not well-formed JSON',
        '9 1 The count',
        '11 1 The line has more than',
        '12 1 The request is cut off',
        '13 1 The line holds bytes',
      ].map((text) => expect.stringContaining(text)),
    );
  });

  test('new queries past the limit are counted, and known ones still gain weight', async () => {
    const long = (at) => `ASK { ?s <u:p${at}> ?o } #${'x'.repeat(990_000)}`;
    const { unused, queries } = await read([...Array(14).keys(), 0].map(long).join('\n'));
    expect(unused).toMatchObject([{ code: 'LIMIT_EXCEEDED', lines: 2, firstLine: 13 }]);
    expect(queries.map(({ weight }) => weight)).toEqual([2, ...Array(11).fill(1)]);
  });
});

describe('merging', () => {
  test('names, prefixes, spacing and order do not count, and the commonest names are kept', async () => {
    const usual = 'SELECT ?n { ?x a :A, :B ; :name ?n ; :knows [ :age 7 ] }';
    const other = 'select $m where{_:k <u:age> 7.?y <u:knows> _:k. # why\n ?y a :B. ?y :name ?m. ?y a :A}';
    const [alone] = await fold(other);
    expect(await fold(other, usual, usual)).toMatchObject([
      { name: alone.name, sparql: usual, weight: 3, parameters: [], aliases: [] },
    ]);
  });

  test('a name is the same in every release', async () => {
    expect((await fold('SELECT ?n { :a :name ?n }'))[0].name).toMatchInlineSnapshot(`"name-76b00d348a"`);
  });

  test.each([
    ['SELECT ?x { ?x :p ?y }', 'SELECT ?y { ?x :p ?y }'],
    ['SELECT ?x { ?x :p ?y }', 'SELECT DISTINCT ?x { ?x :p ?y }'],
    ['SELECT * { ?x :p ?y }', 'SELECT * { ?x :p [] }'],
    ['ASK { ?x :p ?y }', 'ASK { ?x :q ?y }'],
    ['ASK { ?x :p ?y }', 'ASK { ?x :p ?x }'],
    ['ASK { ?x :p+ ?y }', 'ASK { ?x :p* ?y }'],
    ['ASK { ?x :p :a }', 'ASK { ?x :p :a, :b }'],
    ['ASK { ?x :p ?y FILTER(?y > 1) }', 'ASK { ?x :p ?y FILTER(?y < 1) }'],
    ['CONSTRUCT WHERE { ?x :p ?y }', 'CONSTRUCT WHERE { ?x :p ?y } LIMIT 2'],
    ['SELECT * { VALUES (?x ?y) { (1 UNDEF) } }', 'SELECT * { VALUES (?x ?y) { (UNDEF 1) } }'],
    ['BASE <u:/a/> SELECT (IRI("x") AS ?i) {}', 'BASE <u:/b/> SELECT (IRI("x") AS ?i) {}'],
    ['CONSTRUCT WHERE { :a :p ?y }', 'CONSTRUCT { :b :p ?y } { :c :p ?y }'],
  ])('%s is not %s', async (...texts) => {
    expect(await fold(...texts)).toHaveLength(2);
  });
});

describe('folding', () => {
  test.each([
    ['ASK { ?x a :A ; :p 1 }', 'ASK { ?x :p "b"@en ; a :A }', 'ASK { ?x a :A ; :p ?p }'],
    ['ASK { ?x a :M, :A }', 'ASK { ?x a :Z, :M }', 'ASK { ?x a :M, ?type2 }'],
    ['ASK { :a :p ?x . ?x :q :a }', 'ASK { :b :p ?x . ?x :q :b }', /^ASK { (\?\w+) :p \?x . \?x :q \1 }$/],
    ['ASK { :a :p ?x . ?x :q :a }', 'ASK { :b :p ?x . ?x :q :c }', 'ASK { ?subject :p ?x . ?x :q ?q }'],
    ['ASK { :a :p ?x ; :q ?y }', 'ASK { :b :p ?x . :b :q ?y }', 'ASK { ?subject :p ?x ; :q ?y }'],
    ['ASK { :a :p ?x ; :q ?y }', 'ASK { :a :p ?x . :b :q ?y }', 'ASK { :a :p ?x . ?subject2 :q ?y }'],
    ['ASK{<u:a>a?subject}', 'ASK{<u:b>a?subject}', 'ASK{ ?subject2 a?subject}'],
    ['ASK { ?x :p (1 2) }', 'ASK { ?x :p (1 3) }', /^ASK { \?x :p \(1 \?first2? \) }$/],
    ['DESCRIBE :a', 'DESCRIBE :b', 'DESCRIBE ?resource'],
    ['CONSTRUCT WHERE { :a :p ?y }', 'CONSTRUCT WHERE { :b :p ?y }', 'CONSTRUCT WHERE { ?subject :p ?y }'],
  ])('%s and %s', async (first, second, folded) => {
    const sparql = typeof folded === 'string' ? folded : expect.stringMatching(folded);
    expect(await fold(first, second)).toMatchObject([{ sparql, weight: 2 }]);
  });

  test.each([
    [
      'ASK { ?x :p ?y FILTER(?y > 1) }',
      'ASK { ?x :p ?y FILTER(?y > "b") }',
      'ASK { ?x :p ?y FILTER(?y > ?value ) }',
      ['value'],
    ],
    [
      'ASK { :a :p ?y FILTER(?y != :a) }',
      'ASK { :b :p ?y FILTER(?y != :b) }',
      'ASK { ?subject :p ?y FILTER(?y != ?subject ) }',
      ['subject'],
    ],
    [
      'SELECT ?y { BIND((:a) AS ?x) ?x :p ?y }',
      'SELECT ?y { BIND(:b AS ?x) ?x :p ?y }',
      'SELECT ?y { BIND(( ?value ) AS ?x) ?x :p ?y }',
      ['value'],
    ],
    [
      'ASK { ?x :p ?y FILTER(?y NOT IN (1, 2)) }',
      'ASK { ?x :p ?y FILTER(?y NOT IN (3)) }',
      'ASK { ?x :p ?y FILTER(?y NOT IN (?list) ) }',
      ['list'],
    ],
    [
      'SELECT * { VALUES ?x { :a } ?x :p ?y }',
      'SELECT * { VALUES (?x) { (:b) (:c) } ?x :p ?y }',
      'SELECT * { VALUES ?x { :a } ?x :p ?y }',
      ['x'],
    ],
    [
      'SELECT * { VALUES (?x ?y) { (1 2) } }',
      'SELECT * { VALUES (?x ?y) { (3 4) (5 6) } }',
      'SELECT * { VALUES (?x ?y) { (1 2) } }',
      [],
    ],
    [
      'SELECT * { ?x :p ?y } ORDER BY ?x LIMIT 1',
      'SELECT * { ?x :p ?y } ORDER BY ?x OFFSET 1 LIMIT 1',
      'SELECT * { ?x :p ?y } ORDER BY ?x',
      [],
    ],
    ['SELECT * { ?x :p ?y } LIMIT 1', 'SELECT * { ?x :p ?y }', 'SELECT * { ?x :p ?y }', []],
    [
      'ASK { SELECT * { ?x :p ?y } LIMIT 1 }',
      'ASK { SELECT * { ?x :p ?y } LIMIT 2 }',
      'ASK { SELECT * { ?x :p ?y } LIMIT 1 }',
      [],
    ],
  ])('%s and %s are one template, and keep their own names as aliases', async (first, second, sparql, parameters) => {
    const alone = [...(await fold(first)), ...(await fold(second))];
    const aliases = alone.map((query) => ({ name: query.name, sparql: PREFIX + query.sparql, parameters: [] }));
    const [template, ...others] = await fold(first, second);
    expect([template, others]).toMatchObject([{ sparql, parameters, weight: 2, aliases }, []]);
    expect(aliases.map(({ name }) => name)).not.toContain(template.name);
  });

  test('a parameter keeps its first few values, and a constant that never varied is noted unless it is a class', async () => {
    const line = (at) => `SELECT * { VALUES ?x { :x${at} :y } ?x a :A ; :in :kiel ; :p ${at % 7} }`;
    const [{ samples, soleValues }] = await fold(...Array.from({ length: 20 }, (_, at) => line(at)));
    const integer = (value) => `"${value}"^^<http://www.w3.org/2001/XMLSchema#integer>`;
    expect(samples).toEqual([
      { parameter: 'p', values: [0, 1, 2, 3, 4].map(integer) },
      { parameter: 'x', values: ['<u:x0>', '<u:y>', '<u:x1>', '<u:x2>', '<u:x3>'] },
    ]);
    expect(soleValues).toEqual(['<u:kiel>']);
  });

  // Each pair is one query in two spellings. A capital stands for a constant.
  const TEMPLATES = [
    ['SELECT * { A :p ?x , ?y ; # ,\n (:p|:q)+ C ;; :q D }', 'SELECT * { A :p ?x . B :p ?y . B (:p|:q)+ C . D :q D }'],
    ['SELECT * { ?x :p A MINUS { ?y :q B } }', 'SELECT*{?x :p A MINUS{?y :q A}}'],
    ['SELECT * { A :p [ :q B ], C }', 'SELECT * { D :p C . _:n :q B . A :p _:n }'],
    ['SELECT * { A :p* ?x OPTIONAL { ?x :q B } }', 'SELECT * { A :p* ?x OPTIONAL { ?x :q A } }'],
    ['SELECT (COUNT(DISTINCT *) AS ?x) { { SELECT * { A :p ?y } } FILTER NOT EXISTS { B :q ?y } }'],
  ];
  const names = ['a', 'b', 'c'];
  const node = fc.constantFrom(...names.map((name) => `<u:${name}>`));
  const cycle = names.map((name, at) => [`<u:${name}>`, '<u:p>', `<u:${names[(at + 1) % 3]}>`]);

  test('for every logged query, some values make the folded one the same query, with the same answers', async () => {
    const instances = fc.array(fc.tuple(fc.nat(), fc.array(node, { minLength: 4, maxLength: 4 })), {
      minLength: 1,
      maxLength: 3,
    });
    const data = fc.array(fc.tuple(node, fc.constantFrom('<u:p>', '<u:q>'), node));
    const property = fc.asyncProperty(
      fc.constantFrom(...TEMPLATES),
      instances,
      data,
      async (spellings, drawn, more) => {
        const texts = drawn.map(([choice, terms]) =>
          spellings[choice % spellings.length].replace(/\b[A-D]\b/g, (letter) => terms['ABCD'.indexOf(letter)]),
        );
        const [{ sparql, parameters }, ...others] = await fold(...texts);
        expect(others).toEqual([]);
        const triples = [...cycle, ...more];
        const choices = parameters.reduce(
          (all, parameter) => all.flatMap((values) => names.map((name) => ({ ...values, [parameter]: `<u:${name}>` }))),
          [{}],
        );
        const identity = (text) => {
          const { key, places } = shapeOf(PREFIX + text);
          return key + places.map(({ term }) => term);
        };
        for (const text of texts) {
          const wanted = identity(text);
          const values = choices.find(
            (given) => identity(sparql.replace(/\?(\w+)/g, (all, name) => given[name] ?? all)) === wanted,
          );
          expect(values, `${sparql} for ${text}`).toBeDefined();
          const { variables, rows } = await answerFromViews(PREFIX + sparql, triples, undefined, {
            parameters: values,
            timeLimitSeconds: 0.001,
          });
          expect(variables.filter((name) => !['x', 'y'].includes(name))).toEqual([]);
          expect(sortRows(rows)).toEqual(sortRows(oracle(triples).select(PREFIX + text, variables)));
        }
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 60 });
  });
});

test('a chain of operators that would overflow the stack is refused like any other oversized query', () => {
  const chain = (length) => `ASK { ?s ?p ?o FILTER(${Array.from({ length }, (_, at) => `?o = ${at}`).join(' || ')}) }`;
  expect(shapeOf(chain(240)).variables).toHaveLength(3);
  expect(() => shapeOf(chain(10_000))).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
});
