import type { OperationOf, ValuesRow } from '../../query/algebra/algebra.js';
import { type Relation, UNBOUND } from '../rows/relation.js';
import type { Cell } from '../storage/dictionary.js';
import { ROWS_PER_TERM } from './extend.js';
import type { Operator } from './operator.js';
import type { Surroundings } from './row-scope.js';

/** VALUES, without the rows that contradict what an enclosing EXISTS has fixed. */
export function values(
  { variables, rows, given }: OperationOf<'values'>,
  { cellOf, argument }: Surroundings,
): Operator {
  const cellsOf = (row: ValuesRow): (Cell | undefined)[] =>
    row.map((term) => (term === null ? undefined : cellOf(term)));
  const written = given ? [] : rows.map(cellsOf);
  const fixed = variables.map(cellOf);
  const free = [...variables.keys()].filter((column) => !fixed[column]);
  return {
    variables: free.map((column) => variables[column]),
    run(budget): Relation {
      const list = given && (argument(given) as readonly ValuesRow[]);
      budget.touch((list ? ROWS_PER_TERM * list.length : written.length) * variables.length);
      const cells = list ? list.map(cellsOf) : written;
      const kept = cells.filter((row) => fixed.every((value, at) => !value || !row[at] || row[at]() === value()));
      const columns = free.map((column) => Int32Array.from(kept, (row) => row[column]?.() ?? UNBOUND));
      return { size: kept.length, columns, weights: null };
    },
  };
}
