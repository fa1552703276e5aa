import { integers, withCapacity } from './growth.js';
import { loadRow, type Relation } from './relation.js';
import { RowSet } from './row-set.js';

/** What an index needs only once its rows change. */
interface Slack {
  /** A group can grow in place up to its limit. */
  limits: Int32Array;
  /** Where each row stands in `rows`. */
  places: Int32Array;
  /** How much of `rows` belongs, or has belonged, to a group. */
  used: number;
}

/** A relation's rows, grouped by the values of some columns, in compressed sparse row form. */
export class RowIndex {
  /** Numbers the groups. */
  readonly keys: RowSet;
  /** Group `g` is `rows[starts[g]]` up to, and without, `rows[ends[g]]`. A change may leave it empty. */
  starts: Int32Array;
  ends: Int32Array;
  rows: Int32Array;
  private slack: Slack | undefined;

  constructor(
    { size, columns }: Relation,
    private readonly keyColumns: readonly number[],
  ) {
    const keys = new RowSet(keyColumns.length);
    const sources = keyColumns.map((column) => columns[column]);
    const key = new Int32Array(keyColumns.length);
    const groups = integers(size);
    for (let row = 0; row < size; row++) {
      loadRow(sources, row, key);
      groups[row] = keys.add(key);
    }

    // A counting sort: each entry first marks its group's end, and moves back to the start as the group fills.
    const starts = integers(keys.size + 1);
    for (let row = 0; row < size; row++) starts[groups[row]]++;
    for (let group = 1; group <= keys.size; group++) starts[group] += starts[group - 1];
    const rows = integers(size);
    for (let row = size - 1; row >= 0; row--) rows[--starts[groups[row]]] = row;

    this.keys = keys;
    this.starts = starts;
    this.ends = starts.subarray(1);
    this.rows = rows;
  }

  sizeOf(group: number): number {
    return this.ends[group] - this.starts[group];
  }

  /** `values` is the whole row. */
  add(row: number, values: Int32Array): void {
    const slack = this.loosened();
    const group = this.keys.add(this.keyOf(values));
    this.starts = withCapacity(this.starts, group + 1);
    this.ends = withCapacity(this.ends, group + 1);
    slack.limits = withCapacity(slack.limits, group + 1);
    slack.places = withCapacity(slack.places, row + 1);
    if (this.ends[group] === slack.limits[group]) this.moveToEnd(group, slack);
    this.put(row, this.ends[group]++, slack);
  }

  /** The relation's last row takes the number that becomes free. */
  remove(row: number, values: Int32Array, lastRow: number): void {
    const slack = this.loosened();
    const group = this.keys.find(this.keyOf(values));
    this.put(this.rows[--this.ends[group]], slack.places[row], slack);
    if (row !== lastRow) this.put(row, slack.places[lastRow], slack);
  }

  private keyOf(values: Int32Array): Int32Array {
    return Int32Array.from(this.keyColumns, (column) => values[column]);
  }

  private put(row: number, place: number, { places }: Slack): void {
    this.rows[place] = row;
    places[row] = place;
  }

  /** Gives a full group room for half as many rows again. */
  private moveToEnd(group: number, slack: Slack): void {
    const [from, to, size] = [this.starts[group], slack.used, this.sizeOf(group)];
    slack.used += size + (size >> 1) + 1;
    this.rows = withCapacity(this.rows, slack.used);
    for (let at = 0; at < size; at++) this.put(this.rows[from + at], to + at, slack);
    this.starts[group] = to;
    this.ends[group] = to + size;
    slack.limits[group] = slack.used;
  }

  private loosened(): Slack {
    if (!this.slack) {
      const { rows } = this;
      const places = integers(rows.length);
      for (let place = 0; place < rows.length; place++) places[rows[place]] = place;
      this.starts = this.starts.slice(0, this.keys.size);
      this.ends = this.ends.slice();
      this.slack = { limits: this.ends.slice(), places, used: rows.length };
    }
    return this.slack;
  }
}
