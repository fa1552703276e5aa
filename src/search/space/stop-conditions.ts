import { type CodedQuery, GRAPH } from '../../query/coded/coded.js';
import type { StopCondition } from '../settings.js';

/** Section 5.2. A copy of one named graph is a triple table too, so the graph's place does not count. */
const HOLDS_FOR: Record<StopCondition, (view: CodedQuery) => boolean> = {
  TRIPLE_TABLE: ({ arity, codes }) =>
    codes.length === arity && new Set(codes.slice(0, GRAPH).filter((code) => code < 0)).size === 3,
  ALL_VARIABLES: ({ arity, codes }) => codes.every((code, index) => code < 0 || index % arity === GRAPH),
};

/** A condition that already held for what the view is made from stops nothing: some query asks for just that. */
export function isStopped(conditions: readonly StopCondition[], origin: CodedQuery, view: CodedQuery): boolean {
  return conditions.some((name) => HOLDS_FOR[name](view) && !HOLDS_FOR[name](origin));
}
