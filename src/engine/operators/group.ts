import type { Aggregation, OperationOf } from '../../query/algebra/algebra.js';
import { expressionsOf } from '../../query/algebra/traversal.js';
import type { Variable } from '../../query/conjunctive.js';
import type { Term } from '../../rdf/term.js';
import { type Aggregated, createAccumulator } from '../expressions/aggregates.js';
import { compileAggregated } from '../expressions/compile.js';
import { totalWeight } from '../rows/duplicates.js';
import { integers } from '../rows/growth.js';
import { loadRow, type Relation, weightOf } from '../rows/relation.js';
import { RowSet } from '../rows/row-set.js';
import { columnOf } from './extend.js';
import type { Operator } from './operator.js';
import { RowScope, type Surroundings } from './row-scope.js';
import { seedsFor } from './seeds.js';

/** Adding a value to an aggregate, and starting one, take about as long as touching so many rows. */
const ROWS_PER_VALUE = 3;
const ROWS_PER_AGGREGATE = 25;

/** Gives equal rows of the columns equal numbers. */
function numberRows(size: number, columns: readonly Int32Array[]): { distinct: RowSet; numbers: Int32Array } {
  const distinct = new RowSet(columns.length);
  const values = new Int32Array(columns.length);
  const numbers = integers(size);
  for (let row = 0; row < size; row++) {
    loadRow(columns, row, values);
    numbers[row] = distinct.add(values);
  }
  return { distinct, numbers };
}

export function group(input: Operator, operation: OperationOf<'group'>, around: Surroundings): Operator {
  const { aggregations } = operation;
  const present = (names: readonly Variable[]): Variable[] => names.filter((name) => input.variables.includes(name));
  const columnsOf = (rows: Relation, names: readonly Variable[]): Int32Array[] =>
    present(names).map((name) => rows.columns[input.variables.indexOf(name)]);
  const keys = present(operation.keys);
  const scope = new RowScope(input.variables, expressionsOf(operation), around);

  const argumentOf = ({ aggregate, distinctOn }: Aggregation): ((rows: Relation) => (row: number) => Aggregated) => {
    const itemAt = compileAggregated(aggregate, scope);
    if (itemAt || !aggregate.distinct) return () => itemAt ?? ((): Term => '');
    return (rows) => {
      const { numbers } = numberRows(rows.size, columnsOf(rows, distinctOn));
      return (row) => String(numbers[row]);
    };
  };
  const argumentsOver = aggregations.map(argumentOf);

  return {
    variables: [...keys, ...aggregations.map(({ variable }) => variable)],
    run: (budget, seeds) =>
      scope.over(input.run(budget, seedsFor(seeds, keys)), budget, (rows): Relation => {
        // Refuses weights that are too large to be exact.
        totalWeight(rows);
        budget.expressions.nextSolutions();
        budget.touch(rows.size);
        const { distinct, numbers } = numberRows(rows.size, columnsOf(rows, keys));
        const size = operation.keys.length === 0 ? 1 : distinct.size;
        const results = aggregations.map(({ aggregate }, at) => {
          budget.touch(ROWS_PER_VALUE * rows.size + ROWS_PER_AGGREGATE * size);
          const accumulators = Array.from({ length: size }, () => createAccumulator(aggregate, budget.expressions));
          const itemAt = argumentsOver[at](rows);
          for (let row = 0; row < rows.size; row++) accumulators[numbers[row]].add(itemAt(row), weightOf(rows, row));
          return columnOf(size, (number) => accumulators[number].result(), around.dictionary, budget);
        });
        return { size, columns: [...distinct.columns, ...results], weights: null };
      }),
  };
}
