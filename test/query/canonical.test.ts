import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalKey } from '../../src/query/canonical.js';
import { conjunctiveQuery, substitute, variablesOf } from '../../src/query/conjunctive.js';
import { connectedParts } from '../../src/query/connected-parts.js';
import { contains, minimize } from '../../src/query/containment.js';
import { graphs, patterns } from '../support/arbitraries.js';
import { oracle, sortRows } from '../support/oracle.js';

const graphOf = (edges) =>
  conjunctiveQuery(
    [],
    edges.map(([from, to]) => [`?n${from}`, '<p>', `?n${to}`]),
  );
const ring = (length, first = 0) => Array.from({ length }, (_, at) => [first + at, first + ((at + 1) % length)]);

test('the canonical key ignores names and the order of atoms, in very symmetric queries too', () => {
  const edges = fc.uniqueArray(fc.tuple(fc.nat(5), fc.nat(5)), { minLength: 1, maxLength: 12, selector: String });
  const shuffled = (items) => fc.shuffledSubarray([...items], { minLength: items.length });
  const withDisguise = fc
    .oneof(patterns(6), edges.map(graphOf))
    .chain((query) => fc.tuple(fc.constant(query), shuffled(query.atoms), shuffled(variablesOf(query.atoms))));
  fc.assert(
    fc.property(withDisguise, ([query, atoms, names]) => {
      const renamed = substitute({ ...query, atoms }, (slot) =>
        names.includes(slot) ? `?v${names.indexOf(slot)}` : slot,
      );
      expect(canonicalKey(renamed)).toBe(canonicalKey(query));
    }),
    { seed: 5, numRuns: 1_000 },
  );
});

test('the canonical key tells apart graphs that look the same from every node', () => {
  expect(canonicalKey(graphOf(ring(6)))).not.toBe(canonicalKey(graphOf([...ring(3), ...ring(3, 3)])));
});

test('a minimized query has the same set of rows', () => {
  let dropped = 0;
  fc.assert(
    fc.property(patterns(5), graphs, (query, triples) => {
      const { table } = oracle(triples);
      const smaller = minimize(query);
      dropped += query.atoms.length - smaller.atoms.length;
      expect(sortRows(table(smaller).rows)).toEqual(sortRows(table(query).rows));
    }),
    { seed: 6, numRuns: 200 },
  );
  expect(dropped).toBeGreaterThan(10);
});

test('containment respects the non-literal mark', () => {
  const atoms = [['?s', '<p>', '?o']];
  const [plain, marked] = [conjunctiveQuery(['?o'], atoms), conjunctiveQuery(['?o'], atoms, ['?o'])];
  expect([contains(plain, marked), contains(marked, plain)]).toEqual([true, false]);
});

test('a query splits into connected parts, and a long one at variables that both sides export', () => {
  const query = {
    ...graphOf([
      [0, 1],
      [1, 2],
      [2, 3],
      [7, 8],
    ]),
    head: ['?n0'],
  };
  expect(connectedParts(query, 30).map(({ head }) => head)).toEqual([['?n0'], []]);
  expect(connectedParts(query, 2).map(({ head }) => head)).toEqual([['?n0', '?n2'], ['?n2'], []]);
});
