import { loadRow, type Relation } from './relation.js';
import { RowSet } from './row-set.js';

/** A relation's rows, grouped by the values of some columns, in compressed sparse row form. */
export class RowIndex {
  /** Numbers the groups. */
  readonly keys: RowSet;
  /** Group `g` is `rows[starts[g]]` up to, and without, `rows[starts[g + 1]]`. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;

  constructor({ size, columns }: Relation, keyColumns: readonly number[]) {
    const keys = new RowSet(keyColumns.length);
    const sources = keyColumns.map((column) => columns[column]);
    const key = new Int32Array(keyColumns.length);
    const groups = new Int32Array(size);
    for (let row = 0; row < size; row++) {
      loadRow(sources, row, key);
      groups[row] = keys.add(key);
    }

    // A counting sort: each entry first marks its group's end, and moves back to the start as the group fills.
    const starts = new Int32Array(keys.size + 1);
    for (let row = 0; row < size; row++) starts[groups[row]]++;
    for (let group = 1; group <= keys.size; group++) starts[group] += starts[group - 1];
    const rows = new Int32Array(size);
    for (let row = size - 1; row >= 0; row--) rows[--starts[groups[row]]] = row;

    this.keys = keys;
    this.starts = starts;
    this.rows = rows;
  }

  sizeOf(group: number): number {
    return this.starts[group + 1] - this.starts[group];
  }
}
