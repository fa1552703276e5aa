import { type CostModel, clamp } from '../../cost/model.js';
import type { AtomSet } from '../../query/coded/atom-graph.js';
import type { Goal, Subgoal } from './goal.js';
import { isSameView, type Piece, type View } from './view.js';

/** A list of joins of a goal's rewriting. */
export interface Joins {
  readonly left: AtomSet;
  readonly right: AtomSet;
  readonly rest: Joins | undefined;
  /** Of the whole list. */
  readonly cost: number;
}

/**
 * One occurrence of a view in a goal's rewriting. Each atom of the view stands for one of the goal, which says what
 * every column is selected or joined on.
 */
export interface Use {
  readonly goal: Goal;
  /** The goal's atom for each of the view's. */
  readonly atoms: readonly number[];
  readonly subgoal: Subgoal;
  /** Each join of a rewriting is kept, and paid for, by exactly one of its uses. */
  readonly joins: Joins | undefined;
}

/** A view of a state with all that the state owes to it, so that a state's cost is the sum over its entries. */
export interface Entry {
  readonly view: View;
  readonly uses: readonly Use[];
  readonly evaluation: number;
  readonly cost: number;
}

/** Each cut adds a variable, so a view with the subgoal's number of variables needs no selection. */
export function isAsStored(view: View, subgoal: Subgoal): boolean {
  return view.flags.length === subgoal.variables && view.columns === subgoal.columns;
}

export function readCost(view: View, subgoal: Subgoal, model: CostModel): number {
  return model.read(view.rows, subgoal.rows, isAsStored(view, subgoal));
}

export function makeEntry(view: View, uses: readonly Use[], model: CostModel): Entry {
  let evaluation = 0;
  for (const { goal, subgoal, joins } of uses) {
    evaluation += clamp(goal.query.weight * (readCost(view, subgoal, model) + (joins?.cost ?? 0)));
  }
  return { view, uses, evaluation, cost: view.storage + view.maintenance + evaluation };
}

/** Both entries' uses, on a view with their atoms in the same order. Uses whose view stays are not costed again. */
export function unite(view: View, left: Entry, right: Entry, model: CostModel): Entry {
  const evaluationOf = (entry: Entry): number =>
    (isSameView(entry.view, view) ? entry : makeEntry(view, entry.uses, model)).evaluation;
  const evaluation = evaluationOf(left) + evaluationOf(right);
  return { view, uses: left.uses.concat(right.uses), evaluation, cost: view.storage + view.maintenance + evaluation };
}

export function addJoin(rest: Joins | undefined, goal: Goal, left: AtomSet, right: AtomSet, model: CostModel): Joins {
  const cost = model.join(goal.subgoal(left).rows, goal.subgoal(right).rows, goal.subgoal(left | right).rows);
  return { left, right, rest, cost: cost + (rest?.cost ?? 0) };
}

/** The use of a view whose atoms are those of the used one in the given order. */
export function reorder({ goal, atoms, subgoal, joins }: Use, order: readonly number[]): Use {
  return { goal, atoms: order.map((atom) => atoms[atom]), subgoal, joins };
}

/** The entries that stand for `entry` once its view has given way to one piece, or to the join of two. */
export function replaceView({ uses }: Entry, pieces: readonly Piece[], model: CostModel): Entry[] {
  const [first, second] = pieces;
  if (!second) {
    const reordered = uses.map((use) => reorder(use, first.atoms));
    return [makeEntry(first.view, reordered, model)];
  }
  const leftUses: Use[] = [];
  const rightUses: Use[] = [];
  for (const { goal, atoms, joins } of uses) {
    const leftAtoms = first.atoms.map((atom) => atoms[atom]);
    const rightAtoms = second.atoms.map((atom) => atoms[atom]);
    const [left, right] = [setOf(leftAtoms), setOf(rightAtoms)];
    leftUses.push({
      goal,
      atoms: leftAtoms,
      subgoal: goal.subgoal(left),
      joins: addJoin(joins, goal, left, right, model),
    });
    rightUses.push({ goal, atoms: rightAtoms, subgoal: goal.subgoal(right), joins: undefined });
  }
  return [makeEntry(first.view, leftUses, model), makeEntry(second.view, rightUses, model)];
}

function setOf(atoms: readonly number[]): AtomSet {
  let set = 0;
  for (const atom of atoms) set |= 1 << atom;
  return set;
}
