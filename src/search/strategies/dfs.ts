import type { StopReason } from '../outcome.js';
import { footprint, type SearchRun, type Visit } from '../run/run.js';
import type { State } from '../space/state.js';
import type { Successor } from '../space/state-space.js';
import { ALL_KINDS, fromStratum, type Kinds, STRATA } from '../transitions/kinds.js';
import { descend } from './descent.js';

/** Later strata first: a state's fusions and join cuts are exhausted before its next selection cut or break. */
const DEEPEST_FIRST = STRATA.toReversed();

/** Walks every stratified path of the given kinds from a state, holding only the current path. */
export function walkDepthFirst(run: SearchRun, start: State, kinds: Kinds): void {
  const stack: { readonly visit: Visit; readonly successors: Iterator<Successor> }[] = [];
  const push = (visit: Visit): void => {
    const order = DEEPEST_FIRST.filter((kind) => kind & visit.kinds);
    stack.push({ visit, successors: run.space.successors(visit.state, order) });
    run.limits.hold(footprint(visit.state));
  };

  run.offer(start);
  try {
    for (const visit of descend(run, run.begin(start, kinds))) push(visit);
    while (stack.length > 0) {
      const { visit, successors } = stack[stack.length - 1];
      const next = successors.next();
      if (next.done) {
        run.finish(visit);
        run.limits.hold(-footprint(visit.state));
        stack.pop();
      } else {
        const deeper = run.advance(next.value, kinds & fromStratum(next.value.kind));
        if (deeper) push(deeper);
      }
    }
  } finally {
    for (const { visit } of stack) run.limits.hold(-footprint(visit.state));
  }
}

/** Section 5.2. */
export function dfs(run: SearchRun): StopReason {
  return run.limits.attempt(() => walkDepthFirst(run, run.space.startState(), ALL_KINDS));
}
