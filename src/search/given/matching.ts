import type { AtomSet } from '../../query/coded/atom-graph.js';
import { atomCount, type CodedQuery, IN_HEAD, NON_LITERAL } from '../../query/coded/coded.js';
import type { Goal } from '../space/goal.js';

/** A very symmetric body fits in factorially many ways. Those not tried only leave a plan unused. */
const MAX_STEPS = 200_000;

/** A way in which a view gives the rows of some of a goal's atoms. */
export interface Match {
  /** The goal's atom for each of the view's. */
  readonly atoms: readonly number[];
  readonly set: AtomSet;
  /** The atoms with a variable that the view hides. No other read of the same plan may cover them. */
  readonly sealed: AtomSet;
}

function occurrences({ codes, flags }: CodedQuery): number[] {
  const counts = flags.map(() => 0);
  for (const code of codes) if (code < 0) counts[~code]++;
  return counts;
}

/** Each atom after the first shares a variable with an earlier one, so a wrong choice fails early. */
function joinedOrder(view: CodedQuery): number[] {
  const codesOf = (atom: number): number[] => view.codes.slice(atom * 3, atom * 3 + 3);
  const order = new Set([0]);
  for (const atom of order) {
    const variables = codesOf(atom).filter((code) => code < 0);
    for (let other = 1; other < atomCount(view); other++) {
      if (codesOf(other).some((code) => variables.includes(code))) order.add(other);
    }
  }
  return [...order];
}

/**
 * Maps a connected view's atoms one to one onto connected atoms of the goal. A constant needs the same constant. A column
 * takes anything, since a read can select on it or equate it with another. A hidden variable needs one that is not in the
 * goal's head and stands nowhere else in the goal. Marks agree. Of matches that no plan can tell apart, one is listed.
 */
export function matchView(view: CodedQuery, { graph }: Goal): Match[] {
  const goal = graph.query;
  if (view.codes.length > goal.codes.length || view.codes.some((code) => code >= 0 && !goal.codes.includes(code))) {
    return [];
  }
  const [inView, inGoal, order] = [occurrences(view), occurrences(goal), joinedOrder(view)];
  const canStandFor = (variable: number, target: number): boolean => {
    const [flags, targetFlags] = [view.flags[variable], target < 0 ? goal.flags[~target] : 0];
    if ((flags ^ targetFlags) & NON_LITERAL) return false;
    return (flags & IN_HEAD) !== 0 || (target < 0 && !(targetFlags & IN_HEAD) && inGoal[~target] === inView[variable]);
  };

  const found = new Map<string, Match>();
  const atoms: number[] = [];
  let steps = 0;
  const extend = (depth: number, set: AtomSet, targets: readonly number[]): void => {
    if (depth === order.length) {
      const hide = (all: AtomSet, target: number, variable: number): AtomSet =>
        view.flags[variable] & IN_HEAD ? all : all | graph.holders[~target];
      const sealed = targets.reduce(hide, 0);
      const key = `${set} ${sealed}`;
      if (!found.has(key) && graph.isConnected(set)) found.set(key, { atoms: [...atoms], set, sealed });
      return;
    }
    for (let atom = 0; atom < atomCount(goal) && steps < MAX_STEPS; atom++) {
      if (set & (1 << atom)) continue;
      steps++;
      const next = targets.slice();
      const fits = [1, 0, 2].every((position) => {
        const [code, target] = [view.codes[order[depth] * 3 + position], goal.codes[atom * 3 + position]];
        if (code >= 0) return code === target;
        if (next[~code] !== undefined) return next[~code] === target;
        next[~code] = target;
        return canStandFor(~code, target);
      });
      atoms[order[depth]] = atom;
      if (fits) extend(depth + 1, set | (1 << atom), next);
    }
  };
  extend(0, 0, []);
  return [...found.values()];
}
