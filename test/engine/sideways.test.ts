import { describe, expect, test } from 'vitest';
import { Budget } from '../../src/engine/budget.js';
import { readSnapshot } from '../../src/engine/format/snapshot.js';
import { argumentsFor } from '../../src/engine/parameters.js';
import { Plan } from '../../src/engine/planning/plan.js';
import { Dictionary } from '../../src/engine/storage/dictionary.js';
import { Table } from '../../src/engine/storage/table.js';
import { parseQuery } from '../../src/query/parse.js';
import { node, range, refusal, snapshotOf } from './snapshots.js';

const SIZE = 20_000;

/** Short chains of `:next` nodes, each node with a name. Every atom reads this one view of all triples. */
const TRIPLES = range(SIZE).flatMap((at) => [
  [node(at), node('name'), `"${at}"`],
  [node(at), node('after'), node(at + 1)],
  ...(at % 4 < 3 ? [[node(at), node('next'), node(at + 1)]] : []),
]);
const snapshot = readSnapshot(snapshotOf([{ width: 3, rows: TRIPLES }], []));
const tables = snapshot.views.map((view) => new Table(view));

function run(where, parameters = {}, maxRows = 10_000_000, form = 'SELECT *') {
  const query = parseQuery(`PREFIX : <http://example.org/> ${form} { ${where} }`, undefined, Object.keys(parameters));
  const patterns = query.patterns.map(({ head, atoms, bag }) => ({
    variables: head,
    distinct: !bag,
    terms: [{ head, reads: atoms.map((atom) => ({ view: 0, arguments: atom })) }],
  }));
  const budget = new Budget(maxRows);
  const plan = new Plan({ ...query, name: 'q', patterns }, tables, new Dictionary(snapshot.terms));
  return {
    rows: plan.run(argumentsFor('q', plan.signature, parameters), budget, ({ size }) => size),
    touched: budget.touched,
  };
}

test.each([
  [':0 :next ?x OPTIONAL { ?x :name ?n }', 1],
  [':0 :next ?x OPTIONAL { ?x :next ?y OPTIONAL { ?y :name ?n } } OPTIONAL { ?y :next ?z }', 1],
  [':0 :next ?x { ?x :name ?n } UNION { ?y :next ?x }', 2],
  [':0 :next ?x OPTIONAL { ?x :next ?y } ?y :name ?n', 1],
  [':0 :next ?x MINUS { ?x :next ?y . ?y :name ?n }', 0],
  [':0 :next ?x FILTER EXISTS { ?x :name ?n }', 1],
  [':0 :next ?x FILTER NOT EXISTS { ?x :next+ ?y FILTER(?y = ?x) }', 1],
  ['{ SELECT ?x (COUNT(*) AS ?c) { ?x ?p ?o } GROUP BY ?x } :0 :next ?x', 1],
  ['?x :name ?n VALUES ?x { :1 :2 }', 2],
  ['BIND("5" AS ?n) ?x :name ?n', 1],
  ['?y :name ?n . ?x :next* ?y . ?x :name "0"', 4],
  ['?x (:next/:next)+ :3', 1],
  ['VALUES ?x { :0 } ?x :next* ?y', 4],
])('%s touches a few rows of many', (where, rows) => {
  const result = run(where);
  expect(result.rows).toBe(rows);
  expect(result.touched).toBeLessThan(1500);
});

test('a parameter is one look-up, and the joins start from it', () => {
  expect(run('?x :name ?n', { n: '"5"' })).toEqual({ rows: 1, touched: 1 });
  expect(run('?a :next ?b . ?b :next ?c . ?c :name ?n', { n: '"6"' })).toEqual({ rows: 1, touched: 5 });
  expect(run('?a :next ?b . ?b :name ?n', { n: '"absent"' })).toEqual({ rows: 0, touched: 0 });
});

test.each([
  '?x :name ?n . ?y :name ?m FILTER(?n = ?m)',
  '?x :name ?n OPTIONAL { ?y :name ?m FILTER(?m = ?n && ?x != ?y) }',
])('%s is no product', (where) => {
  const { rows, touched } = run(where);
  expect(rows).toBe(SIZE);
  expect(touched).toBeLessThan(50 * SIZE);
});

test.each([
  '?x :name ?n OPTIONAL { ?y :name ?m }',
  '?x :name ?n . ?y :name ?m FILTER(?n < ?m)',
  '?x :after+ ?y',
  '?x :name ?n FILTER EXISTS { ?y :name ?m FILTER(STRLEN(?m) > 9 + STRLEN(?n)) }',
])('%s ends at a limit', (where) => {
  expect(refusal(() => run(where, {}, 100_000))).toMatch(/^LIMIT_EXCEEDED: .* more than the limit of [\d,]+ rows/);
});

describe.each([
  '?x :name ?n . ?y :name ?m . ?z :next ?w',
  '?x ?p ?n . ?y ?p ?m',
  '?x :name ?n . ?y :name ?m FILTER(?n < ?m)',
  '?x :name ?n OPTIONAL { ?x :next ?y } MINUS { ?x :next :1 } BIND(STRLEN(?n) AS ?length)',
  '{ ?x :name ?n . ?y :next ?z } UNION { ?x :next+ ?y }',
  '?x :name ?n FILTER NOT EXISTS { ?x :next ?y }',
])('%s stops early', (where) => {
  test.each([
    [`SELECT * { ${where} } LIMIT 10 OFFSET 5`, 'SELECT *', 10],
    [`SELECT DISTINCT * { ${where} } LIMIT 3`, 'SELECT *', 3],
    [where, 'ASK', 1],
  ])('in %s under %s', (inner, form, count) => {
    const { rows, touched } = run(inner, {}, undefined, form);
    expect(rows).toBe(count);
    expect(touched).toBeLessThan(1.1 * SIZE);
  });
});
