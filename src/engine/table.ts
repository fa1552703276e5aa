import type { Relation } from './relation.js';
import { RowIndex } from './row-index.js';

export interface ColumnStatistics {
  readonly distinct: number;
  /** How many rows share a row's value, averaged over rows. Unlike rows per value, it shows a single hub. */
  readonly fanOut: number;
}

export function remembered<Key, Value>(values: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = values.get(key);
  if (value === undefined) {
    value = make();
    values.set(key, value);
  }
  return value;
}

/** The rows of a view, with the access paths that plans have asked for. All queries share them. */
export class Table {
  private readonly indexes = new Map<string, RowIndex>();
  private readonly measured = new Map<number, ColumnStatistics>();
  private readonly narrower = new Map<string, Table>();

  constructor(readonly relation: Relation) {}

  index(columns: readonly number[]): RowIndex {
    return remembered(this.indexes, columns.join(), () => new RowIndex(this.relation, columns));
  }

  statistics(column: number): ColumnStatistics {
    return remembered(this.measured, column, () => {
      // An index made only to be measured is not kept: the plan may never probe it.
      const index = this.indexes.get(`${column}`) ?? new RowIndex(this.relation, [column]);
      let squares = 0;
      for (let group = 0; group < index.keys.size; group++) squares += index.sizeOf(group) ** 2;
      return { distinct: index.keys.size, fanOut: squares / Math.max(1, this.relation.size) };
    });
  }

  /** This table with fewer columns. Equal keys must stand for equal ways of narrowing. */
  narrowed(key: string, narrow: (relation: Relation) => Relation): Table {
    return remembered(this.narrower, key, () => new Table(narrow(this.relation)));
  }
}
