import { expect, test } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { RDF, RDF_TYPE, XSD } from '../../src/rdf/vocabulary.js';

const atomsOf = (where) => parseQuery(`PREFIX : <urn:> SELECT * { ${where} }`).patterns[0].atoms;

function errorOf(sparql) {
  try {
    return parseQuery(sparql);
  } catch (error) {
    return { code: error.code, message: error.message, ...error.place };
  }
}

test('nested groups make one pattern, with each atom once and only bound variables in its head', () => {
  const variables = ['?o', '?unbound'];
  const atoms = [
    ['?s', RDF_TYPE, '<urn:C>'],
    ['?s', '?p', '?o'],
  ];
  expect(parseQuery('SELECT ?o ?unbound { ?s a <urn:C> { $s ?p ?o { ?s a <urn:C> } {} } }')).toEqual({
    form: 'SELECT',
    variables,
    parameters: [],
    exists: [],
    template: [],
    patterns: [{ atoms, head: ['?o'], bag: true, lookedUp: [] }],
    root: { type: 'project', variables, input: { type: 'pattern', index: 0 } },
  });
});

test.each(['DISTINCT', 'REDUCED'])('%s needs no multiplicities', (modifier) => {
  const query = parseQuery(`SELECT ${modifier} ?s { ?s ?p ?o }`);
  expect(query).toMatchObject({ patterns: [{ bag: false }], root: { type: 'distinct', input: { type: 'project' } } });
});

test('* selects the named variables in the order written', () => {
  expect(parseQuery('SELECT * { [ ?b ?a ] ?d [ ?c _:x ] }').variables).toEqual(['?b', '?a', '?d', '?c']);
  expect(parseQuery('\uFEFFselect * {}')).toMatchObject({ variables: [], patterns: [{ atoms: [], head: [] }] });
});

test("blank nodes and collections become variables that differ from the user's", () => {
  expect(parseQuery('SELECT ?_b1 { _:x ?_b2 (_:x) }').patterns[0]).toMatchObject({
    head: [],
    atoms: [
      ['?_b3', '?_b2', '?_b4'],
      ['?_b4', `<${RDF}first>`, '?_b3'],
      ['?_b4', `<${RDF}rest>`, `<${RDF}nil>`],
    ],
  });
});

test.each([
  ['007', `"007"^^<${XSD}integer>`],
  ['+1.50', `"+1.50"^^<${XSD}decimal>`],
  ['1E0', `"1E0"^^<${XSD}double>`],
  ['TRUE', `"true"^^<${XSD}boolean>`],
  ["'a'@EN", '"a"@en'],
  [`"a"^^<${XSD}string>`, '"a"'],
  ['"""a\n"b"""^^:t', '"a\\n\\"b"^^<urn:t>'],
  [String.raw`"\u00e9\u0022\\u0041"`, String.raw`"é\"\\u0041"`],
  [':Category:Art', '<urn:Category:Art>'],
  [String.raw`:\u00e9\,b%20`, '<urn:é,b%20>'],
  [`"${'('.repeat(70)}"`, `"${'('.repeat(70)}"`],
])('%s is the term %s', (written, term) => {
  expect(atomsOf(`?s ?p ${written}`)).toEqual([['?s', '?p', term]]);
});

test('a subject or predicate that is written once serves each of its triples', () => {
  expect(atomsOf(':a:1 :b:2 :x, :y ; :c :z').map((atom) => atom.join(' '))).toEqual([
    '<urn:a:1> <urn:b:2> <urn:x>',
    '<urn:a:1> <urn:b:2> <urn:y>',
    '<urn:a:1> <urn:c> <urn:z>',
  ]);
});

test('a comment ends at a lone CR', () => {
  expect(atomsOf('# note\r ?s <urn:#p> """#\r"""\n')).toEqual([['?s', '<urn:#p>', '"#\\r"']]);
});

test('each BASE holds from where it stands', () => {
  const query = parseQuery('PREFIX a: <x#> BASE <../c/> SELECT * { a:s <p> <> }', 'http://h/a/b');
  expect(query.patterns[0].atoms).toEqual([['<http://h/a/x#s>', '<http://h/c/p>', '<http://h/c/>']]);
});

test.each([
  ['SPARQL Update', '\n INSERT DATA {}'],
  ['SERVICE', 'SELECT * { FILTER EXISTS {\n SERVICE ?g {} } }'],
  ['SERVICE', 'SELECT * { OPTIONAL {\n SERVICE <urn:s> {} } }'],
  ['The function <urn:f>', 'SELECT * { BIND(1 +\n <urn:f>(1) AS ?unused) }'],
  ['RDF-star', 'SELECT * {\n << ?s ?p ?o >> ?q ?r }'],
])('%s is refused by name and place', (name, sparql) => {
  const message = expect.stringContaining(`${name} is not supported`);
  expect(errorOf(sparql)).toEqual({ code: 'UNSUPPORTED', message, line: 2, column: 2 });
});

test.each([
  ['', 1, 1, 'is empty'],
  ['# only a comment', 1, 17, 'is empty'],
  ['SELEKT * {}', 1, 1, "Unexpected 'SELEKT'"],
  ['SELECT * {\r\n ?s ?p }', 2, 8, 'Expected a variable, an IRI or a literal'],
  ['SELECT * { ?s ?p ?o\n', 1, 20, 'ends too early'],
  ['SELECT * { ?s ?p ?o ?a ?b ?c }', 1, 21, "'.' between"],
  ['SELECT * { ?s ?p "a }', 1, 18, 'not closed'],
  ['SELECT * { ?s <urn:a b> ?o }', 1, 15, 'no space'],
  ['SELECT * { ?s <p> ?o }', 1, 15, 'no base IRI'],
  ['SELECT * { "\\u00e9" x:p ?o }', 1, 21, "prefix 'x:' is not declared"],
  ['SELECT * { ?s ?p "\\uD800" }', 1, 19, 'surrogate'],
  ['SELECT * { ?s ?p ?o BIND(1 AS ?o) }', 1, 31, "cannot assign '?o'"],
  ['SELECT (1 AS ?o) { ?s ?p ?o }', 1, 14, "cannot assign '?o'"],
  ['SELECT ?o (COUNT(*) AS ?n) { ?s ?p ?o }', 1, 8, 'must stand in GROUP BY'],
  ['SELECT * { ?s ?p ?o } GROUP BY ?s', 1, 8, 'cannot select *'],
  ['SELECT * { \u001b[2J }', 1, 12, '\\u001B'],
])('%j has a syntax error at %i:%i', (sparql, line, column, cause) => {
  expect(errorOf(sparql)).toEqual({ code: 'SYNTAX', message: expect.stringContaining(cause), line, column });
});

test('size and nesting have limits, and the parser works after them', () => {
  const star = (size) => Array.from({ length: size }, (_, n) => `?s ?p ${n} .`).join(' ');
  const tooMuch = [
    star(257),
    '{'.repeat(50_000),
    `?s ?p ${'('.repeat(65)}`,
    ' '.repeat(1_000_000),
    'OPTIONAL {} '.repeat(1001),
    `FILTER(1${' * 1'.repeat(20_000)})`,
  ];
  for (const where of tooMuch) expect(errorOf(`SELECT * { ${where} }`).code).toBe('LIMIT_EXCEEDED');
  expect(atomsOf(star(256))).toHaveLength(256);
  expect(atomsOf(`?s ?p ${'[ ?p '.repeat(63)} 1 ${']'.repeat(63)}`)).toHaveLength(64);
});
