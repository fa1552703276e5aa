import type { ViewChange } from '../../engine/format/changes.js';
import type { Snapshot } from '../../engine/format/snapshot.js';
import { loadRow, type Relation } from '../../engine/rows/relation.js';
import { NO_ROW, RowSet } from '../../engine/rows/row-set.js';
import type { Term } from '../../rdf/term.js';

/** The rows of one view whose counts differ. `oldIds` gives each new term's old id, or ABSENT. */
function* changedRows(
  before: Relation,
  after: Relation,
  oldIds: Int32Array,
): Generator<[side: 'before' | 'after', row: number, delta: number]> {
  const values = new Int32Array(before.columns.length);
  const known = new RowSet(values.length);
  for (let row = 0; row < before.size; row++) {
    loadRow(before.columns, row, values);
    known.add(values);
  }
  const stays = new Uint8Array(before.size);
  for (let row = 0; row < after.size; row++) {
    for (let at = 0; at < values.length; at++) values[at] = oldIds[after.columns[at][row]];
    const old = known.find(values);
    if (old !== NO_ROW) stays[old] = 1;
    const delta = (after.weights?.[row] ?? 1) - (old === NO_ROW ? 0 : (before.weights?.[old] ?? 1));
    if (delta !== 0) yield ['after', row, delta];
  }
  for (let row = 0; row < before.size; row++) if (!stays[row]) yield ['before', row, -(before.weights?.[row] ?? 1)];
}

/**
 * What leads from one snapshot to another of the same views, whatever the order of their rows and terms.
 * Null if the changed rows hold more than `maxCharacters`.
 */
export function differenceOf(before: Snapshot, after: Snapshot, maxCharacters: number): ViewChange[] | null {
  const sides = { before, after };
  const oldIds = Int32Array.from({ length: after.terms.size }, (_, id) => before.terms.find(after.terms.term(id)));
  const changes: ViewChange[] = [];
  let characters = 0;
  for (const view of after.views.keys()) {
    const rows: Term[][] = [];
    const deltas: number[] = [];
    for (const [side, at, delta] of changedRows(before.views[view], after.views[view], oldIds)) {
      const { terms, views } = sides[side];
      const row = views[view].columns.map((column) => terms.term(column[at]));
      for (const term of row) characters += term.length;
      if (characters > maxCharacters) return null;
      rows.push(row);
      deltas.push(delta);
    }
    if (rows.length > 0) changes.push({ view, rows, deltas });
  }
  return changes;
}
