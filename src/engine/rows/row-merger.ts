import type { Budget } from '../budget.js';
import { withCapacity } from './growth.js';
import { loadRow, type Relation } from './relation.js';
import { RowSet } from './row-set.js';

/** Builds a relation from rows that may repeat, adding up the weights of equal rows if weights matter. */
export class RowMerger {
  private readonly rows: RowSet;
  private weights: Float64Array | null;

  constructor(
    width: number,
    weighted: boolean,
    private readonly budget: Budget,
  ) {
    this.rows = new RowSet(width);
    this.weights = weighted ? new Float64Array(8) : null;
  }

  add(values: Int32Array, weight: number): void {
    const row = this.rows.add(values);
    this.budget.hold(row + 1);
    if (this.weights) {
      if (row === this.weights.length) this.weights = withCapacity(this.weights, row + 1);
      this.weights[row] += weight;
    }
  }

  addAll(size: number, columns: readonly Int32Array[], weights: Float64Array | null): void {
    this.budget.touch(size);
    const values = new Int32Array(columns.length);
    for (let row = 0; row < size; row++) {
      loadRow(columns, row, values);
      this.add(values, weights ? weights[row] : 1);
    }
  }

  finish(): Relation {
    const { size, columns } = this.rows;
    return { size, columns, weights: this.weights?.subarray(0, size) ?? null };
  }
}
