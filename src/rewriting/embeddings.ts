import {
  atomCount,
  type CodedQuery,
  codeAt,
  DEFAULT_GRAPH,
  GRAPH,
  IN_HEAD,
  NON_LITERAL,
} from '../query/coded/coded.js';

/** A mapping of a view's body into a pattern that keeps every constant. Its arrays hold only while it is visited. */
export interface Embedding {
  /** The pattern's atom for each of the view's. */
  readonly atoms: readonly number[];
  /** The code in the pattern for each of the view's variables. */
  readonly targets: readonly number[];
}

export interface EmbeddingSearch {
  /**
   * Whether to keep to the mappings that a search for views makes. They are one to one on atoms, marks agree, and a
   * variable that the view hides goes to one that is not in the pattern's head and stands nowhere else in it.
   */
  readonly isExact: boolean;
  /** A very symmetric body fits in factorially many ways. Those not tried only leave a read unused. */
  readonly maxSteps: number;
  /** The pattern's atoms, in the order in which they are tried. By default as written. */
  readonly candidates?: readonly number[];
  /** An atom of the view, and the one of the pattern that it must go to. */
  readonly anchor?: readonly [viewAtom: number, patternAtom: number];
}

function codesOfAtom({ arity, codes }: CodedQuery, atom: number): number[] {
  return codes.slice(atom * arity, (atom + 1) * arity);
}

function occurrences({ codes, flags }: CodedQuery): number[] {
  const counts = flags.map(() => 0);
  for (const code of codes) if (code < 0) counts[~code]++;
  return counts;
}

/** Each atom after the first shares a variable with an earlier one where it can, so a wrong choice fails early. */
function joinedOrder(view: CodedQuery, first: number): number[] {
  const order = new Set([first]);
  for (const atom of order) {
    const variables = codesOfAtom(view, atom).filter((code) => code < 0);
    for (let other = 0; other < atomCount(view); other++) {
      if (codesOfAtom(view, other).some((code) => variables.includes(code))) order.add(other);
    }
  }
  for (let other = 0; other < atomCount(view); other++) order.add(other);
  return [...order];
}

/**
 * Visits the embeddings of a view in a pattern until `visit` returns true, and gives the steps taken. A column takes
 * anything, since a read can select on it or equate it with another.
 */
export function visitEmbeddings(
  view: CodedQuery,
  pattern: CodedQuery,
  { isExact, maxSteps, anchor, candidates = [...Array(atomCount(pattern)).keys()] }: EmbeddingSearch,
  visit: (embedding: Embedding) => boolean,
): number {
  const [inView, inPattern, order] = [occurrences(view), occurrences(pattern), joinedOrder(view, anchor?.[0] ?? 0)];
  const canStandFor = (variable: number, target: number): boolean => {
    const [flags, targetFlags] = [view.flags[variable], target < 0 ? pattern.flags[~target] : 0];
    if ((flags ^ targetFlags) & NON_LITERAL) return false;
    return (
      (flags & IN_HEAD) !== 0 || (target < 0 && !(targetFlags & IN_HEAD) && inPattern[~target] === inView[variable])
    );
  };

  const atoms: number[] = [];
  const isTaken = new Uint8Array(atomCount(pattern));
  let steps = 0;
  const extend = (depth: number, targets: readonly number[]): boolean => {
    if (depth === order.length) return visit({ atoms, targets });
    for (const atom of anchor && depth === 0 ? [anchor[1]] : candidates) {
      if (isExact && isTaken[atom]) continue;
      if (++steps > maxSteps) return true;
      const next = targets.slice();
      const fits = [1, 0, 2, GRAPH].every((place) => {
        const [code, target] = [codeAt(view, order[depth], place), codeAt(pattern, atom, place)];
        if (code >= 0 || target === DEFAULT_GRAPH) return code === target;
        if (next[~code] !== undefined) return next[~code] === target;
        next[~code] = target;
        return !isExact || canStandFor(~code, target);
      });
      if (!fits) continue;
      atoms[order[depth]] = atom;
      isTaken[atom] = 1;
      if (extend(depth + 1, next)) return true;
      isTaken[atom] = 0;
    }
    return false;
  };
  extend(0, []);
  return steps;
}
