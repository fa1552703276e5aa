import { Budget } from '../budget.js';
import { projectRows } from '../operators/project.js';
import { type ColumnPair, whereEqual } from '../operators/where-equal.js';
import { remembered } from '../remembered.js';
import type { Relation } from '../rows/relation.js';
import { RowBag } from '../rows/row-bag.js';
import { RowIndex } from '../rows/row-index.js';

export interface ColumnStatistics {
  readonly distinct: number;
  /** How many rows share a row's value, averaged over rows. Unlike rows per value, it shows a single hub. */
  readonly fanOut: number;
}

interface Narrowing {
  readonly kept: readonly number[];
  readonly pairs: readonly ColumnPair[];
  readonly table: Table;
}

/** Statistics hold until a table has doubled or halved, give or take so many rows. */
const NEGLIGIBLE_ROWS = 64;

/** Many times what a workload asks of one view. */
const MAX_ACCESS_PATHS = 128;

/** The rows of a view, with the access paths that plans have asked for. All queries share them, and they follow changes. */
export class Table {
  private readonly indexes = new Map<string, RowIndex>();
  private readonly measured = new Map<number, ColumnStatistics>();
  private readonly narrower = new Map<string, Narrowing>();
  /** Made at the first change. */
  private bag: RowBag | undefined;
  private measuredSize: number;
  private hasLostCount = false;

  constructor(private readonly original: Relation) {
    this.measuredSize = original.size;
  }

  /** Holds until the next change. */
  get relation(): Relation {
    return this.bag ? this.bag.relation : this.original;
  }

  /** Whether plans should be made anew, after `dropAccessPaths`. */
  get isStale(): boolean {
    const sizes = [this.measuredSize, this.relation.size];
    return this.hasLostCount || Math.max(...sizes) > 2 * Math.min(...sizes) + NEGLIGIBLE_ROWS;
  }

  /** Whether it holds so many indexes and narrower tables that they should be dropped, and made again as needed. */
  get isCluttered(): boolean {
    return this.accessPaths > MAX_ACCESS_PATHS;
  }

  private get accessPaths(): number {
    let count = this.indexes.size;
    for (const { table } of this.narrower.values()) count += 1 + table.accessPaths;
    return count;
  }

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

  /** The kept columns of the rows in which the two columns of every pair agree. */
  narrowed(kept: readonly number[], pairs: readonly ColumnPair[]): Table {
    return remembered(this.narrower, JSON.stringify([kept, pairs]), () => {
      const budget = new Budget(this.relation.size);
      const rows = projectRows(whereEqual(this.relation, pairs, budget), kept, true, budget);
      return { kept, pairs, table: new Table(rows) };
    }).table;
  }

  countOf(values: Int32Array): number {
    return this.changeable().countOf(values);
  }

  /** The row's count must not fall below 0. */
  change(values: Int32Array, delta: number): void {
    for (const { kept, pairs, table } of this.narrower.values()) {
      // Even if this row passes it by: until then it may lie on this table's arrays.
      table.changeable();
      if (pairs.some(([first, repeat]) => values[first] !== values[repeat])) continue;
      const narrow = Int32Array.from(kept, (column) => values[column]);
      const count = table.countOf(narrow);
      // A sum of counts past 2^53 is rounded, so it cannot be counted down again.
      this.hasLostCount ||= Math.max(count, count + delta) > Number.MAX_SAFE_INTEGER;
      if (!this.hasLostCount) table.change(narrow, delta);
    }
    this.changeable().change(values, delta, this.indexes.values());
  }

  dropAccessPaths(): void {
    this.indexes.clear();
    this.measured.clear();
    this.narrower.clear();
    this.measuredSize = this.relation.size;
    this.hasLostCount = false;
  }

  private changeable(): RowBag {
    this.bag ??= new RowBag(this.original);
    return this.bag;
  }
}
