import { atomAt, atomCount, type CodedQuery, codeAt, GRAPH, PLACES, pickAtoms } from './coded.js';
import { mix } from './hash.js';

export interface CanonicalOrder {
  /** Atom indexes. Two queries are equal up to renaming exactly when `pickAtoms` gives the same for their orders. */
  readonly order: number[];
  /** True only if no renaming maps the query onto itself with its atoms in another order. */
  readonly rigid: boolean;
}

/** An ordered partition of the atoms. An atom's rank is where its class starts in `order`. */
interface Partition {
  readonly order: number[];
  readonly ranks: number[];
  readonly classes: number;
}

interface Leaf {
  readonly order: number[];
  readonly codes: readonly number[];
}

/** Colour refinement, then individualization where ties remain. A variable's flags may be any colour from 0 up. */
export function canonicalOrder(query: CodedQuery): CanonicalOrder {
  const partition = refine(query, bySignature(query));
  if (partition.classes === partition.order.length) return { order: partition.order, rigid: true };
  return { order: new TieBreaker(query).leastLeaf(partition).order, rigid: false };
}

function partitionBy(order: number[], compare: (left: number, right: number) => number): Partition {
  // Insertion sort: the lists are short and nearly sorted, and Array.prototype.sort costs more than that to start.
  for (let next = 1; next < order.length; next++) {
    const atom = order[next];
    let place = next;
    for (; place > 0 && compare(order[place - 1], atom) > 0; place--) order[place] = order[place - 1];
    order[place] = atom;
  }
  const ranks = new Array<number>(order.length).fill(0);
  let classes = 0;
  for (let place = 0; place < order.length; place++) {
    const tied = place > 0 && compare(order[place - 1], order[place]) === 0;
    ranks[order[place]] = tied ? ranks[order[place - 1]] : place;
    if (!tied) classes++;
  }
  return { order, ranks, classes };
}

/** By what an atom shows on its own: its constants, its variables' colours, and which of its places are equal. */
function bySignature(query: CodedQuery): Partition {
  const { arity, codes, flags } = query;
  const signs = codes.map((code, place) => {
    if (code >= 0) return code;
    const start = place - (place % arity);
    return ~(flags[~code] * arity + codes.indexOf(code, start) - start);
  });
  const order: number[] = [];
  for (let atom = 0; atom < atomCount(query); atom++) order.push(atom);
  return partitionBy(order, (left, right) => {
    const a = left * arity;
    const b = right * arity;
    const byTriple = signs[a + 1] - signs[b + 1] || signs[a + 2] - signs[b + 2] || signs[a] - signs[b];
    return byTriple || (arity > GRAPH ? signs[a + GRAPH] - signs[b + GRAPH] : 0);
  });
}

/** Splits classes by the classes of their neighbours. A hash collision only leaves a tie for the tie breaker. */
function refine(query: CodedQuery, start: Partition): Partition {
  const { arity, codes, flags } = query;
  let partition = start;
  while (partition.classes < partition.order.length) {
    const { order, ranks, classes } = partition;
    const around = new Array<number>(flags.length).fill(0);
    codes.forEach((code, place) => {
      if (code < 0) around[~code] = (around[~code] + mix(ranks[atomAt(query, place)] + 1, place % arity)) | 0;
    });
    const hashes = new Array<number>(order.length).fill(0);
    codes.forEach((code, place) => {
      if (code < 0) hashes[atomAt(query, place)] = mix(hashes[atomAt(query, place)], around[~code]);
    });
    partition = partitionBy([...order], (a, b) => ranks[a] - ranks[b] || hashes[a] - hashes[b]);
    if (partition.classes === classes) break;
  }
  return partition;
}

function compareLeaves(left: Leaf, right: Leaf): number {
  const place = left.codes.findIndex((code, index) => code !== right.codes[index]);
  return place < 0 ? 0 : left.codes[place] - right.codes[place];
}

class TieBreaker {
  /** For each variable, whether one atom alone has it. */
  private readonly isPrivate: boolean[];

  constructor(private readonly query: CodedQuery) {
    const { codes, flags } = query;
    this.isPrivate = flags.map((_, n) => atomAt(query, codes.indexOf(~n)) === atomAt(query, codes.lastIndexOf(~n)));
  }

  leastLeaf(partition: Partition): Leaf {
    const tied = this.firstTie(partition);
    if (!tied) return this.leaf(partition);
    const leaves: Leaf[] = [];
    for (const atom of tied) {
      const branch = this.singleOut(partition, atom);
      // A leaf seen before shows an automorphism, which maps this whole branch onto one already searched.
      if (leaves.length > 0) {
        const sample = this.anyLeaf(branch);
        if (leaves.some((leaf) => compareLeaves(leaf, sample) === 0)) continue;
        leaves.push(sample);
      }
      leaves.push(this.leastLeaf(branch));
    }
    return leaves.reduce((least, leaf) => (compareLeaves(leaf, least) < 0 ? leaf : least));
  }

  private anyLeaf(partition: Partition): Leaf {
    const tied = this.firstTie(partition);
    return tied ? this.anyLeaf(this.singleOut(partition, tied[0])) : this.leaf(partition);
  }

  private leaf({ order }: Partition): Leaf {
    return { order, codes: pickAtoms(this.query, order).codes };
  }

  private singleOut({ order, ranks }: Partition, atom: number): Partition {
    const split = partitionBy([...order], (a, b) => ranks[a] - ranks[b] || Number(b === atom) - Number(a === atom));
    return refine(this.query, split);
  }

  /** The first class whose order matters. It does not among twins, such as the like arms of a star. */
  private firstTie({ order, ranks }: Partition): number[] | undefined {
    const first = order.find((atom) => !this.areTwins(atom, order[ranks[atom]]));
    return first === undefined ? undefined : order.filter((atom) => ranks[atom] === ranks[first]);
  }

  private areTwins(left: number, right: number): boolean {
    const { query, isPrivate } = this;
    return PLACES.every((place) => {
      const [a, b] = [codeAt(query, left, place), codeAt(query, right, place)];
      return a === b || (isPrivate[~a] && isPrivate[~b]);
    });
  }
}
