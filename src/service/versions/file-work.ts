import { combineChanges, readChanges, type ViewSetChanges, writeChanges } from '../../engine/format/changes.js';
import { readSnapshot } from '../../engine/format/snapshot.js';
import { measure } from '../../engine/format/snapshot-builder.js';
import { LoadedViewSet } from '../../engine/view-set.js';
import type { Chain } from './chain.js';
import { differenceOf } from './difference.js';
import type { MeasuredView } from './version.js';

export interface SnapshotFile {
  readonly bytes: Uint8Array;
  readonly views: readonly MeasuredView[];
}

export interface Rebuilt {
  readonly previous: Chain;
  readonly bytes: Uint8Array;
  readonly to: ViewSetChanges['to'];
}

/** The file of changes, unless there are none or a follower does better to fetch the snapshot. */
export type Comparison = Uint8Array | 'SAME' | 'TOO_DIFFERENT';

/** Changes of this size are sent as such, however small the snapshot is. */
const FEW_CHARACTERS = 2 ** 16;

export function applySteps(viewSet: LoadedViewSet, steps: Chain['steps']): LoadedViewSet {
  if (steps.length > 0) viewSet.apply(combineChanges(steps.map(({ changes }) => readChanges(changes))));
  return viewSet;
}

function bytesOf({ base, steps }: Chain): Uint8Array {
  return steps.length === 0 ? base.bytes : applySteps(LoadedViewSet.open(base.bytes), steps).toBytes();
}

export function makeFile(chain: Chain): SnapshotFile {
  const bytes = bytesOf(chain);
  const { manifest, terms, views } = readSnapshot(bytes);
  return { bytes, views: measure(views, terms).map((size, at) => ({ name: manifest.views[at].name, ...size })) };
}

export function compareFiles({ previous, bytes, to }: Rebuilt): Comparison {
  const limit = Math.max(FEW_CHARACTERS, bytes.length / 2);
  const views = differenceOf(readSnapshot(bytesOf(previous)), readSnapshot(bytes), limit);
  if (!views) return 'TOO_DIFFERENT';
  const from = (previous.steps.at(-1) ?? previous.base).stamp;
  return views.length === 0 ? 'SAME' : writeChanges({ from, to, views });
}

export function combineFiles(files: readonly Uint8Array[]): Uint8Array {
  return writeChanges(combineChanges(files.map((file) => readChanges(file))));
}
