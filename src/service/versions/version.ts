import { randomBytes } from 'node:crypto';
import type { ViewSetChanges } from '../../engine/format/changes.js';

export interface VersionKey {
  readonly teamId: string;
  readonly viewSetId: string;
  readonly version: string;
}

export interface MeasuredView {
  readonly name: string;
  readonly rows: number;
  readonly bytes: number;
}

/** How a file is sent. */
export type Encoding = 'identity' | 'gzip';

/** With `valuesOf` as the first three values. */
export const OF_VERSION = 'team_id = $1 AND view_set_id = $2 AND version = $3';

export function valuesOf({ teamId, viewSetId, version }: VersionKey): string[] {
  return [teamId, viewSetId, version];
}

/** What names the version after the given one, or the first. */
export function nextVersion(previous: string | null): ViewSetChanges['to'] {
  return {
    version: `${BigInt(previous ?? 0) + 1n}`,
    stamp: randomBytes(32).toString('hex'),
    builtAt: new Date().toISOString(),
  };
}
