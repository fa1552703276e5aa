import type { Term } from '../../rdf/term.js';
import { type Atom, type ConjunctiveQuery, isVariable, type Slot, variablesOf } from '../conjunctive.js';

export const IN_HEAD = 1;
export const NON_LITERAL = 2;

/** A conjunctive query in integers, for the loops that handle millions of them. Its head is a set. */
export interface CodedQuery {
  /** Three for each atom: a constant's code, or `~n` for variable `n`. */
  readonly codes: readonly number[];
  /** For each variable, a sum of `IN_HEAD` and `NON_LITERAL`. */
  readonly flags: readonly number[];
}

export function atomCount(query: CodedQuery): number {
  return query.codes.length / 3;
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
  for (const atom of atoms) {
    for (let place = atom * 3; place < atom * 3 + 3; place++) {
      const code = query.codes[place];
      if (code < 0 && renamed[~code] === 0) renamed[~code] = ~(flags.push(flagsOf(~code)) - 1);
      codes.push(code < 0 ? renamed[~code] : code);
    }
  }
  return { codes, flags };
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
    return {
      codes: atoms.flat().map((slot) => (isVariable(slot) ? ~variables.indexOf(slot) : this.codeOf(slot))),
      flags: variables.map(
        (name) => (head.includes(name) ? IN_HEAD : 0) + (nonLiteral.includes(name) ? NON_LITERAL : 0),
      ),
    };
  }

  /** `names` has a name for each variable. */
  decode({ codes, flags }: CodedQuery, names: readonly Slot[]): ConjunctiveQuery {
    const slots = codes.map((code) => (code < 0 ? names[~code] : this.terms[code]));
    const atoms: Atom[] = [];
    for (let place = 0; place < slots.length; place += 3)
      atoms.push([slots[place], slots[place + 1], slots[place + 2]]);
    return {
      head: names.filter((_, variable) => flags[variable] & IN_HEAD),
      atoms,
      nonLiteral: names.filter((_, variable) => flags[variable] & NON_LITERAL),
    };
  }
}
