import type { Term } from '../../rdf/term.js';
import {
  type Atom,
  type ConjunctiveQuery,
  graphOf,
  inGraph,
  isVariable,
  type Slot,
  variablesOf,
} from '../conjunctive.js';

export const IN_HEAD = 1;
export const NON_LITERAL = 2;

/** The place of an atom's graph. */
export const GRAPH = 3;
export const PLACES: readonly number[] = [0, 1, 2, GRAPH];
/** The code in the fourth place of an atom of the default graph. It is no term, so no variable can stand for it. */
export const DEFAULT_GRAPH = 2 ** 23;

/** A conjunctive query in integers, for the loops that handle millions of them. Its head is a set. */
export interface CodedQuery {
  /** The places of each atom. It is 4 exactly if some atom is of a named graph. */
  readonly arity: 3 | 4;
  /** One for each place of each atom: a constant's code, or `~n` for variable `n`. */
  readonly codes: readonly number[];
  /** For each variable, a sum of `IN_HEAD` and `NON_LITERAL`. */
  readonly flags: readonly number[];
}

export function atomCount(query: CodedQuery): number {
  return query.codes.length / query.arity;
}

/** Any atom can be asked for its `GRAPH`. */
export function codeAt({ arity, codes }: CodedQuery, atom: number, place: number): number {
  return place < arity ? codes[atom * arity + place] : DEFAULT_GRAPH;
}

/** The atom that an index into the codes lies in. */
export function atomAt({ arity }: CodedQuery, index: number): number {
  return (index / arity) | 0;
}

/** Where a variable first stands. */
export function firstPlaceOf(query: CodedQuery, variable: number): { atom: number; place: number } {
  const index = query.codes.indexOf(~variable);
  return { atom: atomAt(query, index), place: index % query.arity };
}

export function withFlags({ arity, codes }: CodedQuery, flags: readonly number[]): CodedQuery {
  return { arity, codes, flags };
}

export function isConstant(code: number): boolean {
  return code >= 0 && code !== DEFAULT_GRAPH;
}

export function columnCount(query: CodedQuery): number {
  let columns = 0;
  for (const flags of query.flags) columns += flags & IN_HEAD;
  return columns;
}

/** The given atoms in the given order, with variables numbered as they appear. `flagsOf` takes the old number. */
export function pickAtoms(
  query: CodedQuery,
  atoms: readonly number[],
  flagsOf: (variable: number) => number = (variable) => query.flags[variable],
): CodedQuery {
  const renamed = new Array<number>(query.flags.length).fill(0);
  const codes: number[] = [];
  const flags: number[] = [];
  const arity = query.arity === 4 && atoms.some((atom) => codeAt(query, atom, GRAPH) !== DEFAULT_GRAPH) ? 4 : 3;
  for (const atom of atoms) {
    for (let place = atom * query.arity, end = place + arity; place < end; place++) {
      const code = query.codes[place];
      if (code < 0 && renamed[~code] === 0) renamed[~code] = ~(flags.push(flagsOf(~code)) - 1);
      codes.push(code < 0 ? renamed[~code] : code);
    }
  }
  return { arity, codes, flags };
}

/** Gives constants their codes, in order of first sight. */
export class TermCodes {
  private readonly codes = new Map<Term, number>();
  private readonly terms: Term[] = [];

  codeOf(term: Term): number {
    let code = this.codes.get(term);
    if (code === undefined) {
      code = this.terms.push(term) - 1;
      this.codes.set(term, code);
    }
    return code;
  }

  encode({ head, atoms, nonLiteral }: ConjunctiveQuery): CodedQuery {
    const variables = variablesOf(atoms);
    const arity = atoms.some((atom) => graphOf(atom) !== undefined) ? 4 : 3;
    const codes: number[] = [];
    for (const atom of atoms) {
      for (const slot of atom) codes.push(isVariable(slot) ? ~variables.indexOf(slot) : this.codeOf(slot));
      if (atom.length < arity) codes.push(DEFAULT_GRAPH);
    }
    return {
      arity,
      codes,
      flags: variables.map(
        (name) => (head.includes(name) ? IN_HEAD : 0) + (nonLiteral.includes(name) ? NON_LITERAL : 0),
      ),
    };
  }

  /** `names` has a name for each variable. */
  decode(query: CodedQuery, names: readonly Slot[]): ConjunctiveQuery {
    const { flags } = query;
    const atoms = Array.from({ length: atomCount(query) }, (_, atom): Atom => {
      const slotAt = (place: number): Slot => {
        const code = codeAt(query, atom, place);
        return code < 0 ? names[~code] : this.terms[code];
      };
      const isNamed = codeAt(query, atom, GRAPH) !== DEFAULT_GRAPH;
      return inGraph([slotAt(0), slotAt(1), slotAt(2)], isNamed ? slotAt(GRAPH) : undefined);
    });
    return {
      head: names.filter((_, variable) => flags[variable] & IN_HEAD),
      atoms,
      nonLiteral: names.filter((_, variable) => flags[variable] & NON_LITERAL),
    };
  }
}
