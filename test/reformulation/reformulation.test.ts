import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { conjunctiveQuery } from '../../src/query/conjunctive.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { RDF_TYPE } from '../../src/rdf/vocabulary.js';
import { factorize } from '../../src/reformulation/factorize.js';
import { flatten } from '../../src/reformulation/flat.js';
import { reformulate } from '../../src/reformulation/reformulate.js';
import { printView } from '../../src/sources/sparql/print.js';
import { printReformulation } from '../../src/sources/sparql/query-printer.js';
import { graphs, patterns, schemas, selectQueries } from '../support/arbitraries.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { ex, query } from '../support/searching.js';

describe('the examples of Section 4.3', () => {
  const schema = {
    ...EMPTY_SCHEMA,
    subClassOf: [[ex('painting'), ex('picture')]],
    subPropertyOf: [[ex('isExpIn'), ex('isLocatIn')]],
  };
  const terms = (sparql, minimal = false) =>
    reformulate(query(sparql), schema, { minimal })
      .terms.map(({ head, atoms }) => `(${head.join(' ')}) ${atoms[0].join(' ')}`)
      .map((text) => text.replace(/<[^>]*[/#](\w+)>/g, '$1'))
      .sort();

  test('Table 2: q1 has two terms', () => {
    expect(terms('SELECT ?x { ?x a :picture }')).toEqual(['(?x) ?x type painting', '(?x) ?x type picture']);
  });

  test('Table 2: q4 has six terms, of which three are needed', () => {
    expect(terms('SELECT ?x ?y { ?x ?y :picture }')).toEqual([
      '(?x ?y) ?x ?y picture',
      '(?x isExpIn) ?x isExpIn picture',
      '(?x isLocatIn) ?x isExpIn picture',
      '(?x isLocatIn) ?x isLocatIn picture',
      '(?x type) ?x type painting',
      '(?x type) ?x type picture',
    ]);
    expect(terms('SELECT ?x ?y { ?x ?y :picture }', true)).toHaveLength(3);
  });

  test("the reformulated views v1' and v2'", () => {
    expect(terms('SELECT ?x ?y { ?x a ?y }')).toEqual([
      '(?x ?y) ?x type ?y',
      '(?x painting) ?x type painting',
      '(?x picture) ?x type painting',
      '(?x picture) ?x type picture',
    ]);
    expect(terms('SELECT ?x ?y { ?x :isLocatIn ?y }')).toEqual(['(?x ?y) ?x isExpIn ?y', '(?x ?y) ?x isLocatIn ?y']);
  });
});

describe('Theorem 4.2: on the plain data, these equal the query on the saturated data', () => {
  test('the flat union, minimal or not', () => {
    fc.assert(
      fc.property(schemas, graphs, patterns(3), fc.boolean(), (schema, triples, pattern, minimal) => {
        const { terms } = flatten(pattern, schema, { minimal, maxTerms: 100 });
        fc.pre(terms !== null);
        const rows = new Set(sortRows(terms.flatMap(oracle(triples).matches)));
        expect([...rows]).toEqual(sortRows(oracle(saturate(triples, schema)).table(pattern).rows));
      }),
      { seed: 7, numRuns: 150 },
    );
  });

  test('the printed join of unions, duplicates included', () => {
    fc.assert(
      fc.property(schemas, graphs, selectQueries(3), (schema, triples, { sparql, variables }) => {
        const rows = oracle(triples).select(printReformulation(query(sparql), schema), variables);
        expect(sortRows(rows)).toEqual(sortRows(oracle(saturate(triples, schema)).select(sparql, variables)));
      }),
      { seed: 8, numRuns: 200 },
    );
  });

  test('a printed view, with its counts', () => {
    fc.assert(
      fc.property(schemas, graphs, patterns(3), (schema, triples, view) => {
        const printed = oracle(triples).select(printView(factorize(view, schema, true)), [...view.head, '?count1']);
        const { rows, counts } = oracle(saturate(triples, schema)).table(view);
        expect(sortRows(printed.map((row) => [...row.slice(0, -1), Number(row.at(-1).split('"')[1])]))).toEqual(
          sortRows(rows.map((row, index) => [...row, counts[index]])),
        );
      }),
      { seed: 9, numRuns: 150 },
    );
  });
});

test('a union too large to list is still counted, and printed in a size that grows with the sum', () => {
  const schema = { ...EMPTY_SCHEMA, subClassOf: Array.from({ length: 99 }, (_, at) => [ex(`C${at}`), ex('C')]) };
  const atoms = Array.from({ length: 12 }, (_, at) => [`?x${at}`, RDF_TYPE, ex('C')]);
  const pattern = conjunctiveQuery(
    atoms.map(([subject]) => subject),
    atoms,
  );
  expect(flatten(pattern, schema, { minimal: true, maxTerms: 5_000 })).toEqual({ size: 100n ** 12n, terms: null });
  expect(printView(factorize(pattern, schema, false)).length).toBeLessThan(12 * 100 * 30);
});
