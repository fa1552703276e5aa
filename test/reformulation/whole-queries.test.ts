import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { RDF_TYPE } from '../../src/rdf/vocabulary.js';
import { reformulate } from '../../src/reformulation/reformulate.js';
import { printReformulation } from '../../src/sources/sparql/query-printer.js';
import { algebraQueries, NAMED_NODES, pathQueries } from '../support/algebra-arbitraries.js';
import { graphs, schemas } from '../support/arbitraries.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { ex, query } from '../support/searching.js';

const REFUSAL = 'cannot be reformulated';

function holdsFor(queries, numRuns) {
  let answered = 0;
  fc.assert(
    fc.property(schemas, graphs, queries, (schema, graph, { forOxigraph }) => {
      const triples = [...NAMED_NODES, ...graph];
      const parsed = parseQuery(forOxigraph);
      let printed: string;
      try {
        printed = printReformulation(parsed, schema);
      } catch (error) {
        fc.pre(!error.message.includes(REFUSAL));
        throw error;
      }
      const expected = oracle(saturate(triples, schema)).select(forOxigraph, parsed.variables);
      expect(sortRows(oracle(triples).select(printed, parsed.variables)), printed).toEqual(sortRows(expected));
      if (expected.length > 0) answered++;
    }),
    { seed: 11, numRuns, maxSkipsPerRun: 1 },
  );
  expect(answered).toBeGreaterThan(numRuns / 3);
}

test('reformulated, random algebra gives on the plain data what it gives on the saturated data', () =>
  holdsFor(algebraQueries, 300));

test('so do random paths', () => holdsFor(pathQueries, 200));

const SCHEMA = { ...EMPTY_SCHEMA, subPropertyOf: [[ex('q'), ex('p')]], domain: [[ex('p'), ex('A')]] };
const DATA = [...NAMED_NODES, [ex('c'), ex('q'), '"say \\"x\\"\\n"'], [ex('c'), RDF_TYPE, ex('B')]];

test.each([
  'ASK { :b a :A ; :p :c }',
  'ASK { ?x :p ?y } OFFSET 3',
  'CONSTRUCT { ?y :of ?x } { ?x :p ?y } ORDER BY DESC(?x) LIMIT 2',
  'DESCRIBE :a ?x ?y { ?x :q ?y }',
  'SELECT ?x ?y { ?x :p* ?y }',
  'SELECT ?y { :a (!(:q|a))+ ?y }',
  'SELECT ?y { :a a ?class . ?class :p? ?y }',
  'SELECT (GROUP_CONCAT(DISTINCT ?c; SEPARATOR = "\\"") AS ?all) { :b a ?class BIND(STR(?class) AS ?c) }',
  'SELECT ?n (SUM(-(1 - 2) * 3) AS ?sum) { ?x a ?c } GROUP BY (STRLEN(STR(?c)) AS ?n) HAVING (MAX(?x) NOT IN (:a))',
  'BASE <http://example.org/> SELECT ?x { ?x :p ?y FILTER(?x = IRI("b") || CONTAINS(?y, "\\"x\\"\\n")) }',
])('%s', (sparql) => {
  const parsed = query(sparql);
  const printed = printReformulation(parsed, SCHEMA);
  const expected = oracle(saturate(DATA, SCHEMA)).answer(`PREFIX : <http://example.org/> ${sparql}`, parsed);
  expect(sortRows(oracle(DATA).answer(printed, parsed)), printed).toEqual(sortRows(expected));
});

test.each([
  ['ASK { ?x (:p/a)+ ?y }', `over ${RDF_TYPE} ${REFUSAL}`],
  ['ASK { ?x (!:q)* ?y }', `over a negated property set ${REFUSAL}`],
])('%s is refused where types are inferred, and only there', (sparql, cause) => {
  expect(() => printReformulation(query(sparql), SCHEMA)).toThrow(cause);
  expect(printReformulation(query(sparql), { ...SCHEMA, domain: [] })).toContain(':q');
});

test('the flat unions of several patterns add up', () => {
  const parsed = query('SELECT * { ?x a :A OPTIONAL { ?x :p ?y } }');
  const { size, terms, patterns } = reformulate(parsed, SCHEMA, { minimal: true });
  expect([size, ...patterns.map((pattern) => pattern.size)]).toEqual([5n, 3n, 2n]);
  expect(terms).toEqual(patterns.flatMap((pattern) => pattern.terms));
});
