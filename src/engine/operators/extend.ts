import type { OperationOf } from '../../query/algebra/algebra.js';
import type { Term } from '../../rdf/term.js';
import type { Budget } from '../budget.js';
import { compileExpression } from '../expressions/compile.js';
import { integers } from '../rows/growth.js';
import { type Relation, rowsWhere, UNBOUND } from '../rows/relation.js';
import type { Dictionary } from '../storage/dictionary.js';
import type { Operator } from './operator.js';
import { RowScope, type Surroundings } from './row-scope.js';

/** Finding a term's id takes about as long as touching so many rows. */
export const ROWS_PER_TERM = 25;

export function columnOf(
  size: number,
  termAt: (row: number) => Term | undefined,
  dictionary: Dictionary,
  budget: Budget,
): Int32Array {
  const column = integers(size);
  let [last, id]: [Term | undefined, number] = [undefined, UNBOUND];
  for (let row = 0; row < size; row++) {
    const term = termAt(row);
    if (term !== last) {
      budget.touch(ROWS_PER_TERM);
      last = term;
      id = term === undefined ? UNBOUND : dictionary.idOf(term);
    }
    column[row] = id;
  }
  return column;
}

/** BIND. If an enclosing EXISTS has fixed the variable, the rows with another value are dropped. */
export function extend(input: Operator, operation: OperationOf<'extend'>, around: Surroundings): Operator {
  const { variable, expression } = operation;
  const scope = new RowScope(input.variables, [expression], around);
  const termAt = compileExpression(expression, scope);
  const copied = expression.type === 'variable' ? input.variables.indexOf(expression.name) : -1;
  const cell = around.cellOf(variable);
  return {
    variables: cell ? input.variables : [...input.variables, variable],
    run: (budget, seeds) =>
      scope.over(input.run(budget, seeds), budget, (rows): Relation => {
        if (operation.input.type !== 'extend') budget.expressions.nextSolutions();
        const column = rows.columns[copied] ?? columnOf(rows.size, termAt, around.dictionary, budget);
        if (cell) return rowsWhere(rows, (row) => column[row] === UNBOUND || column[row] === cell());
        return { size: rows.size, columns: [...rows.columns, column], weights: rows.weights };
      }),
  };
}
