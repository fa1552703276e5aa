import type { AtomSet } from '../../query/coded/atom-graph.js';
import type { ConjunctiveQuery } from '../../query/conjunctive.js';
import type { Problem } from '../problem/problem.js';
import { addJoin, type Joins, makeEntry, reorder, type Use } from '../space/entry.js';
import { State } from '../space/state.js';
import { makeView } from '../space/view.js';

interface SavedUse {
  /** Index into the problem's goals. */
  readonly goal: number;
  readonly atoms: readonly number[];
  readonly joins: readonly (readonly [AtomSet, AtomSet])[];
}

/** A state without its costs, as plain data, so that other statistics can price it again. */
export type SavedState = readonly { readonly view: ConjunctiveQuery; readonly uses: readonly SavedUse[] }[];

function listJoins(joins: Joins | undefined): [AtomSet, AtomSet][] {
  return joins ? [...listJoins(joins.rest), [joins.left, joins.right]] : [];
}

export function saveState(state: State, { goals, terms }: Problem): SavedState {
  const indexes = new Map(goals.map((goal, index) => [goal, index]));
  return state.entries().map(({ view, uses }) => ({
    view: terms.decode(
      view,
      view.flags.map((_, variable) => `?${variable}`),
    ),
    uses: uses.map(({ goal, atoms, joins }) => ({ goal: indexes.get(goal) ?? 0, atoms, joins: listJoins(joins) })),
  }));
}

/** The problem must have the goals of the one that the state was saved from. */
export function restoreState(saved: SavedState, { goals, terms, model }: Problem): State {
  const restoreUse = ({ goal: index, atoms, joins }: SavedUse): Use => {
    const goal = goals[index];
    const subgoal = goal.subgoal(atoms.reduce((set, atom) => set | (1 << atom), 0));
    const add = (rest: Joins | undefined, [left, right]: readonly AtomSet[]): Joins =>
      addJoin(rest, goal, left, right, model);
    return { goal, atoms, subgoal, joins: joins.reduce(add, undefined) };
  };
  return saved.reduce((state, entry) => {
    const { view, atoms } = makeView(terms.encode(entry.view), model);
    const uses = entry.uses.map((use) => reorder(restoreUse(use), atoms));
    return state.with(makeEntry(view, uses, model));
  }, State.EMPTY);
}

/** A gain below this share of the cost is smaller than the error of the estimates that promise it. */
const LEAST_GAIN = 0.005;

/**
 * Whether an earlier round's state, whose views have been counted, should stay in the place of a better one. It may not
 * be dearer than the initial state, which the report compares it with, unless the budget has ruled that out.
 */
export function isGoodEnough(earlier: State, best: State, initial: State, budgetBytes: number): boolean {
  if (earlier.cost > initial.cost && initial.bytes <= budgetBytes) return false;
  return earlier.bytes <= budgetBytes && earlier.cost <= (1 + LEAST_GAIN) * best.cost;
}
