import type { CostModel } from '../../cost/model.js';
import { membersOf } from '../../query/atom-graph.js';
import { addJoin, type Entry, type Joins, makeEntry, type Use } from '../space/entry.js';
import type { Goal } from '../space/goal.js';
import { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import { makeView, type Piece, type View } from '../space/view.js';
import type { GoalOptions, PlannedUse, ViewTable } from './options.js';
import type { Plan, Planner } from './planner.js';

function usesOf(plan: Plan, { options, alone }: Planner, model: CostModel): readonly PlannedUse[] {
  if (plan.whole) return plan.whole.uses;
  const { goal, sets } = options.subsets;
  const pairs = [...plan.joins];
  const pieces: (Piece & { readonly subset: number })[] = [...plan.reads];
  const pending = [...plan.aloneSubsets];
  for (const subset of pending) {
    if (alone.left[subset] < 0) {
      pieces.push({ ...makeView(goal.graph.subquery(sets[subset]), model, membersOf(sets[subset])), subset });
    } else {
      pairs.push([alone.left[subset], alone.right[subset]]);
      pending.push(alone.left[subset], alone.right[subset]);
    }
  }
  let joins: Joins | undefined;
  for (const [left, right] of pairs) joins = addJoin(joins, goal, sets[left], sets[right], model);
  return pieces.map(({ view, atoms, subset }, index) => ({
    view,
    use: { goal, atoms, subgoal: goal.subgoal(sets[subset]), joins: index === 0 ? joins : undefined },
  }));
}

export function stateOfUses(uses: readonly PlannedUse[], model: CostModel): State {
  const byView = new Map<View, Use[]>();
  for (const { view, use } of uses) if (!byView.get(view)?.push(use)) byView.set(view, [use]);
  return [...byView].reduce((state, [view, ofView]) => state.with(makeEntry(view, ofView, model)), State.EMPTY);
}

/** The ordinary state in which each goal follows its plan. */
export function stateOf(plans: readonly Plan[], planners: readonly Planner[], model: CostModel): State {
  return stateOfUses(
    plans.flatMap((plan, goal) => usesOf(plan, planners[goal], model)),
    model,
  );
}

/** For each goal, an entry for each of its uses alone. */
export function entriesByGoal(state: State, { goals, model }: StateSpace, views: ViewTable): Entry[][] {
  const byGoal = new Map<Goal, Entry[]>(goals.map((goal) => [goal, []]));
  for (const { view, uses } of state.entries()) {
    for (const use of uses) byGoal.get(use.goal)?.push(makeEntry(views.intern(view), [use], model));
  }
  return [...byGoal.values()];
}

/** Makes the state one that the options cover: each goal's rewriting in it becomes the goal's last whole plan. */
export function adoptPlans(state: State, all: readonly GoalOptions[], space: StateSpace, views: ViewTable): void {
  entriesByGoal(state, space, views).forEach((entries, goal) => {
    all[goal].wholePlans.push({
      uses: entries.map(({ view, uses: [use] }) => ({ view, use })),
      cost: entries.reduce((sum, { evaluation }) => sum + evaluation, 0),
    });
  });
}
