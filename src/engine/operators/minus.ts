import { type Relation, rowsWhere } from '../rows/relation.js';
import { NO_ROW } from '../rows/row-set.js';
import { compatibleRows, type JoinKeys } from './compatible.js';
import type { Operator } from './operator.js';

/** `areTied` says that both sides bind a variable that has no column, being fixed by an enclosing EXISTS. */
export function minus(left: Operator, right: Operator, areTied: boolean): Operator {
  const { variables } = left;
  const shared = variables.filter((variable) => right.variables.includes(variable));
  if (shared.length === 0 && !areTied) return left;
  const keysOf = (side: Operator, { size, columns }: Relation): JoinKeys => ({
    size,
    columns: shared.map((variable) => columns[side.variables.indexOf(variable)]),
  });
  return {
    variables,
    run(budget, seeds): Relation {
      const rows = left.run(budget, seeds);
      if (rows.size === 0) return rows;
      const found = right.run(budget, [{ variables, rows }]);
      const isRemoved = new Uint8Array(rows.size);
      for (const matches of compatibleRows(keysOf(left, rows), keysOf(right, found), budget)) {
        const [numbers, ...common] = matches.left.columns;
        if (common.length === 0 && !areTied) continue;
        for (let at = 0; at < numbers.length; at++) if (matches.groups[at] !== NO_ROW) isRemoved[numbers[at]] = 1;
      }
      return rowsWhere(rows, (row) => isRemoved[row] === 0);
    },
  };
}
