import type { Variable } from '../../query/conjunctive.js';
import { remembered } from '../remembered.js';
import { loadRow, UNBOUND } from '../rows/relation.js';
import { RowIndex } from '../rows/row-index.js';
import { NO_ROW, RowSet } from '../rows/row-set.js';
import type { Cell } from '../storage/dictionary.js';
import type { Operator } from './operator.js';
import type { ExistsTest } from './row-scope.js';

/** Running an operator on no rows takes about as long as touching so many. */
const ROWS_PER_OPERATOR = 150;

/** The outer row's variables that the EXISTS mentions, and their columns. */
export interface Correlation {
  readonly variables: readonly Variable[];
  readonly columns: readonly number[];
}

/** Section 18.6: runs the operation once for each distinct outer row, with its values in the places of its variables. */
export function existsBySubstitution(
  { variables, columns }: Correlation,
  operatorCount: number,
  compile: (fixed: ReadonlyMap<Variable, Cell>) => Operator,
): ExistsTest {
  const values = new Int32Array(variables.length);
  const plans = new Map<string, Operator>();
  return (rows, budget) => {
    const sources = columns.map((column) => rows.columns[column]);
    const asked = new RowSet(variables.length);
    const answers: boolean[] = [];
    return (row) => {
      loadRow(sources, row, values);
      const number = asked.add(values);
      if (number === answers.length) {
        budget.touch(ROWS_PER_OPERATOR * operatorCount);
        const bound = [...variables.keys()].filter((at) => values[at] !== UNBOUND);
        const plan = remembered(plans, bound.join(), () =>
          compile(new Map(bound.map((at) => [variables[at], (): number => values[at]]))),
        );
        answers.push(plan.run(budget).size > 0);
      }
      return answers[number];
    };
  };
}

/** For joins of patterns, where a join means the same as substitution: looks all outer rows up at once. */
export function existsBySemiJoin(
  { variables, columns }: Correlation,
  inner: Operator,
  otherwise: ExistsTest,
): ExistsTest {
  const innerColumns = variables.map((variable) => inner.variables.indexOf(variable));
  const key = new Int32Array(variables.length);
  return (rows, budget) => {
    const sources = columns.map((column) => rows.columns[column]);
    if (sources.some((column) => column.includes(UNBOUND))) return otherwise(rows, budget);
    const found = inner.run(budget, [{ variables, rows: { size: rows.size, columns: sources, weights: null } }]);
    budget.touch(found.size);
    const { keys } = new RowIndex(found, innerColumns);
    return (row) => {
      loadRow(sources, row, key);
      return keys.find(key) !== NO_ROW;
    };
  };
}
