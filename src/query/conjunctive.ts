import type { Term } from '../rdf/term.js';

/** A variable with its question mark: `?name`. */
export type Variable = string;

/** What stands in one position of an atom. */
export type Slot = Variable | Term;

/** With three slots it matches in the default graph. A fourth is a named graph, or a variable that ranges over those. */
export type Atom = readonly [subject: Slot, predicate: Slot, object: Slot, ...graph: Slot[]];

/** Definition 2.1. A head holds constants only where reformulation has bound a variable. */
export interface ConjunctiveQuery {
  readonly head: readonly Slot[];
  readonly atoms: readonly Atom[];
  /** Variables that never match a literal, although they stand only in objects' places. */
  readonly nonLiteral: readonly Variable[];
}

export function isVariable(slot: Slot): boolean {
  return slot[0] === '?';
}

/** In order of first appearance. */
export function variablesOf(atoms: readonly Atom[]): Variable[] {
  return [...new Set(atoms.flat().filter(isVariable))];
}

export function distinctAtoms(atoms: readonly Atom[]): Atom[] {
  return [...new Map(atoms.map((atom) => [atom.join(' '), atom])).values()];
}

export function mapAtom(atom: Atom, change: (slot: Slot) => Slot): Atom {
  return inGraph([change(atom[0]), change(atom[1]), change(atom[2])], atom[3] && change(atom[3]));
}

/** Undefined for the default graph. */
export function graphOf(atom: Atom): Slot | undefined {
  return atom[3];
}

/** The same triple pattern in a named graph or, without one, in the default graph. */
export function inGraph([subject, predicate, object]: Atom, graph: Slot | undefined): Atom {
  return graph === undefined ? [subject, predicate, object] : [subject, predicate, object, graph];
}

/** From the fields that the API gives. */
export function atomOf(
  fields: Readonly<Record<'subject' | 'predicate' | 'object', Slot>> & { readonly graph?: Slot | null },
): Atom {
  return inGraph([fields.subject, fields.predicate, fields.object], fields.graph ?? undefined);
}

/** The subject, the object and any graph: the slots that an application fills in anew for each request. */
export function nodeSlotsOf(atom: Atom): Slot[] {
  return atom.filter((_, place) => place !== 1);
}

/** In SPARQL's syntax, without a final dot. */
export function atomText(atom: Atom, show: (slot: Slot) => string = (slot) => slot): string {
  const [subject, predicate, object, graph] = mapAtom(atom, show);
  const triple = `${subject} ${predicate} ${object}`;
  return graph === undefined ? triple : `GRAPH ${graph} { ${triple} }`;
}

/** Keeps the marks that say something: a subject or a predicate is never a literal anyway. */
export function conjunctiveQuery(
  head: readonly Slot[],
  atoms: readonly Atom[],
  nonLiteral: readonly Slot[] = [],
): ConjunctiveQuery {
  const needsMark = (slot: Slot): boolean =>
    isVariable(slot) &&
    atoms.some((atom) => atom[2] === slot) &&
    !atoms.some((atom) => atom[0] === slot || atom[1] === slot);
  return { head, atoms, nonLiteral: [...new Set(nonLiteral)].filter(needsMark) };
}

/** The caller sees to it that no marked variable becomes a literal. */
export function substitute(query: ConjunctiveQuery, change: (slot: Slot) => Slot): ConjunctiveQuery {
  return conjunctiveQuery(
    query.head.map(change),
    query.atoms.map((atom) => mapAtom(atom, change)),
    query.nonLiteral.map(change),
  );
}

/** Makes variables that differ from the given ones and from each other. */
export function freshVariables(taken: Iterable<Slot>): (stem: string) => Variable {
  const used = new Set(taken);
  const nextNumber = new Map<string, number>();
  return (stem: string): Variable => {
    let number = nextNumber.get(stem) ?? 1;
    while (used.has(`?${stem}${number}`)) number++;
    nextNumber.set(stem, number + 1);
    used.add(`?${stem}${number}`);
    return `?${stem}${number}`;
  };
}
