import type { StopReason } from '../outcome.js';
import type { SearchRun } from '../run/run.js';
import { STRATA, VIEW_FUSION } from '../transitions/kinds.js';
import { walkDepthFirst } from './dfs.js';

/**
 * Section 5.2: all sequences of one kind of transition, then the next kind from the best state alone. The breaks of a
 * large workload never run out, so each stratum gets half of the time left, and the last one all of it.
 */
export function gstr(run: SearchRun): StopReason {
  const strata = STRATA.filter((kind) => kind !== VIEW_FUSION || !run.space.settings.aggressiveViewFusion);
  let reason: StopReason = 'COMPLETED';
  run.offer(run.space.startState());
  for (const kind of strata) {
    const ended = run.limits.attempt(() => walkDepthFirst(run, run.best, kind), kind === strata.at(-1) ? 1 : 0.5);
    run.discarded = run.counts.distinct - 1;
    if (ended === 'CANCELLED') return ended;
    if (ended !== 'COMPLETED') reason = ended;
  }
  return reason;
}
