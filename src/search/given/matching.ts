import type { AtomSet } from '../../query/coded/atom-graph.js';
import { atomCount, type CodedQuery, IN_HEAD, isConstant } from '../../query/coded/coded.js';
import { visitEmbeddings } from '../../rewriting/embeddings.js';
import type { Goal } from '../space/goal.js';

const MAX_STEPS = 200_000;

/** A way in which a view gives the rows of some of a goal's atoms. */
export interface Match {
  /** The goal's atom for each of the view's. */
  readonly atoms: readonly number[];
  readonly set: AtomSet;
  /** The atoms with a variable that the view hides. No other read of the same plan may cover them. */
  readonly sealed: AtomSet;
}

/** The exact embeddings of a connected view in connected atoms of the goal. Of those that no plan can tell apart, one is listed. */
export function matchView(view: CodedQuery, { graph }: Goal): Match[] {
  const goal = graph.query;
  if (atomCount(view) > atomCount(goal) || view.codes.some((code) => isConstant(code) && !goal.codes.includes(code))) {
    return [];
  }
  const found = new Map<string, Match>();
  const hide = (all: AtomSet, target: number, variable: number): AtomSet =>
    view.flags[variable] & IN_HEAD ? all : all | graph.holders[~target];
  visitEmbeddings(view, goal, { isExact: true, maxSteps: MAX_STEPS }, ({ atoms, targets }) => {
    const [set, sealed] = [atoms.reduce((all, atom) => all | (1 << atom), 0), targets.reduce(hide, 0)];
    const key = `${set} ${sealed}`;
    if (!found.has(key) && graph.isConnected(set)) found.set(key, { atoms: [...atoms], set, sealed });
    return false;
  });
  return [...found.values()];
}
