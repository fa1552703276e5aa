import type { CodedQuery } from '../../query/coded/coded.js';
import type { StopCondition } from '../settings.js';

/** Section 5.2. */
const HOLDS_FOR: Record<StopCondition, (view: CodedQuery) => boolean> = {
  TRIPLE_TABLE: ({ codes, flags }) => codes.length === 3 && flags.length === 3,
  ALL_VARIABLES: ({ codes }) => codes.every((code) => code < 0),
};

/** A condition that already held for what the view is made from stops nothing: some query asks for just that. */
export function isStopped(conditions: readonly StopCondition[], origin: CodedQuery, view: CodedQuery): boolean {
  return conditions.some((name) => HOLDS_FOR[name](view) && !HOLDS_FOR[name](origin));
}
