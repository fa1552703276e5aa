import type { CostModel } from '../../cost/model.js';
import { type AtomSet, MAX_GRAPH_ATOMS, membersOf } from '../../query/coded/atom-graph.js';
import { atomCount } from '../../query/coded/coded.js';
import { addJoin, type Joins } from '../space/entry.js';
import type { Goal } from '../space/goal.js';
import type { PlannedUse } from '../space/planned-uses.js';
import type { Offer } from './offers.js';

/** Plans kept for each number of atoms. Ten atoms have at most 252 subsets of one size, so up to there none is lost. */
const MAX_ATOMS_OF_FULL_WIDTH = 10;
const FULL_WIDTH = 252;
export const NARROW_WIDTH = 12;
const MAX_COVERING_STEPS = 100_000;

type Covered = Pick<Offer, 'set' | 'sealed'>;

interface SubPlan extends Covered {
  readonly rows: number;
  readonly cost: number;
  readonly from: Offer | [left: SubPlan, right: SubPlan];
}

/** Reads may overlap in atoms whose variables both export: such an atom holds or not, and adds no duplicates. */
function areCompatible(left: Covered, right: Covered): boolean {
  return ((left.sealed & right.set) | (right.sealed & left.set)) === 0;
}

/** Dynamic programming over the sets that the offers add up to, smallest first. */
function cheapest(goal: Goal, offers: readonly Offer[], model: CostModel, width: number): SubPlan | undefined {
  const { graph, query } = goal;
  const best = new Map<AtomSet, SubPlan>();
  const setsBySize: AtomSet[][] = Array.from({ length: atomCount(graph.query) + 1 }, () => []);
  const keep = (plan: SubPlan): void => {
    if (!best.has(plan.set)) setsBySize[membersOf(plan.set).length].push(plan.set);
    best.set(plan.set, plan);
  };
  for (const offer of offers.toSorted((a, b) => a.cost - b.cost)) {
    const { set, sealed, cost } = offer;
    if (!best.has(set)) keep({ set, sealed, cost, rows: goal.subgoal(set).rows, from: offer });
  }
  const settled: SubPlan[] = [];
  for (const sets of setsBySize) {
    const plans = sets.flatMap((set) => best.get(set) ?? []).sort((a, b) => a.cost - b.cost);
    // A read that has no place among the cheapest may still be the only one of its atoms. No cover has more reads.
    const spareReads = plans.slice(width).filter(({ from }) => !Array.isArray(from));
    settled.push(...spareReads.slice(0, MAX_GRAPH_ATOMS));
    for (const left of plans.slice(0, width)) {
      const reach = left.set | graph.around(left.set);
      for (const right of settled) {
        const set = left.set | right.set;
        if (set === left.set || (reach & right.set) === 0 || !areCompatible(left, right)) continue;
        const known = best.get(set);
        if (known && known.cost <= left.cost + right.cost) continue;
        const rows = known?.rows ?? goal.subgoal(set).rows;
        const cost = left.cost + right.cost + query.weight * model.join(left.rows, right.rows, rows);
        if (!known || cost < known.cost)
          keep({ set, sealed: left.sealed | right.sealed, rows, cost, from: [left, right] });
      }
      settled.push(left);
    }
  }
  return best.get(graph.all);
}

/** Offers that together cover the atoms, whatever they cost. */
function anyCover(all: AtomSet, offers: readonly Offer[]): Offer[] | undefined {
  let steps = 0;
  const extend = (covered: AtomSet, usable: readonly Offer[]): Offer[] | undefined => {
    const missing = all & ~covered;
    if (missing === 0) return [];
    if (steps++ > MAX_COVERING_STEPS || usable.reduce((rest, { set }) => rest & ~set, missing) !== 0) return undefined;
    for (const offer of usable.filter(({ set }) => set & missing & -missing)) {
      const compatible = usable.filter((other) => areCompatible(offer, other));
      const rest = extend(covered | offer.set, compatible);
      if (rest) return [offer, ...rest];
    }
    return undefined;
  };
  return extend(0, offers);
}

/** The goal's cheapest rewriting over the offers, or undefined if they cannot answer it. */
export function planGoal(
  goal: Goal,
  offers: readonly Offer[],
  model: CostModel,
  width = atomCount(goal.graph.query) <= MAX_ATOMS_OF_FULL_WIDTH ? FULL_WIDTH : NARROW_WIDTH,
): PlannedUse[] | undefined {
  // Keeping only the cheapest plans can lose the one that leads to the whole. Within one cover, every plan does.
  const root =
    cheapest(goal, offers, model, width) ?? cheapest(goal, anyCover(goal.graph.all, offers) ?? [], model, width);
  if (!root) return undefined;
  const reads: Offer[] = [];
  let joins: Joins | undefined;
  const pending = [root];
  for (const { from } of pending) {
    if (Array.isArray(from)) {
      joins = addJoin(joins, goal, from[0].set, from[1].set, model);
      pending.push(...from);
    } else reads.push(from);
  }
  return reads.map((offer, at) => {
    const { view, atoms } = offer.piece();
    return { view, use: { goal, atoms, subgoal: goal.subgoal(offer.set), joins: at === 0 ? joins : undefined } };
  });
}
