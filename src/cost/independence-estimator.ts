import { type CodedQuery, IN_HEAD, NON_LITERAL, type TermCodes } from '../query/coded.js';
import { isVariable } from '../query/conjunctive.js';
import { clamp } from './model.js';
import { ANY_TRIPLE, type Statistics } from './statistics.js';

/** Keys below this are variables, by the place where they first stand. */
const FIRST_CONSTANT = 3;
const KEYS_PER_PLACE = 2 ** 24;

/** Section 3.3: exact counts of atoms, and columns taken to be uniform and independent. */
export class IndependenceEstimator {
  /** By predicate, then by subject, object and mark. */
  private readonly counts = new Map<number, Map<number, number>>();
  private readonly distinctTerms: readonly number[];
  private readonly termBytes: readonly number[];

  constructor({ atoms, columns }: Statistics, terms: TermCodes) {
    for (const { atom, nonLiteral, rows } of atoms) {
      const [subject, predicate, object] = atom.map((slot) =>
        isVariable(slot) ? ANY_TRIPLE.indexOf(slot) : terms.codeOf(slot) + FIRST_CONSTANT,
      );
      const ofPredicate = this.counts.get(predicate) ?? new Map<number, number>();
      this.counts.set(predicate, ofPredicate.set(endsKey(subject, object, nonLiteral), rows));
    }
    this.distinctTerms = columns.map(({ rows }) => Math.max(1, rows));
    this.termBytes = columns.map(({ averageBytes }) => averageBytes);
  }

  /** Distinct rows of the head: 0 if an atom is empty, and otherwise at least 1. */
  rows(query: CodedQuery): number {
    const { codes, flags } = query;
    const values = new Array<number>(flags.length).fill(0);
    let matches = 1;
    for (let start = 0; start < codes.length; start += 3) {
      const count = this.atomRows(query, start);
      if (count === 0) return 0;
      matches *= count;
      for (let place = 0; place < 3; place++) {
        const code = codes[start + place];
        // The atom's count already allows for a variable that stands in it twice.
        if (code >= 0 || codes.indexOf(code, start) < start + place) continue;
        const here = Math.min(count, this.distinctTerms[place]);
        const before = values[~code];
        if (before > 0) matches /= Math.max(before, here);
        values[~code] = before > 0 ? Math.min(before, here) : here;
      }
    }
    let combinations = 1;
    for (let variable = 0; variable < flags.length; variable++) {
      if (flags[variable] & IN_HEAD) combinations *= values[variable];
    }
    return clamp(Math.max(1, Math.min(matches, combinations)));
  }

  /** A column is as wide as the mean term of the narrowest place that its variable stands in. */
  rowBytes({ codes, flags }: CodedQuery): number {
    const widths = new Array<number>(flags.length).fill(Number.POSITIVE_INFINITY);
    codes.forEach((code, place) => {
      if (code < 0) widths[~code] = Math.min(widths[~code], this.termBytes[place % 3]);
    });
    return widths.reduce((sum, width, variable) => sum + (flags[variable] & IN_HEAD ? width : 0), 0);
  }

  private atomRows({ codes, flags }: CodedQuery, start: number): number {
    const object = codes[start + 2];
    const isMarked = object < 0 && (flags[~object] & NON_LITERAL) !== 0;
    const ends = endsKey(placeKey(codes, start, 0), placeKey(codes, start, 2), isMarked);
    const count = this.counts.get(placeKey(codes, start, 1))?.get(ends);
    if (count === undefined) throw new Error('The statistics were gathered for another workload.');
    return count;
  }
}

function placeKey(codes: readonly number[], start: number, place: number): number {
  const code = codes[start + place];
  return code < 0 ? codes.indexOf(code, start) - start : code + FIRST_CONSTANT;
}

function endsKey(subject: number, object: number, nonLiteral: boolean): number {
  return (subject * KEYS_PER_PLACE + object) * 2 + Number(nonLiteral);
}
