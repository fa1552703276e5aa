import { InputError } from '../../rdf/input-error.js';
import type { Term } from '../../rdf/term.js';
import { remembered } from '../remembered.js';
import { rowKeys } from '../rows/row-keys.js';
import { TermTable } from '../storage/term-table.js';
import { type FileKind, FrameReader, writeFrame } from './frame.js';
import { holdsIdsBelow, readJson, readTerms } from './sections.js';

export interface ViewChange {
  /** An index into the manifest's views. */
  readonly view: number;
  readonly rows: readonly (readonly Term[])[];
  /** The signed change of each row's count: 1 or -1 in a view that is not counted. */
  readonly deltas: readonly number[];
}

/** What leads from one version of a view set to a later one. docs/snapshot-format.md gives the layout of its file. */
export interface ViewSetChanges {
  /** The stamp of the earlier version. */
  readonly from: string;
  readonly to: { readonly version: string; readonly stamp: string; readonly builtAt: string };
  readonly views: readonly ViewChange[];
}

const CHANGES: FileKind = {
  magic: new TextEncoder().encode('\0VDIFF\r\n'),
  noun: 'file of changes',
  origin: 'The changesUrl of a view set gives one.',
};

const TERM_OUTLINE = /^(?:<.*>$|_:.|".*")/s;

/** Views without rows are left out. */
export function writeChanges({ from, to: { version, stamp, builtAt }, views }: ViewSetChanges): Uint8Array {
  const terms = new TermTable();
  const known = new Map<Term, number>();
  const changed = views.filter(({ rows }) => rows.length > 0);
  const sections = changed.flatMap(({ view, rows, deltas }) => {
    const width = rows[0].length;
    if (rows.length !== deltas.length || rows.some((row) => row.length !== width) || !deltas.every(isDelta)) {
      throw new RangeError(`The rows of view ${view} must have one width, and each an integer other than 0.`);
    }
    const ids = new Int32Array(rows.length * width);
    let at = 0;
    for (const row of rows) for (const term of row) ids[at++] = remembered(known, term, () => terms.add(term));
    return [Int32Array.of(view, rows.length, width), ids, Float64Array.from(deltas)];
  });
  const json = new TextEncoder().encode(JSON.stringify({ from, version, stamp, builtAt }));
  const sizes = Int32Array.of(json.length, terms.size, changed.length);
  return writeFrame([sizes, json, terms.offsets, terms.text, ...sections], CHANGES);
}

export function readChanges(bytes: Uint8Array): ViewSetChanges {
  const frame = new FrameReader(bytes, CHANGES);
  const [manifestBytes, termCount, viewCount] = frame.section(Int32Array, 3);
  const manifest: object = Object(readJson(frame, manifestBytes));
  const [from, version, stamp, builtAt] = ['from', 'version', 'stamp', 'builtAt'].map((name): string => {
    const value: unknown = Reflect.get(manifest, name);
    if (typeof value !== 'string') throw frame.corrupt(`its manifest lacks "${name}"`);
    return value;
  });
  const table = readTerms(frame, termCount);
  const terms = Array.from({ length: termCount }, (_, id) => table.term(id));
  if (!terms.every((term) => TERM_OUTLINE.test(term))) throw frame.corrupt('its dictionary holds text that is no term');
  const views: ViewChange[] = [];
  while (views.length < viewCount) views.push(readViewChange(frame, terms));
  frame.requireEnd();
  return { from, to: { version, stamp, builtAt }, views };
}

function isDelta(delta: number): boolean {
  return Number.isSafeInteger(delta) && delta !== 0;
}

function readViewChange(frame: FrameReader, terms: readonly Term[]): ViewChange {
  const [view, size, width] = frame.section(Int32Array, 3);
  if (view < 0 || size < 1) throw frame.corrupt('the sizes of a view are not valid');
  const ids = frame.section(Int32Array, size * width);
  if (!holdsIdsBelow(ids, terms.length)) throw frame.corrupt('it holds an id that its dictionary lacks');
  const deltas = Array.from(frame.section(Float64Array, size));
  if (!deltas.every(isDelta)) throw frame.corrupt('a row changes by 0, or by no integer');
  const rows = deltas.map((_, row) => Array.from(ids.subarray(row * width, (row + 1) * width), (id) => terms[id]));
  return { view, rows, deltas };
}

/** One step in place of several, each of which starts where the one before it ends. Rows that end as they began are left out. */
export function combineChanges(consecutive: readonly ViewSetChanges[]): ViewSetChanges {
  if (consecutive.length === 0) throw new RangeError('There are no changes to combine.');
  if (consecutive.some(({ from }, at) => at > 0 && from !== consecutive[at - 1].to.stamp)) {
    throw new InputError('CONFLICT', 'The changes do not follow one another.');
  }
  const keyOf = rowKeys();
  const sums = new Map<number, Map<string, { readonly row: readonly Term[]; delta: number }>>();
  for (const { view, rows, deltas } of consecutive.flatMap(({ views }) => views)) {
    const ofView = remembered(sums, view, () => new Map());
    for (const [at, row] of rows.entries())
      remembered(ofView, keyOf(row), () => ({ row, delta: 0 })).delta += deltas[at];
  }
  const views = [...sums].flatMap(([view, ofView]): ViewChange[] => {
    const left = [...ofView.values()].filter(({ delta }) => delta !== 0);
    return left.length === 0
      ? []
      : [{ view, rows: left.map(({ row }) => row), deltas: left.map(({ delta }) => delta) }];
  });
  return { from: consecutive[0].from, to: consecutive[consecutive.length - 1].to, views };
}
