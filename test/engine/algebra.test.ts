import { describe, expect, test } from 'vitest';
import { toRdfJs } from '../../src/rdf/term.js';
import { RDF_TYPE, XSD } from '../../src/rdf/vocabulary.js';
import { answerFromViews, viewsFor } from '../support/answering.js';
import { ex, loadViews } from '../support/searching.js';
import { refusal } from './snapshots.js';

const PREFIX = 'PREFIX : <http://example.org/> ';
const termOf = (word) => (/^\d/.test(word) ? `"${word}"^^<${XSD}integer>` : word.startsWith('"') ? word : ex(word));
const graphOf = (text) => text.split(', ').map((triple) => triple.split(' ').map(termOf));
const short = (term) => term?.replace(/^<http:\/\/example.org\/(.*)>$|^"(.*)"\^\^.*/, '$1$2') ?? '-';

const DATA = graphOf('a n 3, a n 10, b n 3, c n 007, d n 7, a p b, b p c, a q b, a name "Ann"');

async function rowsOf(sparql, given = {}) {
  const parameters = Object.fromEntries(Object.entries(given).map(([name, word]) => [name, termOf(word)]));
  const { rows } = await answerFromViews(PREFIX + sparql, DATA, undefined, { parameters });
  const shown = rows.map((row) => row.map(short).join(' '));
  return (/ORDER BY[^}]*$/.test(sparql) ? shown : shown.sort()).join(', ');
}

async function viewSetFor(sparql, parameters) {
  const { recommendation, tableOf } = await viewsFor(PREFIX + sparql, DATA, undefined, { parameters });
  return loadViews(recommendation, tableOf);
}

test.each([
  ['SELECT ?s { ?s :n ?v } ORDER BY ?v ?s', 'a, b, c, d, a'],
  ['SELECT DISTINCT ?s { ?s :n ?v } ORDER BY DESC(?v) DESC(?s)', 'a, d, c, b'],
  ['SELECT ?s { ?s :n [] } ORDER BY ?s OFFSET 1 LIMIT 2', 'a, b'],
  ['SELECT ?s { ?s :n [] } ORDER BY ?s LIMIT 0', ''],
  ['SELECT ?s { ?s :n [] } ORDER BY ?s OFFSET 4 LIMIT 99999999999999999999', 'd'],
  ['SELECT DISTINCT ?s ?o { ?s :n [] OPTIONAL { ?s :p ?o } } ORDER BY ?o ?s', 'c -, d -, a b, b c'],
  ['SELECT * { :b :p ?s { SELECT ?s { ?s :n [] } ORDER BY ?s LIMIT 3 } }', ''],
  ['SELECT ?s (SUM(?v) AS ?t) (?t + 1 AS ?u) { ?s :n ?v } GROUP BY ?s ORDER BY DESC(?t) LIMIT 1', 'a 13 14'],
  ['SELECT ?k (COUNT(*) AS ?c) { ?s :n ?v } GROUP BY (?v + 0 AS ?k) HAVING (COUNT(*) > 1)', '3 2, 7 2'],
  ['SELECT (GROUP_CONCAT(?v; SEPARATOR="/") AS ?all) { SELECT ?v { :a :n ?v } ORDER BY DESC(?v) }', '"10/3"'],
  ['SELECT (COUNT(*) AS ?c) { ?s :none ?v }', '0'],
  ['SELECT (COUNT(DISTINCT *) AS ?c) { ?s :n [] }', '4'],
  ['SELECT (COUNT(DISTINCT ?id) AS ?c) { ?s :n [] BIND(STRUUID() AS ?id) }', '5'],
  ['SELECT ?s ?t { ?s :n ?v . ?t :n ?w FILTER(?v = ?w && STR(?s) < STR(?t)) }', 'a b, c d'],
  ['SELECT ?s { BIND(1 + 2 AS ?v) ?s :n ?v }', 'a, b'],
  ['SELECT ?o { :a (:p|:q) ?o }', 'b, b'],
  ['SELECT ?o { :absent :p* ?o }', 'absent'],
  ['SELECT ?o { VALUES ?s { :absent :d } ?s :p* ?o }', 'd'],
  ['SELECT ?s { ?s :n ?v FILTER NOT EXISTS { ?t :n ?w FILTER(?w > ?v) } }', 'a'],
  ['SELECT ?s { ?s :p ?o FILTER EXISTS { ?s :n ?v MINUS { ?s :name ?w } } }', 'b'],
  ['SELECT ?s { ?s :p ?o FILTER EXISTS { VALUES ?o { :c } } }', 'b'],
  ['SELECT ?s { ?s :p ?o FILTER EXISTS { SELECT ?s { ?s :name ?o } } }', 'a'],
  [
    'CONSTRUCT { ?v :of ?s . ?s :has ?unbound . ?s :is :numbered } { ?s :n ?v FILTER(?v != 7) }',
    'a is numbered, b is numbered',
  ],
  ['CONSTRUCT WHERE { ?s :n ?v } ORDER BY DESC(?v) LIMIT 1', 'a n 10'],
  ['DESCRIBE :d ?o ?unbound { :a :p ?o }', 'b n 3, b p c, d n 7'],
])('%s gives %j', async (sparql, rows) => {
  expect(await rowsOf(sparql)).toBe(rows);
});

