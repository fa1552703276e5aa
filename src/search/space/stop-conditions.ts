import type { CodedQuery } from '../../query/coded.js';
import type { StopCondition } from '../settings.js';
import type { Piece } from './view.js';

/** Section 5.2. */
const HOLDS_FOR: Record<StopCondition, (view: CodedQuery) => boolean> = {
  TRIPLE_TABLE: ({ codes, flags }) => codes.length === 3 && flags.length === 3,
  ALL_VARIABLES: ({ codes }) => codes.every((code) => code < 0),
};

/** A condition that already held for the view that the pieces come from stops nothing: some query asks for just that. */
export function isStopped(conditions: readonly StopCondition[], origin: CodedQuery, pieces: readonly Piece[]): boolean {
  return conditions.some((name) => pieces.some(({ view }) => HOLDS_FOR[name](view)) && !HOLDS_FOR[name](origin));
}
