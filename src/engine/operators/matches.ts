import type { Budget } from '../budget.js';
import { integers } from '../rows/growth.js';
import { gather, loadRow, type Relation, weightOf } from '../rows/relation.js';
import type { RowIndex } from '../rows/row-index.js';
import { RowMerger } from '../rows/row-merger.js';
import { NO_ROW } from '../rows/row-set.js';

/** The pairs of rows that a join has found, not yet walked. */
export interface Matches {
  readonly left: Relation;
  readonly right: Relation;
  readonly index: RowIndex;
  /** For each left row, the group of the right rows that match it, or NO_ROW. */
  readonly groups: Int32Array;
  readonly count: number;
}

/** The columns that a join gives: first those from the left, then those from the right. */
export interface JoinColumns {
  readonly left: readonly number[];
  readonly right: readonly number[];
}

/** Looks each left row up. The index's key is the left row's key columns, then whatever the rest of `key` holds. */
export function findMatches(
  left: Relation,
  leftKey: readonly number[],
  key: Int32Array,
  right: Relation,
  index: RowIndex,
): Matches {
  const keyColumns = leftKey.map((column) => left.columns[column]);
  const groups = integers(left.size);
  let count = 0;
  for (let row = 0; row < left.size; row++) {
    loadRow(keyColumns, row, key);
    const group = index.keys.find(key);
    groups[row] = group;
    if (group !== NO_ROW) count += index.sizeOf(group);
  }
  return { left, right, index, groups, count };
}

/** The matches of the first left rows, as many as make up the pairs that the budget allows. */
export function allowedMatches(matches: Matches, budget: Budget): Matches {
  const allowed = budget.allow(matches.count);
  if (allowed === matches.count) return matches;
  const { groups, index } = matches;
  let [row, count] = [0, 0];
  for (; count < allowed; row++) if (groups[row] !== NO_ROW) count += index.sizeOf(groups[row]);
  return { ...matches, groups: groups.slice().fill(NO_ROW, row), count };
}

/** One row for each pair. For joins that drop no variable, where no two pairs give the same row. */
export function listMatches({ left, right, index, groups, count }: Matches, output: JoinColumns): Relation {
  const { starts, ends, rows } = index;
  const leftRows = integers(count);
  const rightRows = integers(count);
  let pair = 0;
  for (let row = 0; row < left.size; row++) {
    const group = groups[row];
    if (group === NO_ROW) continue;
    for (let at = starts[group]; at < ends[group]; at++, pair++) {
      leftRows[pair] = row;
      rightRows[pair] = rows[at];
    }
  }

  const columns = output.left.map((column) => gather(left.columns[column], leftRows, 0, count));
  for (const column of output.right) columns.push(gather(right.columns[column], rightRows, 0, count));
  if (!left.weights && !right.weights) return { size: count, columns, weights: null };
  const weights = new Float64Array(count);
  for (let at = 0; at < count; at++) weights[at] = weightOf(left, leftRows[at]) * weightOf(right, rightRows[at]);
  return { size: count, columns, weights };
}

/** Merges equal rows as the pairs are walked, so that the pairs themselves take no memory. */
export function mergeMatches(matches: Matches, output: JoinColumns, weighted: boolean, budget: Budget): Relation {
  const { left, right, groups } = matches;
  const { starts, ends, rows } = matches.index;
  const leftColumns = output.left.map((column) => left.columns[column]);
  const rightColumns = output.right.map((column) => right.columns[column]);
  const values = new Int32Array(leftColumns.length + rightColumns.length);
  const merger = new RowMerger(values.length, weighted, budget);
  for (let row = 0; row < left.size; row++) {
    const group = groups[row];
    if (group === NO_ROW) continue;
    loadRow(leftColumns, row, values);
    for (let at = starts[group]; at < ends[group]; at++) {
      for (let column = 0; column < rightColumns.length; column++) {
        values[leftColumns.length + column] = rightColumns[column][rows[at]];
      }
      merger.add(values, weightOf(left, row) * weightOf(right, rows[at]));
    }
  }
  return merger.finish();
}
