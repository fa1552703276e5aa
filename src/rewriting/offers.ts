import { type Atom, type ConjunctiveQuery, isVariable, type Slot, variablesOf } from '../query/conjunctive.js';
import { isNeverLiteral } from '../query/containment.js';
import type { ViewDefinition, ViewRead } from '../query/rewriting.js';

/** Some of a pattern's atoms, as one read of a view gives them. */
export interface Coverage {
  /** Indexes into the pattern's atoms. */
  readonly atoms: readonly number[];
  /** The pattern's variables that the read matches but does not show. No other read may have them. */
  readonly hides: readonly Slot[];
  readonly shows: readonly Slot[];
}

export interface Offer extends Coverage {
  readonly read: ViewRead;
}

export function areCompatible(left: Coverage, right: Coverage): boolean {
  return (
    !left.hides.some((variable) => right.hides.includes(variable) || right.shows.includes(variable)) &&
    !right.hides.some((variable) => left.shows.includes(variable))
  );
}

export function together(parts: readonly Coverage[]): Coverage {
  const all = <Item>(pick: (part: Coverage) => readonly Item[]): Item[] => [...new Set(parts.flatMap(pick))];
  return { atoms: all(({ atoms }) => atoms), hides: all(({ hides }) => hides), shows: all(({ shows }) => shows) };
}

/**
 * A view's atoms, grouped by the hidden variables that tie them together. A read gives a group whole or not at all.
 * This is the MiniCon description of Pottinger and Halevy.
 */
export function groupsOf({ head, atoms }: ViewDefinition): number[][] {
  const isHidden = (slot: Slot): boolean => isVariable(slot) && !head.includes(slot);
  const left = new Set(atoms.keys());
  return [...left].flatMap((first) => {
    if (!left.delete(first)) return [];
    const group = [first];
    for (const member of group) {
      for (const other of left) {
        if (atoms[member].some((slot) => isHidden(slot) && atoms[other].includes(slot)) && left.delete(other))
          group.push(other);
      }
    }
    return [group];
  });
}

/** A view as it lies on a pattern. */
export interface Placement {
  readonly index: number;
  readonly view: ViewDefinition;
  readonly groups: readonly (readonly number[])[];
  /** The pattern's atom for each of the view's. */
  readonly atoms: readonly number[];
}

/** What a placement can give of a pattern that includes the atom `wanted`, the most first. `bag` asks for duplicates. */
export function offersOf(placement: Placement, pattern: ConjunctiveQuery, bag: boolean, wanted: number): Offer[] {
  const { index, view, groups, atoms } = placement;
  const targets = new Map(
    view.atoms.flatMap((atom, at) => atom.map((slot, place) => [slot, pattern.atoms[atoms[at]][place]] as const)),
  );
  const targetOf = (slot: Slot): Slot => targets.get(slot) as Slot;
  // A read that lacks the rows with a literal would drop matches of the pattern.
  if (!view.nonLiteral.every((variable) => isNeverLiteral(targetOf(variable), pattern))) return [];

  const coverageOf = (group: readonly number[]): Coverage[] => {
    const variables = variablesOf(group.map((at): Atom => view.atoms[at]));
    const covered = group.map((at) => atoms[at]);
    const shows = variables.filter((variable) => view.head.includes(variable)).map(targetOf);
    const hides = variables.filter((variable) => !view.head.includes(variable)).map(targetOf);
    const canHide = (target: Slot, at: number): boolean =>
      isVariable(target) &&
      hides.indexOf(target) === at &&
      !shows.includes(target) &&
      !pattern.head.includes(target) &&
      pattern.atoms.every((atom, number) => covered.includes(number) || !atom.includes(target));
    const keepsMark = (variable: Slot): boolean =>
      !pattern.nonLiteral.includes(targetOf(variable)) || isNeverLiteral(variable, view);
    return hides.every(canHide) && variables.every(keepsMark) ? [{ atoms: covered, hides, shows }] : [];
  };

  const read = { view: index, arguments: view.head.map(targetOf) };
  const parts = groups.flatMap(coverageOf).filter(({ hides }) => !bag || view.counted || hides.length === 0);
  const first = parts.find((part) => part.atoms.includes(wanted));
  if (!first) return [];
  const taken = [first];
  for (const part of parts) if (part !== first && taken.every((other) => areCompatible(part, other))) taken.push(part);
  const whole = { ...together(taken), read };
  if (!bag) return taken.length > 1 ? [whole, { ...first, read }] : [whole];
  // A row's count is over all that the view hides, so all of that must be the pattern's own. A view without counts
  // adds no duplicates, and the groups that it cannot give are only a test that the pattern implies.
  const countsMore = view.counted && taken.length < groups.length;
  return countsMore ? [] : [{ ...whole, shows: read.arguments }];
}
