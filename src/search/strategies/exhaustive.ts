import TinyQueue from 'tinyqueue';
import type { StopReason } from '../outcome.js';
import { footprint, type SearchRun, type Visit } from '../run/run.js';
import type { Successor } from '../space/state-space.js';
import { ALL_KINDS, fromStratum, type Kinds, STRATA } from '../transitions/kinds.js';

interface Candidate {
  readonly visit: Visit;
  successors?: Iterator<Successor>;
}

/** Algorithm 2. It may pick any candidate state, and picks the cheapest. */
function searchCandidates(run: SearchRun, mayFollow: (kind: Kinds) => Kinds): void {
  const candidates = new TinyQueue<Candidate>([], (a, b) => a.visit.state.cost - b.visit.state.cost);
  const add = (visit: Visit): void => {
    candidates.push({ visit });
    run.limits.hold(footprint(visit.state));
  };

  const start = run.space.startState();
  run.offer(start);
  add(run.begin(start, ALL_KINDS));
  let opened = 0;
  for (let candidate = candidates.peek(); candidate; candidate = candidates.peek()) {
    const { visit } = candidate;
    const order = STRATA.filter((kind) => kind & visit.kinds);
    // Each state starts at another view, or every improvement would be followed by the same fruitless steps.
    candidate.successors ??= run.space.successors(visit.state, order, opened++);
    const next = candidate.successors.next();
    if (next.done) {
      candidates.pop();
      run.finish(visit);
      run.limits.hold(-footprint(visit.state));
    } else {
      const reached = run.advance(next.value, mayFollow(next.value.kind));
      if (reached) add(reached);
    }
  }
}

/** Any transition may follow any other. */
export function exnaive(run: SearchRun): StopReason {
  return run.limits.attempt(() => searchCandidates(run, () => ALL_KINDS));
}

/** Only stratified paths (Definition 5.4). */
export function exstr(run: SearchRun): StopReason {
  return run.limits.attempt(() => searchCandidates(run, fromStratum));
}
