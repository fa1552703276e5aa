import { inconsistent } from '../format/manifest-fields.js';
import { withCapacity } from './growth.js';
import { loadRow, type Relation } from './relation.js';
import type { RowIndex } from './row-index.js';
import { NO_ROW, RowSet } from './row-set.js';

/** A copy of a relation whose rows can be found by value, counted up and down, added and removed. It has no gaps. */
export class RowBag {
  private readonly rows: RowSet;
  /** Null while every count has been 1. */
  private counts: Float64Array | null;
  private shown: Relation | undefined;

  /** The rows keep their numbers, so indexes on the relation stay valid. */
  constructor({ size, columns, weights }: Relation) {
    this.rows = new RowSet(columns.length, size);
    const values = new Int32Array(columns.length);
    for (let row = 0; row < size; row++) {
      loadRow(columns, row, values);
      if (this.rows.add(values) !== row) throw inconsistent('a view', 'holds a row twice');
    }
    this.counts = weights?.slice() ?? null;
  }

  /** The same object until the next change. */
  get relation(): Relation {
    const { rows, counts } = this;
    this.shown ??= { size: rows.size, columns: rows.columns, weights: counts?.subarray(0, rows.size) ?? null };
    return this.shown;
  }

  countOf(values: Int32Array): number {
    return this.countAt(this.rows.find(values));
  }

  /** `delta` is not 0, and does not take the count below 0. */
  change(values: Int32Array, delta: number, indexes: Iterable<RowIndex>): void {
    let row = this.rows.find(values);
    const count = this.countAt(row) + delta;
    this.shown = undefined;
    if (count === 0) {
      const last = this.rows.size - 1;
      for (const index of indexes) index.remove(row, values, last);
      this.rows.remove(row);
      if (this.counts) this.counts[row] = this.counts[last];
      return;
    }
    if (row === NO_ROW) {
      row = this.rows.add(values);
      for (const index of indexes) index.add(row, values);
    }
    if (count === 1 && !this.counts) return;
    this.counts = withCapacity(this.counts ?? new Float64Array(this.rows.size).fill(1), row + 1);
    this.counts[row] = count;
  }

  private countAt(row: number): number {
    return row === NO_ROW ? 0 : (this.counts?.[row] ?? 1);
  }
}
