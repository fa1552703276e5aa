import { isVariable, type Slot, type Variable } from '../../query/conjunctive.js';
import { equalPlaces } from '../operators/where-equal.js';
import type { Cell, Cells } from '../storage/dictionary.js';
import type { Table } from '../storage/table.js';

/** A view read that is tied to the view's rows. */
export class Read {
  /** In the order of their columns. One that stands twice is here twice. */
  readonly variables: readonly Variable[];
  readonly variableColumns: readonly number[];
  readonly constantColumns: readonly number[];
  /** Those of the constant columns whose value changes from run to run. */
  readonly parameterColumns: readonly number[];
  /** The id that each of the constant columns must hold. */
  readonly constants: readonly Cell[];

  constructor(
    readonly table: Table,
    private readonly slots: readonly Slot[],
    private readonly cellOf: Cells,
  ) {
    const cells = slots.map(cellOf);
    this.variableColumns = [...slots.keys()].filter((column) => !cells[column]);
    this.variables = this.variableColumns.map((column) => slots[column]);
    this.constantColumns = [...slots.keys()].filter((column) => cells[column]);
    this.parameterColumns = this.constantColumns.filter((column) => isVariable(slots[column]));
    this.constants = cells.filter((cell) => cell !== undefined);
  }

  loadConstants(key: Int32Array, start: number): void {
    for (let at = 0; at < this.constants.length; at++) key[start + at] = this.constants[at]();
  }

  /**
   * The same read with none but the live variables, each once, over a table whose rows are merged to suit.
   * A probe then meets each useful combination once, however many rows of the view stand behind it.
   */
  narrowed(isLive: (variable: Variable) => boolean): Read {
    const { slots } = this;
    const kept = slots.flatMap((slot, column) =>
      this.constantColumns.includes(column) || (isLive(slot) && slots.indexOf(slot) === column) ? [column] : [],
    );
    if (kept.length === slots.length) return this;
    const pairs = equalPlaces(slots).filter(([column]) => this.variableColumns.includes(column));
    const table = this.table.narrowed(kept, pairs);
    const keptSlots = kept.map((column) => slots[column]);
    return new Read(table, keptSlots, this.cellOf);
  }
}
