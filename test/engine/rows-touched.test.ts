import { describe, expect, test } from 'vitest';
import { Budget } from '../../src/engine/budget.js';
import { readSnapshot } from '../../src/engine/format/snapshot.js';
import { compileQuery } from '../../src/engine/planning/compiler.js';
import { Dictionary } from '../../src/engine/storage/dictionary.js';
import { Table } from '../../src/engine/storage/table.js';
import type { QueryRewriting } from '../../src/query/rewriting.js';
import { node, range, refusal, selectFrom, snapshotOf, type ViewRows } from './snapshots.js';

type Reads = Parameters<typeof selectFrom>[1];

function run(views: ViewRows[], query: QueryRewriting, maxRows = 10_000_000) {
  const snapshot = readSnapshot(snapshotOf(views, [query]));
  const tables = snapshot.views.map((view) => new Table(view));
  const budget = new Budget(maxRows);
  const { size, weights } = compileQuery(query, tables, new Dictionary(snapshot.terms)).run(budget);
  return { size, weights: [...new Set(weights ?? [1])], touched: budget.touched };
}

const edges = (pairs: (string | number)[][]): ViewRows => ({ width: 2, rows: pairs.map((pair) => pair.map(node)) });

/** 1,000 nodes with 10 edges in and 10 out, in which three steps reach every node. */
const GRAPH = edges(range(1000).flatMap((from) => range(10).map((digit) => [from, (from * 10 + digit) % 1000])));

const chain = (start: string, name: string, length: number): Reads =>
  range(length).map((at) => [0, at === 0 ? start : `?${name}${at}`, `?${name}${at + 1}`]);

describe('hidden variables cost no more than a few passes over the views', () => {
  test.each<[string, Reads]>([
    ['a star', range(10).map((at) => [0, '?x', `?o${at}`])],
    ['a chain', chain('?x', 'n', 10)],
    ['a chain written backwards', chain('?x', 'n', 10).reverse()],
    ['two arms', [...chain('?x', 'left', 5), ...chain('?x', 'right', 5)]],
  ])('%s', (_, reads) => {
    const { size, weights, touched } = run([GRAPH], selectFrom(['?x'], reads));
    expect({ size, weights }).toEqual({ size: 1000, weights: [1e10] });
    expect(touched).toBeLessThan(2 * reads.length * GRAPH.rows.length);
  });

  test('a chain whose weights would pass the largest number, under DISTINCT', () => {
    const { size, weights, touched } = run([GRAPH], selectFrom(['?x'], chain('?x', 'n', 320), true));
    expect({ size, weights }).toEqual({ size: 1000, weights: [1] });
    expect(touched).toBeLessThan(2 * 320 * GRAPH.rows.length);
  });

  test('a hub that averages would hide', () => {
    const hub = edges(
      range(3000).flatMap((at) => [
        [at, 'hub'],
        ['hub', at],
        ...range(5).map((copy) => [`s${at}-${copy}`, `t${at}-${copy}`]),
      ]),
    );
    const { size, touched } = run([hub], selectFrom(['?x'], chain('?x', 'n', 4)));
    expect(size).toBe(3001);
    expect(touched).toBeLessThan(2 * 4 * hub.rows.length);
  });

  test('parts of a product that show no variable', () => {
    const reads: Reads = [[0, node(1), '?x'], ...range(3).map((at): Reads[number] => [0, `?s${at}`, `?o${at}`])];
    expect(run([GRAPH], selectFrom(['?x'], reads))).toEqual({ size: 10, weights: [1e12], touched: 20 });
  });
});

test('a plan starts from a constant, wherever it is written', () => {
  const { size, touched } = run(
    [GRAPH],
    selectFrom(
      ['?a', '?b'],
      [
        [0, '?a', '?b'],
        [0, '?b', node(5)],
      ],
    ),
  );
  expect(size).toBe(100);
  expect(touched).toBeLessThan(200);
});

test('a whole view is passed on without touching a row', () => {
  expect(run([GRAPH], selectFrom(['?o', '?s'], [[0, '?s', '?o']], true))).toMatchObject({ size: 10_000, touched: 0 });
});

describe('the budget', () => {
  test('refuses a join that is too large to hold', () => {
    const query = selectFrom(['?x', '?n1', '?n2'], chain('?x', 'n', 2));
    expect(refusal(() => run([GRAPH], query, 99_999))).toMatch(/^LIMIT_EXCEEDED: An intermediate .* 99,999 rows/);
    expect(run([GRAPH], query, 100_000).size).toBe(100_000);
  });

  test('refuses merged rows that are too many', () => {
    const query = selectFrom(['?x', '?n2'], chain('?x', 'n', 2));
    expect(refusal(() => run([GRAPH], query, 50_000))).toMatch(/^LIMIT_EXCEEDED: An intermediate/);
  });

  test('refuses a long walk to a small result', () => {
    const complete = edges(range(100).flatMap((from) => range(100).map((to) => [from, to])));
    const query = selectFrom(['?x', '?n2'], chain('?x', 'n', 2));
    expect(refusal(() => run([complete], query, 10_000))).toMatch(/^LIMIT_EXCEEDED: .* touch .* 100,000 rows/);
  });

  test('lets a huge product pass when one part is empty', () => {
    const reads: Reads = [
      [0, '?a', '?b'],
      [0, '?c', '?d'],
      [0, '?e', node('absent')],
    ];
    expect(run([GRAPH], selectFrom(['?a', '?b', '?c', '?d', '?e'], reads)).size).toBe(0);
  });
});
