import { atomAt, atomCount, type CodedQuery, IN_HEAD, pickAtoms } from './coded.js';

/** A set of a query's atoms, one bit each. */
export type AtomSet = number;

/** An `AtomSet` stays a small integer up to here. */
export const MAX_GRAPH_ATOMS = 30;

export function membersOf(set: AtomSet): number[] {
  const atoms: number[] = [];
  for (let rest = set; rest !== 0; rest &= rest - 1) atoms.push(31 - Math.clz32(rest & -rest));
  return atoms;
}

/** Definition 3.1: a query's atoms, joined where they share a variable. */
export class AtomGraph {
  readonly all: AtomSet;
  /** For each variable, the atoms that have it. */
  readonly holders: readonly AtomSet[];
  private readonly neighbours: AtomSet[];

  constructor(readonly query: CodedQuery) {
    const holders = query.flags.map(() => 0);
    this.all = 2 ** atomCount(query) - 1;
    this.neighbours = new Array<AtomSet>(atomCount(query)).fill(0);
    query.codes.forEach((code, place) => {
      if (code < 0) holders[~code] |= 1 << atomAt(query, place);
    });
    query.codes.forEach((code, place) => {
      if (code < 0) this.neighbours[atomAt(query, place)] |= holders[~code];
    });
    this.holders = holders;
  }

  /** The atoms that can be reached from the first of `from` without leaving `within`. */
  component(from: AtomSet, within: AtomSet): AtomSet {
    let reached = from & -from;
    for (let frontier = reached; frontier !== 0; ) {
      const found = this.neighbours[31 - Math.clz32(frontier & -frontier)] & within & ~reached;
      frontier = (frontier & (frontier - 1)) | found;
      reached |= found;
    }
    return reached;
  }

  /** The other atoms that share a variable with the set. */
  around(set: AtomSet): AtomSet {
    return membersOf(set).reduce((found, atom) => found | this.neighbours[atom], 0) & ~set;
  }

  isConnected(set: AtomSet): boolean {
    return this.component(set, set) === set;
  }

  /** Every connected set that holds all of `core`, which is not empty. Little work lies between one and the next. */
  *connectedSupersets(core: AtomSet): Generator<AtomSet> {
    const pending = [core, this.all];
    while (pending.length > 0) {
      const [required, candidates] = pending.splice(-2);
      const allowed = this.component(required, candidates);
      if ((required & ~allowed) !== 0) continue;
      const free = allowed & ~required;
      if (free === 0) yield required;
      else pending.push(required | (free & -free), allowed, required, allowed & ~(free & -free));
    }
  }

  /** The query of some atoms. It exports what the head needs of them, and each variable that `others` has too. */
  subquery(set: AtomSet, others: AtomSet = this.all & ~set): CodedQuery {
    const { query, holders } = this;
    return pickAtoms(query, membersOf(set), (n) => query.flags[n] | (holders[n] & others ? IN_HEAD : 0));
  }
}
