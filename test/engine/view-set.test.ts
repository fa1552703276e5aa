import { expect, test } from 'vitest';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import type { QueryRewriting } from '../../src/query/rewriting.js';
import { node, range, refusal, selectFrom, snapshotOf, type ViewRows } from './snapshots.js';

const open = (views: ViewRows[], ...queries: QueryRewriting[]) => LoadedViewSet.open(snapshotOf(views, queries));
const nodes = (count: number): ViewRows => ({ width: 1, rows: range(count).map((at) => [node(at)]) });
const ALL = selectFrom(['?x'], [[0, '?x']]);

test('an unbound variable is null in an answer and absent from a row', () => {
  const viewSet = open([nodes(1)], { ...ALL, variables: ['?free', '?x'] });
  expect(viewSet.answer('q')).toEqual({ form: 'SELECT', variables: ['free', 'x'], rows: [[null, node(0)]] });
  expect(Object.keys(viewSet.select('q')[0])).toEqual(['x']);
});

test('a variable may be named __proto__', () => {
  const [row] = open([nodes(1)], selectFrom(['?__proto__'], [[0, '?__proto__']])).select('q');
  expect(Object.entries(row).map(([name, term]) => [name, term.value])).toEqual([
    ['__proto__', 'http://example.org/0'],
  ]);
  expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
});

test('terms are shared, while rows belong to the caller', () => {
  const viewSet = open([{ ...nodes(1), counts: [2] }], ALL);
  const [first, second] = viewSet.select('q');
  expect(first).not.toBe(second);
  expect(first.x).toBe(second.x);
  delete first.x;
  expect(viewSet.select('q')[0].x).toBe(second.x);
});

test('a multiplicity past 2^53 is refused, unless it cannot show', () => {
  const heavy = { ...nodes(1), counts: [2 ** 30] };
  const twice = (distinct: boolean) =>
    selectFrom(
      ['?x'],
      [
        [0, '?x'],
        [0, '?x'],
      ],
      distinct,
    );
  expect(refusal(() => open([heavy], twice(false)).select('q'))).toMatch(/^LIMIT_EXCEEDED: .*2\^53/);
  expect(open([heavy], twice(true)).answer('q').rows).toEqual([[node(0)]]);
});

test('an answer past the limit is refused before it is built', () => {
  expect(refusal(() => open([{ ...nodes(1), counts: [1e12] }], ALL).select('q'))).toBe(
    'LIMIT_EXCEEDED: The answer has more than the limit of 10,000,000 rows.',
  );
  const cube = selectFrom(
    ['?a', '?b', '?c'],
    [
      [0, '?a'],
      [0, '?b'],
      [0, '?c'],
    ],
  );
  expect(refusal(() => open([nodes(5000)], cube).answer('q'))).toMatch(/^LIMIT_EXCEEDED/);
});

test('maxRows bounds the answer, not the steps towards it', () => {
  const pairs = { width: 2, rows: range(100).map((at) => [node(at % 2), node(at)]) };
  const viewSet = open(
    [pairs, nodes(100)],
    selectFrom(
      ['?x'],
      [
        [0, '?x', '?y'],
        [1, '?y'],
      ],
      true,
    ),
  );
  expect(viewSet.answer('q', { maxRows: 2 }).rows).toHaveLength(2);
  expect(refusal(() => viewSet.answer('q', { maxRows: 1 }))).toMatch(/^LIMIT_EXCEEDED/);
  expect(refusal(() => viewSet.answer('q', { maxRows: Number.NaN }))).toMatch(/^INVALID_VALUE/);
});

test('an unknown query is refused with the names there are, or the nearest of many', () => {
  expect(refusal(() => open([nodes(1)], ALL).variables('constructor'))).toBe(
    'NOT_FOUND: The view set has no query "constructor". It has "q".',
  );
  const many = open([nodes(1)], ...[...range(50), 'paintingsBy'].map((name) => ({ ...ALL, name: `${name}` })));
  expect(refusal(() => many.select('paintingby'))).toContain('The nearest of its 51 queries are "paintingsBy", ');
});
