import { atomCount, firstPlaceOf, IN_HEAD, type TermCodes } from '../../query/coded/coded.js';
import { freshVariables, isVariable, type Slot } from '../../query/conjunctive.js';
import type { PatternRewriting, ViewRead } from '../../query/rewriting.js';
import type { RecommendedRewriting, RecommendedView } from '../outcome.js';
import type { DecomposedPattern, GoalQuery } from '../problem/decompose.js';
import type { Problem } from '../problem/problem.js';
import type { Entry, Use } from '../space/entry.js';
import type { Goal } from '../space/goal.js';
import type { State } from '../space/state.js';
import type { View } from '../space/view.js';
import { rewritingText } from './rewriting-text.js';

/** What the goal has in the place of each of the view's variables. */
function slotsOf(view: View, { goal, atoms }: Use): Slot[] {
  return view.flags.map((_, variable) => {
    const { atom, place } = firstPlaceOf(view, variable);
    return goal.query.atoms[atoms[atom]][place];
  });
}

/** Variables take the names that the first query to use the view has for them. */
function define({ view, uses }: Entry, name: string, terms: TermCodes): RecommendedView {
  const slots = slotsOf(view, uses[0]);
  const fresh = freshVariables(slots);
  const names = slots.map((slot, index) => (isVariable(slot) && slots.indexOf(slot) === index ? slot : fresh('value')));
  const { head, atoms, nonLiteral } = terms.decode(view, names);
  const asWritten = [...atoms.keys()].sort((a, b) => uses[0].atoms[a] - uses[0].atoms[b]);
  return {
    name,
    head,
    atoms: asWritten.map((index) => atoms[index]),
    nonLiteral,
    counted: view.columns < view.flags.length && uses.some(({ goal }) => goal.query.bag),
    estimatedRows: view.rows,
    estimatedBytes: view.bytes,
  };
}

/** What the goal has in each of the view's columns. */
export function argumentsOf(view: View, use: Use): Slot[] {
  const columns = slotsOf(view, use).filter((_, variable) => view.flags[variable] & IN_HEAD);
  return columns.map((slot) => use.goal.query.presets?.[slot] ?? slot);
}

/** A state's entries in the order in which the workload needs them, which is how its views are numbered. */
export function inOrderOfNeed(state: State, goals: readonly Goal[]): Entry[] {
  const rank = new Map(goals.map((goal, index) => [goal, index]));
  const byGoal = (a: Use, b: Use): number =>
    (rank.get(a.goal) ?? 0) - (rank.get(b.goal) ?? 0) || Math.min(...a.atoms) - Math.min(...b.atoms);
  return state
    .entries()
    .map((entry) => ({ ...entry, uses: entry.uses.toSorted(byGoal) }))
    .sort((a, b) => byGoal(a.uses[0], b.uses[0]) || atomCount(a.view) - atomCount(b.view));
}

/** A state's views, and a rewriting for each query. */
export function describeState(
  state: State,
  { workload, decomposed, goals, terms }: Problem,
): { views: RecommendedView[]; rewritings: RecommendedRewriting[] } {
  const entries = inOrderOfNeed(state, goals);
  const reads = new Map<GoalQuery, ViewRead[]>(goals.map(({ query }) => [query, []]));
  entries.forEach(({ view, uses }, index) => {
    for (const use of uses) reads.get(use.goal.query)?.push({ view: index, arguments: argumentsOf(view, use) });
  });

  const views = entries.map((entry, index) => define(entry, `v${index + 1}`, terms));
  const rewrite = ({ variables, distinct, terms: union }: DecomposedPattern): PatternRewriting => ({
    variables,
    distinct,
    terms: union.map(({ head, goals: parts }) => ({ head, reads: parts.flatMap((part) => reads.get(part) ?? []) })),
  });
  const rewritings = workload.map(({ name, query }, index) => {
    const rewriting = { ...query, name, patterns: decomposed[index].map(rewrite) };
    return { ...rewriting, text: rewritingText(rewriting, views) };
  });
  return { views, rewritings };
}
