import { type CodedQuery, DEFAULT_GRAPH, GRAPH, NON_LITERAL, type TermCodes } from '../query/coded/coded.js';
import { isVariable } from '../query/conjunctive.js';
import { ANY_QUAD, type AtomShape } from './statistics.js';

/** Keys below this are variables, by the place where they first stand. */
const FIRST_CONSTANT = 4;
const KEYS_PER_PLACE = 2 ** 24;

/** Finds a coded atom among the shapes that were counted. */
export class AtomIndex {
  /** By predicate and graph, then by subject, object and mark. */
  private readonly indexes = new Map<number, Map<number, number>>();

  readonly size: number;

  constructor(shapes: readonly AtomShape[], terms: TermCodes) {
    this.size = shapes.length;
    shapes.forEach(({ atom, nonLiteral }, index) => {
      const [subject, predicate, object, graph] = atom.map((slot) =>
        isVariable(slot) ? ANY_QUAD.indexOf(slot) : terms.codeOf(slot) + FIRST_CONSTANT,
      );
      const key = graph === undefined ? predicate : namedKey(predicate, graph);
      const ofPredicate = this.indexes.get(key) ?? new Map<number, number>();
      this.indexes.set(key, ofPredicate.set(endsKey(subject, object, nonLiteral), index));
    });
  }

  /** Of the atom whose codes begin at `start`. */
  find({ arity, codes, flags }: CodedQuery, start: number): number {
    const object = codes[start + 2];
    const isMarked = object < 0 && (flags[~object] & NON_LITERAL) !== 0;
    const ends = endsKey(placeKey(codes, start, 0), placeKey(codes, start, 2), isMarked);
    const predicate = placeKey(codes, start, 1);
    const isNamed = arity > GRAPH && codes[start + GRAPH] !== DEFAULT_GRAPH;
    const index = this.indexes.get(isNamed ? namedKey(predicate, placeKey(codes, start, GRAPH)) : predicate)?.get(ends);
    if (index === undefined) throw new Error('The statistics were gathered for another workload.');
    return index;
  }
}

function placeKey(codes: readonly number[], start: number, place: number): number {
  const code = codes[start + place];
  return code < 0 ? codes.indexOf(code, start) - start : code + FIRST_CONSTANT;
}

function namedKey(predicate: number, graph: number): number {
  return (graph + 1) * KEYS_PER_PLACE + predicate;
}

function endsKey(subject: number, object: number, nonLiteral: boolean): number {
  return (subject * KEYS_PER_PLACE + object) * 2 + Number(nonLiteral);
}
