import { rowKeys } from '../../engine/rows/row-keys.js';
import type { Variable } from '../../query/conjunctive.js';
import type { Term } from '../../rdf/term.js';
import { TooMuchWork } from './changed-graph.js';

export interface WeightedRow {
  readonly row: readonly Term[];
  readonly weight: number;
}

/** Distinct rows, each with an integer other than 0. */
export class WeightedRows {
  private readonly byKey = new Map<string, WeightedRow>();
  private readonly keyOf = rowKeys();

  constructor(readonly variables: readonly Variable[]) {}

  get size(): number {
    return this.byKey.size;
  }

  get all(): WeightedRow[] {
    return [...this.byKey.values()];
  }

  has(row: readonly Term[]): boolean {
    return this.byKey.has(this.keyOf(row));
  }

  add(row: readonly Term[], weight: number): void {
    const key = this.keyOf(row);
    const sum = weight + (this.byKey.get(key)?.weight ?? 0);
    if (!Number.isSafeInteger(sum)) throw new TooMuchWork();
    if (sum === 0) this.byKey.delete(key);
    else this.byKey.set(key, { row, weight: sum });
  }

  /** Adds rows that have these variables, among others and in any order. */
  addAll(other: WeightedRows): void {
    const places = this.variables.map((variable) => other.variables.indexOf(variable));
    for (const { row, weight } of other.all) {
      const projected = places.map((place) => row[place]);
      this.add(projected, weight);
    }
  }
}
