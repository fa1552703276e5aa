import { expect, test } from 'vitest';
import { chooseOpenValues } from '../../src/search/problem/open-values.js';
import { ex, madeUpAdapter, requestFor } from '../support/searching.js';

// With these counts an atom matches a tenth as many triples for each constant in it.
const choose = (queries, soleValues, triples) =>
  chooseOpenValues(
    requestFor(queries),
    soleValues.map((names) => names.map(ex)),
    madeUpAdapter(triples),
  );

test('on small data every sole value is opened', async () => {
  expect(await choose(['SELECT * { :a :p ?x . ?x :q :b } VALUES ?x { :c }'], [['a', 'b', 'c']], 10_000)).toEqual({
    open: [[ex('a'), ex('b')]],
    warnings: [],
  });
});

test('on large data a value is opened as far as the other queries draw on as many triples', async () => {
  const queries = [
    'SELECT * { ?x :p ?y . ?y :q ?z }',
    'SELECT * { :a :p ?x . ?x :r :b . :c ?any ?x }',
    'SELECT * { :d :s ?x }',
  ];
  const { open, warnings } = await choose(queries, [[], ['a', 'b', 'c'], ['d']], 1e8);
  expect(open).toEqual([[], [ex('a'), ex('b')], []]);
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/"q2" only with \S+c>.* 110,000,000 further triples/),
    expect.stringMatching(/"q3" only with \S+d>.* 10,000,000 further triples/),
  ]);
});
