import { GRAPH } from '../../query/coded/coded.js';
import type { ConjunctiveQuery } from '../../query/conjunctive.js';

/**
 * The place of a variable in a counted atom: three times the atom's index in `Statistics.atoms`, plus 0, 1 or 2. The
 * roles of the graphs' places come after all of those, so that the statistics that are stored keep their meaning.
 */
export type Role = number;

/** `shapes` is the number of counted atoms. */
export function roleOf(shape: number, place: number, shapes: number): Role {
  return place === GRAPH ? 3 * shapes + shape : 3 * shape + place;
}

export function placeOfRole(role: Role, shapes: number): { shape: number; place: number } {
  return role < 3 * shapes
    ? { shape: Math.floor(role / 3), place: role % 3 }
    : { shape: role - 3 * shapes, place: GRAPH };
}

export interface RoleStatistics {
  readonly role: Role;
  readonly values: number;
  readonly averageBytes: number;
}

/** Two atoms, joined on one variable. */
export interface PairStatistics {
  readonly roles: readonly [Role, Role];
  /** Distinct values of that variable. */
  readonly values: number;
  readonly matches: number;
}

export interface CountedQuery {
  readonly query: ConjunctiveQuery;
  readonly rows: number;
  /** Whether a snapshot stores a count with each row. */
  readonly hasCounts: boolean;
}

/** What the CALIBRATED model knows beyond Section 3.3, as plain JSON data. Any part of a list may be missing. */
export interface Calibration {
  readonly roles: readonly RoleStatistics[];
  readonly pairs: readonly PairStatistics[];
  readonly counted: readonly CountedQuery[];
  /** Whether some query needs duplicates, so that views keep counts. */
  readonly keepsCounts: boolean;
  /** The part of its terms' bytes that a column pays, since other columns hold the same terms. */
  readonly dictionaryShare: number;
  /** What a view's definition takes in the manifest, for each of its atoms. */
  readonly bytesPerAtom: number;
  /** Multiplies each view's bytes, so that together they pay for the rewritings too. Those hardly depend on the views. */
  readonly overhead: number;
}

/** The last three are first guesses, and hold only until a search has counted its views. */
export const UNCALIBRATED: Calibration = {
  roles: [],
  pairs: [],
  counted: [],
  keepsCounts: true,
  dictionaryShare: 0.4,
  bytesPerAtom: 120,
  overhead: 1,
};
