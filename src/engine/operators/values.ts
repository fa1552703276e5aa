import type { OperationOf } from '../../query/algebra/algebra.js';
import { type Relation, UNBOUND } from '../rows/relation.js';
import type { Cells } from '../storage/dictionary.js';
import type { Operator } from './operator.js';

/** VALUES, without the rows that contradict what an enclosing EXISTS has fixed. */
export function values({ variables, rows }: OperationOf<'values'>, cellOf: Cells): Operator {
  const cells = rows.map((row) => row.map((term) => (term === null ? undefined : cellOf(term))));
  const fixed = variables.map(cellOf);
  const free = [...variables.keys()].filter((column) => !fixed[column]);
  return {
    variables: free.map((column) => variables[column]),
    run(budget): Relation {
      budget.touch(cells.length * variables.length);
      const kept = cells.filter((row) => fixed.every((value, at) => !value || !row[at] || row[at]() === value()));
      const columns = free.map((column) => Int32Array.from(kept, (row) => row[column]?.() ?? UNBOUND));
      return { size: kept.length, columns, weights: null };
    },
  };
}
