import { isVariable, type Slot, type Variable } from '../query/conjunctive.js';
import { Budget } from './budget.js';
import type { Dictionary } from './dictionary.js';
import { projectRows } from './operators/project.js';
import { equalPlaces, whereEqual } from './operators/where-equal.js';
import type { Table } from './table.js';

/** A view read that is tied to the view's rows. */
export class Read {
  /** In the order of their columns. One that stands twice is here twice. */
  readonly variables: readonly Variable[];
  readonly variableColumns: readonly number[];
  readonly constantColumns: readonly number[];
  /** The id that each of the constant columns must hold. */
  readonly constants: Int32Array;

  constructor(
    readonly table: Table,
    private readonly slots: readonly Slot[],
    private readonly dictionary: Dictionary,
  ) {
    this.variables = slots.filter(isVariable);
    this.variableColumns = slots.flatMap((slot, column) => (isVariable(slot) ? [column] : []));
    this.constantColumns = slots.flatMap((slot, column) => (isVariable(slot) ? [] : [column]));
    this.constants = Int32Array.from(this.constantColumns, (column) => dictionary.idOf(slots[column]));
  }

  /**
   * The same read with none but the live variables, each once, over a table whose rows are merged to suit.
   * A probe then meets each useful combination once, however many rows of the view stand behind it.
   */
  narrowed(isLive: (variable: Variable) => boolean): Read {
    const { slots } = this;
    const kept = slots.flatMap((slot, column) =>
      !isVariable(slot) || (isLive(slot) && slots.indexOf(slot) === column) ? [column] : [],
    );
    if (kept.length === slots.length) return this;
    const pairs = equalPlaces(slots);
    const table = this.table.narrowed(JSON.stringify([kept, pairs]), (relation) => {
      const budget = new Budget(relation.size);
      return projectRows(whereEqual(relation, pairs, budget), kept, true, budget);
    });
    const keptSlots = kept.map((column) => slots[column]);
    return new Read(table, keptSlots, this.dictionary);
  }
}
