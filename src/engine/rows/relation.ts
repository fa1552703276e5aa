import { integers } from './growth.js';

/** Stands in a column for an unbound variable. */
export const UNBOUND = -1;

/**
 * A bag of rows of term ids, stored by column. A row's weight says how often it occurs.
 * Where weights do not matter each row stands once. Where they do, one may stand twice, as an order can require.
 * No operator changes a relation's arrays, so relations share them with each other and with the tables.
 */
export interface Relation {
  readonly size: number;
  readonly columns: readonly Int32Array[];
  /** Null when every weight is 1. A weight is at least 1, so one that has grown past 2^53 stays past it. */
  readonly weights: Float64Array | null;
}

export function withoutWeights(relation: Relation): Relation {
  return relation.weights ? { size: relation.size, columns: relation.columns, weights: null } : relation;
}

export function emptyRelation(width: number): Relation {
  return { size: 0, columns: new Array(width).fill(new Int32Array(0)), weights: null };
}

export function firstRows(relation: Relation, size: number): Relation {
  if (size === relation.size) return relation;
  const columns = relation.columns.map((column) => column.subarray(0, size));
  return { size, columns, weights: relation.weights?.subarray(0, size) ?? null };
}

/** The values at `rows[start]` and the `size - 1` places after it. */
export function gather(column: Int32Array, rows: Int32Array, start: number, size: number): Int32Array {
  const values = integers(size);
  for (let at = 0; at < size; at++) values[at] = column[rows[start + at]];
  return values;
}

export function gatherRows(relation: Relation, rows: Int32Array, start: number, size: number): Relation {
  let weights: Float64Array | null = null;
  if (relation.weights) {
    weights = new Float64Array(size);
    for (let at = 0; at < size; at++) weights[at] = relation.weights[rows[start + at]];
  }
  return { size, columns: relation.columns.map((column) => gather(column, rows, start, size)), weights };
}

export function rowNumbers(size: number): Int32Array {
  const rows = integers(size);
  for (let row = 0; row < size; row++) rows[row] = row;
  return rows;
}

export function rowsWhere(relation: Relation, passes: (row: number) => boolean): Relation {
  const rows = integers(relation.size);
  let size = 0;
  for (let row = 0; row < relation.size; row++) if (passes(row)) rows[size++] = row;
  return size === relation.size ? relation : gatherRows(relation, rows, 0, size);
}

export function weightOf({ weights }: Relation, row: number): number {
  return weights ? weights[row] : 1;
}

/** Copies one row of the columns to the start of `values`. */
export function loadRow(columns: readonly Int32Array[], row: number, values: Int32Array): void {
  for (let at = 0; at < columns.length; at++) values[at] = columns[at][row];
}
