import type { CostModel } from '../../cost/model.js';
import { membersOf } from '../../query/coded/atom-graph.js';
import { addJoin, type Joins } from '../space/entry.js';
import { entriesByGoal, type PlannedUse, stateOfUses } from '../space/planned-uses.js';
import type { State } from '../space/state.js';
import { isSameView, makeView, type Piece, type View } from '../space/view.js';
import type { AlonePlans } from './candidates/alone.js';
import { generalize } from './candidates/generalization.js';
import { bodyKey, headOf, IN_WHOLE_PLAN, type Options, withHead } from './candidates/options.js';
import type { Market } from './market/market.js';
import type { Plan } from './market/planner.js';

/** One for each of the plan's reads, in their order, and then one for each view that is the goal's alone. */
function usesOf(
  plan: Plan,
  index: number,
  options: Options,
  alone: AlonePlans,
  model: CostModel,
): readonly PlannedUse[] {
  if (plan.whole) return plan.whole.uses;
  const { goal, sets } = options.subsets[index];
  const { reads, views } = options;
  const pieces = plan.reads.map((read): [Piece, number] => {
    const set = sets[reads.subset.values[read]];
    const given = options.givenPieces.get(read);
    if (given) return [given, set];
    const { query, atoms } = generalize(goal.graph, set, reads.cut.values[read]);
    return [makeView(withHead(query, views.head.values[reads.view.values[read]]), model, atoms), set];
  });
  const pairs = [...plan.joins];
  const pending = [...plan.aloneSubsets];
  for (const subset of pending) {
    if (alone.left[subset] < 0) {
      pieces.push([makeView(goal.graph.subquery(sets[subset]), model, membersOf(sets[subset])), sets[subset]]);
    } else {
      pairs.push([alone.left[subset], alone.right[subset]]);
      pending.push(alone.left[subset], alone.right[subset]);
    }
  }
  let joins: Joins | undefined;
  for (const [left, right] of pairs) joins = addJoin(joins, goal, sets[left], sets[right], model);
  return pieces.map(([{ view, atoms }, set], at) => ({
    view,
    use: { goal, atoms, subgoal: goal.subgoal(set), joins: at === 0 ? joins : undefined },
  }));
}

/** The ordinary state in which each goal follows its plan. */
export function stateOfPlans(plans: readonly Plan[], options: Options, { planners }: Market, model: CostModel): State {
  const candidateOf = options.reads.view.values;
  const made = new Map<number, View>();
  const shared = (view: View, candidate: number): View => {
    const first = made.get(candidate) ?? view;
    made.set(candidate, first);
    return isSameView(first, view) ? first : view;
  };
  const uses = plans.flatMap((plan, goal) =>
    usesOf(plan, goal, options, planners[goal].alone, model).map(({ view, use }, at) => ({
      view: at < plan.reads.length ? shared(view, candidateOf[plan.reads[at]]) : view,
      use,
    })),
  );
  return stateOfUses(uses, model);
}

/** Gives the candidate for any of the views, and adds it to the options if they lack it. */
export function candidateFinder(views: readonly View[], options: Options): (view: View) => number {
  const byBody = new Map(views.map((view) => [bodyKey(view), new Map<number, number>()]));
  const heads = options.views.head.values;
  options.views.bodyKey.values.forEach((key, candidate) => {
    byBody.get(key)?.set(heads[candidate], candidate);
  });
  return (view: View): number => {
    const [key, head] = [bodyKey(view), headOf(view)];
    const candidate = byBody.get(key)?.get(head) ?? options.addView(key, head, view);
    byBody.get(key)?.set(head, candidate);
    return candidate;
  };
}

/** Makes the options cover these states and no earlier ones: their rewritings become each goal's whole plans. */
export function adoptPlans(states: readonly State[], options: Options, model: CostModel): void {
  const views = states.flatMap((state) => state.entries()).map(({ view }) => view);
  const candidateFor = candidateFinder(views, options);
  const goals = options.subsets.map(({ goal }) => goal);
  const byState = [...new Set(states)].map((state) => entriesByGoal(state, goals, model));
  options.subsets.forEach(({ sets }, goal) => {
    options.wholePlans[goal] = byState.map((byGoal) => ({
      uses: byGoal[goal].map(({ view, uses: [use] }) => ({ view, use })),
      reads: byGoal[goal].map(({ view }) =>
        options.addRead(candidateFor(view), goal, sets.length - 1, IN_WHOLE_PLAN, 0),
      ),
      cost: byGoal[goal].reduce((sum, { evaluation }) => sum + evaluation, 0),
    }));
  });
}
