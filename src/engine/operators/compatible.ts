import type { Budget } from '../budget.js';
import { gather, type Relation, rowNumbers, UNBOUND } from '../rows/relation.js';
import { RowIndex } from '../rows/row-index.js';
import { findMatches, type Matches } from './matches.js';

/** One side of a join: a column for each variable that both sides have. */
export interface JoinKeys {
  readonly size: number;
  readonly columns: readonly Int32Array[];
}

/** Rows that bind the same variables. */
interface Shape {
  readonly rows: Int32Array;
  readonly binds: readonly boolean[];
}

/** Making an index of no rows takes about as long as touching so many. */
const ROWS_PER_INDEX = 50;

function shapesOf({ size, columns }: JoinKeys): Shape[] {
  if (!columns.some((column) => column.includes(UNBOUND))) {
    return [{ rows: rowNumbers(size), binds: columns.map(() => true) }];
  }
  const flags = columns.map((column) => column.map((id) => Number(id !== UNBOUND)));
  const { keys, rows, starts } = new RowIndex({ size, columns: flags, weights: null }, [...flags.keys()]);
  return Array.from({ length: keys.size }, (_, shape) => ({
    rows: rows.subarray(starts[shape], starts[shape + 1]),
    binds: flags.map((column) => column[rows[starts[shape]]] === 1),
  }));
}

/**
 * Finds the compatible rows (Section 18.3), with one hash join for each way in which the two sides leave variables unbound.
 * In each result, column 0 of either side holds its row numbers, and the others hold the variables that both bind.
 */
export function* compatibleRows(left: JoinKeys, right: JoinKeys, budget: Budget): Generator<Matches> {
  const rightShapes = shapesOf(right);
  for (const [count, leftShape] of shapesOf(left).entries()) {
    for (const rightShape of rightShapes) {
      budget.touch(leftShape.rows.length + rightShape.rows.length + (count > 0 ? ROWS_PER_INDEX : 0));
      const common = [...left.columns.keys()].filter((at) => leftShape.binds[at] && rightShape.binds[at]);
      const side = ({ columns }: JoinKeys, { rows }: Shape): Relation => ({
        size: rows.length,
        columns: [rows, ...common.map((at) => gather(columns[at], rows, 0, rows.length))],
        weights: null,
      });
      const key = common.map((_, at) => at + 1);
      const probed = side(right, rightShape);
      yield findMatches(side(left, leftShape), key, new Int32Array(key.length), probed, new RowIndex(probed, key));
    }
  }
}
