import type { SortKey } from '../../query/algebra/algebra.js';
import type { Term } from '../../rdf/term.js';
import type { Budget } from '../budget.js';
import { compileExpression } from '../expressions/compile.js';
import { compareSortKeys, sortKey } from '../expressions/order.js';
import { integers } from '../rows/growth.js';
import { gatherRows, type Relation, rowNumbers } from '../rows/relation.js';
import type { Operator } from './operator.js';
import { RowScope, type Surroundings } from './row-scope.js';

/** Reading a term and finding its place take about as long as touching so many rows. */
const ROWS_PER_TERM = 50;

/** Each row's place among the distinct values, from 0. Only distinct terms are compared. */
function ranksOf(
  size: number,
  termAt: (row: number) => Term | undefined,
  descending: boolean,
  budget: Budget,
): Int32Array {
  const numbers = new Map<Term | undefined, number>();
  const numbered = rowNumbers(size).map((row) => {
    const term = termAt(row);
    const number = numbers.get(term) ?? numbers.size;
    if (number === numbers.size) {
      budget.touch(ROWS_PER_TERM);
      numbers.set(term, number);
    }
    return number;
  });
  const keys = Array.from(numbers.keys(), sortKey);
  const compare = (a: number, b: number): number => (descending ? -1 : 1) * compareSortKeys(keys[a], keys[b]);
  const sorted = [...keys.keys()].sort(compare);
  const ranks = integers(keys.length);
  for (let at = 1; at < sorted.length; at++) {
    ranks[sorted[at]] = compare(sorted[at - 1], sorted[at]) === 0 ? ranks[sorted[at - 1]] : at;
  }
  return numbered.map((number) => ranks[number]);
}

/** A counting sort, which keeps the order of rows of equal rank. */
function sortedByRank(rows: Int32Array, ranks: Int32Array): Int32Array {
  const starts = integers(rows.length + 1);
  for (const rank of ranks) starts[rank + 1]++;
  for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
  const sorted = integers(rows.length);
  for (const row of rows) sorted[starts[ranks[row]]++] = row;
  return sorted;
}

export function orderBy(input: Operator, keys: readonly SortKey[], around: Surroundings): Operator {
  const scope = new RowScope(
    input.variables,
    keys.map(({ expression }) => expression),
    around,
  );
  const compiled = keys.map(({ expression, descending }) => ({
    termAt: compileExpression(expression, scope),
    descending,
  }));
  return {
    variables: input.variables,
    run: (budget, seeds) =>
      scope.over(input.run(budget, seeds), budget, (rows): Relation => {
        const order = compiled.reduceRight(
          (sorted, { termAt, descending }) => sortedByRank(sorted, ranksOf(rows.size, termAt, descending, budget)),
          rowNumbers(rows.size),
        );
        return gatherRows(rows, order, 0, rows.size);
      }),
  };
}
