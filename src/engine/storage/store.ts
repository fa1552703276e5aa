import type { ViewDefinition } from '../../query/rewriting.js';
import { InputError } from '../../rdf/input-error.js';
import type { Term } from '../../rdf/term.js';
import { Budget } from '../budget.js';
import type { ViewChange } from '../format/changes.js';
import type { Snapshot } from '../format/snapshot.js';
import { remembered } from '../remembered.js';
import { loadRow, type Relation, weightOf } from '../rows/relation.js';
import { RowMerger } from '../rows/row-merger.js';
import { Dictionary } from './dictionary.js';
import { Table } from './table.js';
import { TermTable } from './term-table.js';

type Content = Omit<Snapshot, 'manifest'>;

/** Changes may leave this much behind, beyond half of what there was, before it is worth clearing away. */
const TOLERATED_ROWS = 1024;
const TOLERATED_TEXT_BYTES = 65_536;

function misfit(cause: string): InputError {
  return new InputError('INVALID_VALUE', `The changes do not fit the view set: ${cause}.`);
}

/** Calls `visit` for each row whose weight, here a signed change, is not 0. */
function eachChange(changes: Relation, visit: (values: Int32Array, delta: number) => void): void {
  const values = new Int32Array(changes.columns.length);
  for (let row = 0; row < changes.size; row++) {
    loadRow(changes.columns, row, values);
    if (weightOf(changes, row) !== 0) visit(values, weightOf(changes, row));
  }
}

/** The rows and terms of a view set. Changes leave dead terms and gaps in indexes, which only `compacted` drops. */
export class Store {
  readonly tables: readonly Table[];
  readonly dictionary: Dictionary;
  private rowsUntilWorn: number;

  constructor({ terms, views }: Content, keptCharacters?: number) {
    this.tables = views.map((view) => new Table(view));
    this.dictionary = new Dictionary(terms, keptCharacters);
    this.rowsUntilWorn = views.reduce((rows, { size }) => rows + size / 2, TOLERATED_ROWS);
  }

  /** Whether so much has changed that compacting costs only a constant for each change. Answers have no part in it. */
  get isWorn(): boolean {
    const { added, stored } = this.dictionary;
    return this.rowsUntilWorn < 0 || added.textBytes > TOLERATED_TEXT_BYTES + stored.textBytes / 2;
  }

  /** All or nothing. */
  apply(changes: readonly ViewChange[], definitions: readonly ViewDefinition[]): void {
    try {
      const byView = this.encode(changes, definitions);
      for (const [view, rows] of byView) this.check(rows, this.tables[view], definitions[view]);
      this.dictionary.keepRun();
      for (const [view, rows] of byView) {
        eachChange(rows, (values, delta) => this.tables[view].change(values, delta));
        this.rowsUntilWorn -= rows.size;
      }
    } finally {
      this.dictionary.endRun();
    }
  }

  /** True if any table was due. Plans that were made before must then be dropped too. */
  dropAccessPaths(isDue: (table: Table) => boolean): boolean {
    const due = this.tables.filter(isDue);
    for (const table of due) table.dropAccessPaths();
    return due.length > 0;
  }

  /** A copy with the terms that are in use, in their present order. */
  compacted(): Content {
    const { dictionary } = this;
    const relations = this.tables.map((table) => table.relation);
    const isUsed = new Uint8Array(dictionary.size);
    for (const column of relations.flatMap(({ columns }) => columns)) {
      for (let row = 0; row < column.length; row++) isUsed[column[row]] = 1;
    }
    const newIds = new Int32Array(dictionary.size);
    const offsets = new Int32Array(dictionary.size + 1);
    const text = new Uint8Array(dictionary.stored.textBytes + dictionary.added.textBytes);
    let count = 0;
    for (let id = 0; id < isUsed.length; id++) {
      if (!isUsed[id]) continue;
      const bytes = dictionary.utf8(id);
      text.set(bytes, offsets[count]);
      offsets[count + 1] = offsets[count] + bytes.length;
      newIds[id] = count++;
    }
    return {
      terms: new TermTable(offsets.slice(0, count + 1), text.slice(0, offsets[count])),
      views: relations.map(({ size, columns, weights }) => ({
        size,
        columns: columns.map((column) => column.map((id) => newIds[id])),
        weights: weights?.some((weight) => weight !== 1) ? weights.slice() : null,
      })),
    };
  }

  /** For each view that changes, its rows as ids, each once and weighing the sum of its deltas. */
  private encode(changes: readonly ViewChange[], definitions: readonly ViewDefinition[]): [number, Relation][] {
    const mergers = new Map<number, RowMerger>();
    const unlimited = new Budget(Number.POSITIVE_INFINITY);
    const known = new Map<Term, number>();
    const idOf = (term: Term): number => remembered(known, term, () => this.dictionary.idOf(term));
    for (const { view, rows, deltas } of changes) {
      if (!definitions[view]) throw misfit(`it has no view ${view}`);
      const { name, head } = definitions[view];
      if (rows.length !== deltas.length || !deltas.every(Number.isSafeInteger)) {
        throw misfit(`every row of view ${JSON.stringify(name)} must change by an integer`);
      }
      const merger = mergers.get(view) ?? new RowMerger(head.length, true, unlimited);
      mergers.set(view, merger);
      const values = new Int32Array(head.length);
      for (const [at, row] of rows.entries()) {
        if (row.length !== head.length) throw misfit(`view ${JSON.stringify(name)} has ${head.length} columns`);
        for (let column = 0; column < row.length; column++) values[column] = idOf(row[column]);
        merger.add(values, deltas[at]);
      }
    }
    return [...mergers].map(([view, merger]) => [view, merger.finish()]);
  }

  private check(changes: Relation, table: Table, { name, counted }: ViewDefinition): void {
    eachChange(changes, (values, delta) => {
      const count = table.countOf(values) + delta;
      if (count < 0 || count > (counted ? Number.MAX_SAFE_INTEGER : 1)) {
        throw misfit(`a row of view ${JSON.stringify(name)} would occur ${count} times`);
      }
    });
  }
}
