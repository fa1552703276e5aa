import { type ConjunctiveQuery, isVariable, type Slot } from '../../query/conjunctive.js';
import type { Term, Triple } from '../../rdf/term.js';
import type { AtomUnion } from '../../reformulation/factored.js';

const constantIn = (slot: Slot): Term | null => (isVariable(slot) ? null : slot);

/** The branches of a union that have one of its variables in the same place of their atoms. */
export class BranchIndex {
  readonly branches: ConjunctiveQuery[] = [];
  /** By predicate and then by object, with null for a variable. */
  private readonly byConstants = new Map<Term | null, Map<Term | null, ConjunctiveQuery[]>>();

  /** `place` is -1 for the branches that give the variable a constant. */
  constructor(readonly place: number) {}

  add(branch: ConjunctiveQuery): void {
    const [, predicate, object] = branch.atoms[0].map(constantIn);
    const byObject = this.byConstants.get(predicate) ?? new Map<Term | null, ConjunctiveQuery[]>();
    const alike = byObject.get(object) ?? [];
    alike.push(branch);
    this.byConstants.set(predicate, byObject.set(object, alike));
    this.branches.push(branch);
  }

  /** Those whose predicate and object allow the triple. */
  candidatesFor([, predicate, object]: Triple): ConjunctiveQuery[] {
    const candidates: ConjunctiveQuery[] = [];
    for (const byObject of [this.byConstants.get(predicate), this.byConstants.get(null)]) {
      if (byObject) candidates.push(...(byObject.get(object) ?? []), ...(byObject.get(null) ?? []));
    }
    return candidates;
  }
}

const indexes = new WeakMap<AtomUnion, BranchIndex[][]>();

function indexBy({ variables, branches }: AtomUnion, column: number): BranchIndex[] {
  const byPlace = new Map<number, BranchIndex>();
  for (const branch of branches) {
    const place = branch.atoms[0].indexOf(variables[column]);
    const index = byPlace.get(place) ?? new BranchIndex(place);
    index.add(branch);
    byPlace.set(place, index);
  }
  return [...byPlace.values()];
}

/** All the union's branches, by the place in which they have the variable of that column. */
export function branchesByPlace(union: AtomUnion, column: number): BranchIndex[] {
  const byColumn = indexes.get(union) ?? [];
  indexes.set(union, byColumn);
  byColumn[column] ??= indexBy(union, column);
  return byColumn[column];
}
