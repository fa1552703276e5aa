import { type CodedQuery, NON_LITERAL, type TermCodes } from '../query/coded/coded.js';
import { isVariable } from '../query/conjunctive.js';
import { ANY_TRIPLE, type AtomShape } from './statistics.js';

/** Keys below this are variables, by the place where they first stand. */
const FIRST_CONSTANT = 3;
const KEYS_PER_PLACE = 2 ** 24;

/** Finds a coded atom among the shapes that were counted. */
export class AtomIndex {
  /** By predicate, then by subject, object and mark. */
  private readonly indexes = new Map<number, Map<number, number>>();

  constructor(shapes: readonly AtomShape[], terms: TermCodes) {
    shapes.forEach(({ atom, nonLiteral }, index) => {
      const [subject, predicate, object] = atom.map((slot) =>
        isVariable(slot) ? ANY_TRIPLE.indexOf(slot) : terms.codeOf(slot) + FIRST_CONSTANT,
      );
      const ofPredicate = this.indexes.get(predicate) ?? new Map<number, number>();
      this.indexes.set(predicate, ofPredicate.set(endsKey(subject, object, nonLiteral), index));
    });
  }

  /** Of the atom whose codes begin at `start`. */
  find({ codes, flags }: CodedQuery, start: number): number {
    const object = codes[start + 2];
    const isMarked = object < 0 && (flags[~object] & NON_LITERAL) !== 0;
    const ends = endsKey(placeKey(codes, start, 0), placeKey(codes, start, 2), isMarked);
    const index = this.indexes.get(placeKey(codes, start, 1))?.get(ends);
    if (index === undefined) throw new Error('The statistics were gathered for another workload.');
    return index;
  }
}

function placeKey(codes: readonly number[], start: number, place: number): number {
  const code = codes[start + place];
  return code < 0 ? codes.indexOf(code, start) - start : code + FIRST_CONSTANT;
}

function endsKey(subject: number, object: number, nonLiteral: boolean): number {
  return (subject * KEYS_PER_PLACE + object) * 2 + Number(nonLiteral);
}
