import { type Atom, isVariable, type Slot, type Variable } from '../query/conjunctive.js';
import type { Term } from '../rdf/term.js';
import type { AtomUnion } from './factored.js';

/** Branches that differ only in their constants: the atom joined with a table of those, projected on the head. */
export interface BranchGroup {
  /** For each variable of the union: that same variable, which the atom or the table binds, or a constant. */
  readonly head: readonly Slot[];
  readonly atom: Atom;
  readonly nonLiteral: readonly Variable[];
  /** A lone branch has a table of no columns and one row. */
  readonly table: { readonly columns: readonly Variable[]; readonly rows: readonly (readonly Term[])[] };
}

/** Lets a printer write a hierarchy of a thousand classes as one look-up. `fresh` names the tables' own columns. */
export function groupBranches(union: AtomUnion, fresh: (stem: string) => Variable): BranchGroup[] {
  const shapes = new Map<string, { nonLiteral: readonly Variable[]; members: Slot[][] }>();
  for (const { head, atoms, nonLiteral } of union.branches) {
    const slots = [...atoms[0], ...head];
    const key = `${slots.map((slot) => (isVariable(slot) ? slot : '-')).join(' ')}|${nonLiteral.join(' ')}`;
    const shape = shapes.get(key) ?? { nonLiteral, members: [] };
    shape.members.push(slots);
    shapes.set(key, shape);
  }
  return [...shapes.values()].map(({ nonLiteral, members }) => {
    const slots = [...members[0]];
    const varying = [...slots.keys()].filter((place) => members.some((member) => member[place] !== slots[place]));
    const arity = slots.length - union.variables.length;
    for (const place of varying) slots[place] = place < arity ? fresh('spog'[place]) : union.variables[place - arity];
    return {
      head: slots.slice(arity),
      atom: [slots[0], slots[1], slots[2], ...slots.slice(3, arity)],
      nonLiteral,
      table: {
        columns: varying.map((place) => slots[place]),
        rows: members.map((member) => varying.map((place) => member[place])),
      },
    };
  });
}
