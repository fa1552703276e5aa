import type { ViewDefinition } from '../../query/rewriting.js';
import type { Relation } from '../rows/relation.js';
import type { TermTable } from '../storage/term-table.js';
import { FrameReader, writeFrame } from './frame.js';
import { type Manifest, parseManifest } from './manifest.js';
import { inconsistent } from './manifest-fields.js';
import { holdsIdsBelow, readJson, readTerms } from './sections.js';

/** The content of a snapshot file. docs/snapshot-format.md gives the layout. */
export interface Snapshot {
  readonly manifest: Manifest;
  readonly terms: TermTable;
  /** The rows of each of the manifest's views. */
  readonly views: readonly Relation[];
}

/** More than a query within the limits needs, and less than the stack holds. */
const MAX_NESTING = 1500;

export function writeSnapshot({ manifest, terms, views }: Snapshot): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(manifest));
  return writeFrame([
    Int32Array.of(json.length, terms.size),
    json,
    terms.offsets,
    terms.text,
    ...views.flatMap(({ size, columns, weights }) => [
      Int32Array.of(size, weights ? 1 : 0),
      ...columns,
      ...(weights ? [weights] : []),
    ]),
  ]);
}

/** The result lies on the given bytes, so they must not change afterwards. */
export function readSnapshot(bytes: Uint8Array): Snapshot {
  const frame = new FrameReader(bytes);
  const [manifestBytes, termCount] = frame.section(Int32Array, 2);
  const manifest = parseManifest(shallow(readJson(frame, manifestBytes)));
  const terms = readTerms(frame, termCount);
  const views = manifest.views.map((view) => readView(frame, view, termCount));
  frame.requireEnd();
  return { manifest, terms, views };
}

function shallow(json: unknown): unknown {
  let level = [json];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > MAX_NESTING) throw inconsistent('manifest', 'is nested too deeply');
    level = level.flatMap((value) => (typeof value === 'object' && value !== null ? Object.values(value) : []));
  }
  return json;
}

function readView(frame: FrameReader, view: ViewDefinition, termCount: number): Relation {
  const name = `view ${JSON.stringify(view.name)}`;
  const [size, hasCounts] = frame.section(Int32Array, 2);
  if (size < 0 || (view.head.length === 0 && size > 1)) throw inconsistent(name, `cannot have ${size} rows`);
  if (hasCounts !== 0 && !view.counted) throw inconsistent(name, 'is not counted, yet has counts');
  const columns = view.head.map(() => frame.section(Int32Array, size));
  if (!columns.every((column) => holdsIdsBelow(column, termCount))) {
    throw inconsistent(name, 'holds an id that the dictionary lacks');
  }
  const weights = hasCounts === 0 ? null : frame.section(Float64Array, size);
  if (weights?.some((count) => !Number.isSafeInteger(count) || count < 1)) {
    throw inconsistent(name, 'holds a count that is not a positive integer');
  }
  return { size, columns, weights };
}
