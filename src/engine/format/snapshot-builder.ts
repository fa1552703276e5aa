import type { ViewDefinition } from '../../query/rewriting.js';
import { InputError } from '../../rdf/input-error.js';
import type { Term } from '../../rdf/term.js';
import { withCapacity } from '../rows/growth.js';
import type { Relation } from '../rows/relation.js';
import { TermTable } from '../storage/term-table.js';
import { requireStorableSize } from './frame.js';
import { type Manifest, parseManifest } from './manifest.js';
import { writeSnapshot } from './snapshot.js';

export interface ViewSize {
  readonly rows: number;
  /** The view's columns and counts, and the dictionary entry of each term that it holds, shared or not. */
  readonly bytes: number;
}

/** Arrays with room for further rows. */
interface GrowingView {
  size: number;
  columns: Int32Array[];
  /** Null while every count is 1. */
  weights: Float64Array | null;
}

const ID_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** Collects the rows of views, in batches and in any order, and writes the snapshot file. */
export class SnapshotBuilder {
  private readonly manifest: Manifest;
  private readonly terms = new TermTable();
  private readonly views: GrowingView[];
  private cellCount = 0;
  private measured: readonly ViewSize[] = [];

  constructor(manifest: Manifest) {
    this.manifest = parseManifest(manifest);
    this.views = this.manifest.views.map(({ head }) => ({
      size: 0,
      columns: head.map(() => new Int32Array(0)),
      weights: null,
    }));
  }

  /** One for each view, once `finish` has run. */
  get sizes(): readonly ViewSize[] {
    return this.measured;
  }

  /** No row may come twice. Counts default to 1, and a row of a view that is not counted always counts once. */
  add(view: number, rows: readonly (readonly Term[])[], counts?: readonly number[]): void {
    const definition = this.manifest.views[view];
    if (!definition) throw new RangeError(`There is no view ${view}.`);
    const target = this.views[view];
    const start = target.size;
    const end = start + rows.length;
    checkRows(definition, rows, end);
    const weights = definition.counted ? counts : undefined;
    if (weights) checkCounts(definition, weights, rows.length);

    target.columns = target.columns.map((column, at) => this.encode(rows, at, withCapacity(column, end), start));
    if (target.weights || weights?.some((count) => count !== 1)) {
      target.weights = withCapacity(target.weights ?? new Float64Array(start).fill(1), end);
      if (weights) target.weights.set(weights, start);
      else target.weights.fill(1, start, end);
    }
    target.size = end;
    this.cellCount += rows.length * definition.head.length;
    requireStorableSize(this.terms.textBytes + ID_BYTES * (this.terms.size + this.cellCount));
  }

  finish(): Uint8Array {
    const views = this.views.map(({ size, columns, weights }) => ({
      size,
      columns: columns.map((column) => column.subarray(0, size)),
      weights: weights?.subarray(0, size) ?? null,
    }));
    this.measured = measure(views, this.terms);
    return writeSnapshot({ manifest: this.manifest, terms: this.terms, views });
  }

  private encode(rows: readonly (readonly Term[])[], column: number, ids: Int32Array, start: number): Int32Array {
    for (let row = 0; row < rows.length; row++) {
      const term = rows[row][column];
      // Rows that come from a join repeat their neighbours' terms.
      ids[start + row] = row > 0 && term === rows[row - 1][column] ? ids[start + row - 1] : this.terms.add(term);
    }
    return ids;
  }
}

function checkRows({ name, head }: ViewDefinition, rows: readonly (readonly Term[])[], total: number): void {
  if (rows.some((row) => row.length !== head.length)) {
    throw new RangeError(`Every row of view ${name} must have ${head.length} terms.`);
  }
  if (head.length === 0 && total > 1) throw new RangeError(`View ${name} has no columns, so it holds one row at most.`);
}

function checkCounts({ name }: ViewDefinition, counts: readonly number[], rowCount: number): void {
  if (counts.some((count) => count > Number.MAX_SAFE_INTEGER)) {
    throw new InputError(
      'LIMIT_EXCEEDED',
      `A row of view ${name} occurs 2^53 times or more, too often to count exactly.`,
    );
  }
  if (counts.length !== rowCount || counts.some((count) => !Number.isInteger(count) || count < 1)) {
    throw new RangeError(`Every row of view ${name} must have a positive integer as its count.`);
  }
}

export function measure(views: readonly Relation[], terms: TermTable): ViewSize[] {
  const lastHolder = new Int32Array(terms.size).fill(-1);
  return views.map(({ size, columns, weights }, view) => {
    let bytes = ID_BYTES * size * columns.length + (weights?.byteLength ?? 0);
    for (const column of columns) {
      for (let row = 0; row < size; row++) {
        const id = column[row];
        if (lastHolder[id] !== view) bytes += ID_BYTES + terms.bytesOf(id);
        lastHolder[id] = view;
      }
    }
    return { rows: size, bytes };
  });
}
