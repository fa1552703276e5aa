import { InputError } from '../rdf/input-error.js';
import type { Term } from '../rdf/term.js';
import { Budget } from './budget.js';
import type { ViewChange } from './changes.js';
import { Dictionary } from './dictionary.js';
import { weightOf } from './relation.js';
import { RowMerger } from './row-merger.js';
import { readSnapshot } from './snapshot.js';

/**
 * The `views` of the changes that lead from one snapshot file to another: none if both hold the same rows.
 * Snapshots of different views are refused with the code CONFLICT.
 */
export function changesBetween(earlier: Uint8Array, later: Uint8Array): ViewChange[] {
  const [before, after] = [readSnapshot(earlier), readSnapshot(later)];
  if (JSON.stringify(before.manifest.views) !== JSON.stringify(after.manifest.views)) {
    throw new InputError('CONFLICT', 'The snapshots have different views, so no changes lead from one to the other.');
  }
  const dictionary = new Dictionary(before.terms);
  const sharedIds = new Int32Array(after.terms.size).map((_, id) => dictionary.idOf(after.terms.term(id)));
  return before.views.flatMap((old, view): ViewChange[] => {
    const { size, columns, weights } = after.views[view];
    const merger = new RowMerger(columns.length, true, new Budget(Number.POSITIVE_INFINITY));
    merger.addAll(
      old.size,
      old.columns,
      new Float64Array(old.size).map((_, row) => -weightOf(old, row)),
    );
    merger.addAll(
      size,
      columns.map((column) => column.map((id) => sharedIds[id])),
      weights,
    );
    const sums = merger.finish();
    const rows: Term[][] = [];
    const deltas: number[] = [];
    for (let row = 0; row < sums.size; row++) {
      if (weightOf(sums, row) === 0) continue;
      rows.push(sums.columns.map((column) => dictionary.text(column[row])));
      deltas.push(weightOf(sums, row));
    }
    return rows.length === 0 ? [] : [{ view, rows, deltas }];
  });
}
