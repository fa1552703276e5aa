import { footprint, isBetter, type SearchRun, type Visit } from '../run/run.js';
import type { Entry } from '../space/entry.js';
import { State } from '../space/state.js';
import { JOIN_CUT, type Kinds, SELECTION_CUT, VIEW_BREAK, VIEW_FUSION } from '../transitions/kinds.js';

/** Section 6.1 removes edges first and breaks views after that. */
const ORDER: readonly Kinds[] = [SELECTION_CUT, JOIN_CUT, VIEW_BREAK, VIEW_FUSION];

function mayFollow(kind: Kinds): Kinds {
  if (kind === VIEW_FUSION) return VIEW_FUSION;
  return kind === VIEW_BREAK ? VIEW_BREAK | VIEW_FUSION : SELECTION_CUT | JOIN_CUT | VIEW_BREAK | VIEW_FUSION;
}

/** All states of one query, breadth first, which the competitors of Section 6.1 hold before they combine any. */
export class OneQueryStates {
  readonly states: State[];
  best: State;

  constructor(initial: Entry) {
    this.best = State.EMPTY.with(initial);
    this.states = [this.best];
  }

  enumerate(run: SearchRun): void {
    run.forgetSeen();
    const queue: Visit[] = [run.begin(this.best, mayFollow(SELECTION_CUT))];
    for (const visit of queue) {
      const order = ORDER.filter((kind) => kind & visit.kinds);
      for (const successor of run.space.successors(visit.state, order)) {
        const { state, kind, isStopped } = successor;
        if (!isStopped && isBetter(state, this.best, run.budgetBytes)) this.best = state;
        const reached = run.reach(successor, mayFollow(kind));
        if (!reached) continue;
        queue.push(reached);
        if (reached.isFirst) this.states.push(state);
        run.limits.hold(footprint(state));
      }
      run.finish(visit);
    }
    // The cheapest rewriting of a state may have come second, as a duplicate.
    if (!this.states.includes(this.best)) this.states.push(this.best);
  }
}
