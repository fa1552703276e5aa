import type { CostModel } from '../../cost/model.js';
import { type Entry, makeEntry, type Use } from './entry.js';
import type { Goal } from './goal.js';
import { State } from './state.js';
import { type View, viewKey } from './view.js';

export interface PlannedUse {
  readonly view: View;
  readonly use: Use;
}

/** Uses with the same view object share an entry. */
export function stateOfUses(uses: readonly PlannedUse[], model: CostModel): State {
  const byView = new Map<View, Use[]>();
  for (const { view, use } of uses) if (!byView.get(view)?.push(use)) byView.set(view, [use]);
  return [...byView].reduce((state, [view, ofView]) => state.with(makeEntry(view, ofView, model)), State.EMPTY);
}

/** For each goal, an entry for each of its uses alone. */
export function entriesByGoal(state: State, goals: readonly Goal[], model: CostModel): Entry[][] {
  const byGoal = new Map<Goal, Entry[]>(goals.map((goal) => [goal, []]));
  for (const { view, uses } of state.entries())
    for (const use of uses) byGoal.get(use.goal)?.push(makeEntry(view, [use], model));
  return [...byGoal.values()];
}

/** The ordinary state with these uses, in which equal views are one. */
export function unitedState(uses: readonly PlannedUse[], model: CostModel): State {
  const views = new Map(uses.map(({ view }) => [viewKey(view), view]));
  const united = uses.map(({ view, use }) => ({ view: views.get(viewKey(view)) ?? view, use }));
  return stateOfUses(united, model);
}