test('a template makes new blank nodes for each solution', async () => {
  const quads = (await viewSetFor('CONSTRUCT { ?s :r [ a :R ] } { ?s :n [] }')).construct('q');
  const typed = quads.filter(({ predicate }) => predicate.equals(toRdfJs(RDF_TYPE)));
  expect(new Set(typed.map(({ subject }) => subject.value)).size).toBe(5);
  expect(quads.filter(({ object }) => typed.some(({ subject }) => subject.equals(object)))).toHaveLength(5);
});

test('a query is asked by the method of its form', async () => {
  const viewSet = await viewSetFor('ASK { ?s :p ?o }');
  expect(viewSet.answer('q')).toEqual({ form: 'ASK', variables: [], rows: [[]] });
  expect(refusal(() => viewSet.select('q'))).toMatch(/^INVALID_VALUE: .*form ASK. Call ask, not select/);
});

describe('a parameter', () => {
  test.each([
    ['SELECT ?x ?o { ?x :p ?o }', 'a', 'a b'],
    ['SELECT ?x ?o { OPTIONAL { ?x :p ?o } }', 'absent', 'absent -'],
    ['SELECT ?s { ?s :n ?v FILTER(?v > ?x) }', '8', 'a'],
    ['SELECT ?s { ?s :n ?x }', '007', 'c'],
    ['SELECT ?o { ?x :p ?o MINUS { ?x :name ?n } }', 'a', 'b'],
    ['SELECT ?c { SELECT (COUNT(*) AS ?c) { ?x :n ?v } }', 'a', '2'],
    ['SELECT ?x (COUNT(*) AS ?c) { ?x :n ?v } GROUP BY ?x', 'absent', ''],
    ['SELECT ?o { ?x :p* ?o }', 'absent', 'absent'],
    ['SELECT ?o { :b ?x ?o }', 'p', 'c'],
    ['CONSTRUCT { ?x :r ?o } { :a :p ?o }', 'absent', 'absent r b'],
    ['DESCRIBE ?x', 'd', 'd n 7'],
  ])('in %s with the value %s gives %j', async (sparql, x, rows) => {
    expect(await rowsOf(sparql, { x })).toBe(rows);
  });

  test('takes a new value in each call, as a term or as N-Triples', async () => {
    const viewSet = await viewSetFor('ASK { ?x :p ?o }', { x: '' });
    const values = [toRdfJs(ex('a')), ex('absent'), '"a> } UNION { ?s ?p ?o"', ex('b')];
    expect(values.map((x) => viewSet.ask('q', { x }))).toEqual([true, false, false, true]);
  });

  test.each([
    [undefined, 'needs a value for the parameter "x"'],
    [{ x: null }, 'needs a value for the parameter "x"'],
    [{ x: ex('a'), y: ex('a') }, 'has no parameter "y". It has "x"'],
    [{ x: 'a' }, 'The parameter "x" has no valid value'],
    [{ x: {} }, 'The parameter "x" has no valid value'],
    [{ x: { termType: 'Variable', value: 'o' } }, 'The parameter "x" has no valid value'],
  ])('given as %j is refused', async (parameters, message) => {
    const viewSet = await viewSetFor('ASK { ?x :p ?o }', { x: '' });
    expect(refusal(() => viewSet.ask('q', parameters))).toContain(message);
  });
});
