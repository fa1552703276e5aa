import { type CostModel, clamp } from '../../cost/model.js';
import type { AtomSet } from '../../query/coded/atom-graph.js';
import type { Slot } from '../../query/conjunctive.js';
import type { Cost } from '../outcome.js';
import { goalsByQuery, type Problem } from '../problem/problem.js';
import { type Joins, makeEntry, readCost } from '../space/entry.js';
import type { Goal } from '../space/goal.js';
import type { PlannedUse } from '../space/planned-uses.js';
import type { State } from '../space/state.js';
import { sumOfCosts } from './costs.js';
import { argumentsOf, inOrderOfNeed } from './describe-state.js';

/** A node of a join tree. A join is followed by its two inputs, each one deeper. */
export interface PlanStep {
  readonly depth: number;
  /** Absent for a join. `view` is an index into the recommendation's views. */
  readonly read?: { readonly view: number; readonly arguments: readonly Slot[] };
  readonly estimatedRows: number;
  /** Of this step alone, times the query's weight. */
  readonly cost: number;
}

/** A view's storage and maintenance are split evenly among its reads, so the queries' costs add up to the state's. */
export interface QueryReasons {
  /** A tree for each connected part of each pattern. */
  readonly plan: readonly PlanStep[];
  readonly cost: Cost;
  readonly initialCost: Cost;
}

interface Read extends PlannedUse {
  readonly index: number;
  readonly readers: number;
}

function readsByGoal(state: State, goals: readonly Goal[]): Map<Goal, Read[]> {
  const reads = new Map<Goal, Read[]>(goals.map((goal) => [goal, []]));
  inOrderOfNeed(state, goals).forEach(({ view, uses }, index) => {
    for (const use of uses) reads.get(use.goal)?.push({ view, use, index, readers: uses.length });
  });
  return reads;
}

function treeOf(goal: Goal, reads: readonly Read[], model: CostModel): PlanStep[] {
  const joins: Joins[] = [];
  for (const { use } of reads) for (let join = use.joins; join; join = join.rest) joins.push(join);
  const unread = [...reads];
  const { weight } = goal.query;
  const rowsOf = (set: AtomSet): number => goal.subgoal(set).rows;
  // Where views overlap a set can occur twice, and then either of its derivations fits either place.
  const steps = (set: AtomSet, depth: number): PlanStep[] => {
    const estimatedRows = rowsOf(set);
    const joined = joins.findIndex(({ left, right }) => (left | right) === set);
    if (joined >= 0) {
      const [{ left, right }] = joins.splice(joined, 1);
      const cost = clamp(weight * model.join(rowsOf(left), rowsOf(right), estimatedRows));
      return [{ depth, estimatedRows, cost }, ...steps(left, depth + 1), ...steps(right, depth + 1)];
    }
    const found = unread.findIndex(({ use }) => use.subgoal.set === set);
    const [{ view, use, index }] = unread.splice(found, 1);
    const cost = clamp(weight * readCost(view, use.subgoal, model));
    return [{ depth, read: { view: index, arguments: argumentsOf(view, use) }, estimatedRows, cost }];
  };
  return steps(goal.graph.all, 0);
}

function costOfReads(reads: readonly Read[], model: CostModel): Cost {
  return sumOfCosts(
    reads.map(({ view, use, readers }) => ({
      storage: view.storage / readers,
      maintenance: view.maintenance / readers,
      evaluation: makeEntry(view, [use], model).evaluation,
    })),
  );
}

/** For each query, in the workload's order. */
export function reasonsByQuery(state: State, initial: State, problem: Problem): QueryReasons[] {
  const { model } = problem;
  const [after, before] = [state, initial].map((each) => readsByGoal(each, problem.goals));
  return goalsByQuery(problem).map((goals) => {
    const costIn = (reads: Map<Goal, Read[]>): Cost =>
      costOfReads(
        goals.flatMap((goal) => reads.get(goal) ?? []),
        model,
      );
    const plan = goals.flatMap((goal) => treeOf(goal, after.get(goal) ?? [], model));
    return { plan, cost: costIn(after), initialCost: costIn(before) };
  });
}
