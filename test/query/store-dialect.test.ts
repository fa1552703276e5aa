import { expect, test } from 'vitest';
import { QueryLog } from '../../src/query/log/query-log.js';
import { parseQuery } from '../../src/query/parse.js';
import { readPrefixes, withPrefixes } from '../../src/query/syntax/predefined-prefixes.js';
import { RDF_TYPE, XSD } from '../../src/rdf/vocabulary.js';
import { answerFromViews } from '../support/answering.js';
import { ex } from '../support/searching.js';

const PREFIX = 'PREFIX : <http://example.org/> ';
const integer = (value) => `"${value}"^^<${XSD}integer>`;
const DATA = [
  [ex('a'), ex('v'), integer(1)],
  [ex('b'), ex('v'), integer(2)],
];
const rowsOf = async (sparql) => (await answerFromViews(sparql, DATA)).rows.map((row) => row.join(' ')).sort();

function refusalOf(read) {
  try {
    read();
  } catch ({ code, message, place }) {
    return { code, message, ...place };
  }
  return undefined;
}

test.each([
  ['SELECT ?w { ?x :v ?v LET (?w := ?v + 1) }', [integer(2), integer(3)]],
  ['SELECT ?w { :a :v ?v . let(?w:=?v) }', [integer(1)]],
  ['SELECT ?x { ?x :v ?v LET (?v := 2.0) }', [ex('b')]],
  ['SELECT * { ?x :v ?v LET (?v := 1 / 0) }', [`${ex('a')} ${integer(1)}`, `${ex('b')} ${integer(2)}`]],
  ['PREFIX let: <http://example.org/> SELECT ?let { ?let let:v 1 FILTER (:=?let || true) }', [ex('a')]],
  ['SELECT ?x { hint:Query hint:optimizer "None" . ?x :v 1 . hint:Prior hint:runFirst true }', [ex('a')]],
  [
    'SELECT ?x { ?x :v 1 OPTIONAL { <urn:q> <http://aws.amazon.com/neptune/vocab/v01/QueryHints#joinOrder> "Ordered" } }',
    [ex('a')],
  ],
  ['DEFINE sql:select-option "order" SELECT ?x { ?x :v 2 }', [ex('b')]],
  ["SELECT ?s { BIND ('define sql:log-enable 2' AS ?s) }", ['"define sql:log-enable 2"']],
])('%s', async (sparql, rows) => {
  expect(await rowsOf(PREFIX + sparql)).toEqual(rows);
});

test.each([
  ['ASK { ?o bif:contains "oak" }', 'The magic predicate <bif:contains> is not supported. Virtuoso', 10],
  ['ASK { ?o ^bds:search "oak" }', 'Blazegraph computes', 11],
  ['ASK { ?s <http://jena.apache.org/text#query> ("oak" 10) }', 'Jena computes', 10],
  ['ASK { hint:Query hint:describeMode "CBD" }', 'describeMode> is not supported. Unlike those for the optimizer', 18],
  ['ASK { GRAPH <urn:x-arq:UnionGraph> {} }', 'The pseudo-graph <urn:x-arq:UnionGraph>', 13],
  ['ASK FROM <http://www.ontotext.com/explicit> {}', 'The pseudo-graph', 10],
  ['DEFINE input:inference "rules" ASK {}', 'DEFINE input:inference', 1],
  ['ASK { OPTIONAL { ?x ?p ?v } LET (?v := 1) }', 'LET of a variable', 29],
])('%s is refused by name', (sparql, name, column) => {
  expect(refusalOf(() => parseQuery(sparql))).toEqual({
    code: 'UNSUPPORTED',
    message: expect.stringContaining(name),
    line: 1,
    column,
  });
});

test('the usual prefixes need no declaration, a declaration prevails, and those that stores differ on are not guessed', () => {
  const predicateOf = (sparql) => parseQuery(sparql).patterns[0].atoms[0][1];
  expect(predicateOf('ASK { ?s rdf:type ?o }')).toBe(RDF_TYPE);
  expect(predicateOf('PREFIX rdf: <urn:> ASK { ?s rdf:type ?o }')).toBe('<urn:type>');
  expect(() => parseQuery('ASK { ?s schema:name ?o }')).toThrow("'schema:' is not declared");
});

const OWN = readPrefixes('# ours\r\n@prefix ex: <http://example.org/> .\r\nprefix dc:<urn:dc:>\nPREFIX : <urn:bare:>');

test('more prefixes come from declarations in either syntax, and change no place of an error', () => {
  const text = withPrefixes('\uFEFFASK { ex:a dc:b :c }', OWN);
  expect(parseQuery(text).patterns[0].atoms).toEqual([[ex('a'), '<urn:dc:b>', '<urn:bare:c>']]);
  expect(withPrefixes(text, OWN)).toBe(text);
  expect(parseQuery(withPrefixes('PREFIX ex: <urn:> ASK { ex:a ?p ?o }', OWN)).patterns[0].atoms[0][0]).toBe('<urn:a>');
  expect(refusalOf(() => parseQuery(withPrefixes('ASK {\n ex:a no:b ?o }', OWN)))).toMatchObject({
    line: 2,
    column: 7,
  });
});

test.each([
  ['PREFIX a: <urn:a>\nex = http://example.org/', 'SYNTAX'],
  ['PREFIX a: <urn:a>\nPREFIX a: <urn:b>', 'CONFLICT'],
  ['\nPREFIX a: <relative>', 'SYNTAX'],
])('the prefixes %j are refused with their line', (text, code) => {
  expect(refusalOf(() => readPrefixes(text))).toMatchObject({ code, line: 2 });
});

test("a log's queries are folded with the prefixes, into texts that stand on their own", async () => {
  const log = new QueryLog(parseQuery, undefined, OWN);
  const lines = ['a', 'b'].map((name) => `/sparql?query=${encodeURIComponent(`SELECT ?v { ex:${name} ex:v ?v }`)}\n`);
  expect(await log.read(ReadableStream.from([Buffer.from(lines.join(''))]))).toEqual({ lines: 2, unused: [] });
  const [{ sparql, parameters, weight }, ...others] = await log.queries();
  expect([weight, others]).toEqual([2, []]);
  expect((await answerFromViews(sparql, DATA, undefined, { parameters: { [parameters[0]]: ex('b') } })).rows).toEqual([
    [integer(2)],
  ]);
});
