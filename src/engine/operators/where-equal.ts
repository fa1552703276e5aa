import { isVariable, type Slot } from '../../query/conjunctive.js';
import type { Budget } from '../budget.js';
import { type Relation, rowsWhere } from '../rows/relation.js';

export type ColumnPair = readonly [first: number, repeat: number];

/** Pairs each repetition of a variable with its first place. */
export function equalPlaces(slots: readonly Slot[]): ColumnPair[] {
  return slots.flatMap((slot, at): ColumnPair[] =>
    isVariable(slot) && slots.indexOf(slot) < at ? [[slots.indexOf(slot), at]] : [],
  );
}

/** The rows in which the two columns of every pair agree. */
export function whereEqual(relation: Relation, pairs: readonly ColumnPair[], budget: Budget): Relation {
  if (pairs.length === 0) return relation;
  budget.touch(relation.size);
  const { columns } = relation;
  return rowsWhere(relation, (row) => pairs.every(([first, repeat]) => columns[first][row] === columns[repeat][row]));
}
