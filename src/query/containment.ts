import { isLiteral } from '../rdf/term.js';
import { type Atom, type ConjunctiveQuery, conjunctiveQuery, isVariable, type Slot } from './conjunctive.js';

/** Containment is NP-complete. Giving up only leaves a redundant atom or term in place, which changes no answer. */
const MAX_STEPS = 5_000;

export function isNeverLiteral(slot: Slot, query: ConjunctiveQuery): boolean {
  if (!isVariable(slot)) return !isLiteral(slot);
  return query.nonLiteral.includes(slot) || query.atoms.some((atom) => atom[0] === slot || atom[1] === slot);
}

/** Whether a containment mapping was found: on any data, each row of `inner` is a row of `outer`, as sets. */
export function contains(outer: ConjunctiveQuery, inner: ConjunctiveQuery): boolean {
  const image = new Map<Slot, Slot>();
  const trail: Slot[] = [];
  let steps = 0;

  const map = (from: Slot, to: Slot): boolean => {
    if (!isVariable(from)) return from === to;
    if (image.has(from)) return image.get(from) === to;
    if (outer.nonLiteral.includes(from) && !isNeverLiteral(to, inner)) return false;
    image.set(from, to);
    trail.push(from);
    return true;
  };

  const mapAtoms = (index: number): boolean => {
    if (index === outer.atoms.length) return true;
    const mark = trail.length;
    return inner.atoms.some((target: Atom) => {
      if (target.length !== outer.atoms[index].length || ++steps > MAX_STEPS) return false;
      if (outer.atoms[index].every((slot, position) => map(slot, target[position])) && mapAtoms(index + 1)) return true;
      for (const variable of trail.splice(mark)) image.delete(variable);
      return false;
    });
  };

  return outer.head.every((slot, column) => map(slot, inner.head[column])) && mapAtoms(0);
}

/** Drops the atoms that the others imply. The rows stay the same as a set, but not how often each occurs. */
export function minimize(query: ConjunctiveQuery): ConjunctiveQuery {
  let smallest = query;
  for (let index = query.atoms.length - 1; index >= 0; index--) {
    const smaller = conjunctiveQuery(query.head, smallest.atoms.toSpliced(index, 1), smallest.nonLiteral);
    if (contains(smallest, smaller)) smallest = smaller;
  }
  return smallest;
}

/** Drops each term of a union that another contains. Of equivalent terms the first stays. */
export function dropContained(terms: readonly ConjunctiveQuery[]): ConjunctiveQuery[] {
  // A term can only contain one that has all of its constants, so it is filed under its rarest.
  const constants = terms.map((term) => new Set([...term.head, ...term.atoms.flat()].filter((s) => !isVariable(s))));
  const frequency = new Map<Slot, number>();
  for (const set of constants) for (const term of set) frequency.set(term, (frequency.get(term) ?? 0) + 1);
  const byRarity = constants.map((set) => [...set].sort((a, b) => (frequency.get(a) ?? 0) - (frequency.get(b) ?? 0)));
  const filed = new Map<Slot | undefined, number[]>();
  byRarity.forEach(([rarest], index) => {
    const list = filed.get(rarest) ?? [];
    list.push(index);
    filed.set(rarest, list);
  });

  const absorbs = (outer: number, inner: number): boolean =>
    outer !== inner &&
    byRarity[outer].every((term) => constants[inner].has(term)) &&
    contains(terms[outer], terms[inner]) &&
    (outer < inner || !contains(terms[inner], terms[outer]));

  // Only a term that still stands may absorb, so that a check that gave up cannot make a ring of terms vanish.
  const dropped = new Set<number>();
  terms.forEach((_, inner) => {
    const isAbsorbed = [undefined, ...byRarity[inner]].some((term) =>
      filed.get(term)?.some((outer) => !dropped.has(outer) && absorbs(outer, inner)),
    );
    if (isAbsorbed) dropped.add(inner);
  });
  return terms.filter((_, index) => !dropped.has(index));
}
