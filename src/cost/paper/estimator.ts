import { type CodedQuery, GRAPH, IN_HEAD, type TermCodes } from '../../query/coded/coded.js';
import { AtomIndex } from '../atom-index.js';
import { withoutImpliedGraphJoins } from '../graph-joins.js';
import { clamp } from '../model.js';
import { firstColumnOf, type Statistics } from '../statistics.js';

/** Section 3.3: exact counts of atoms, and columns taken to be uniform and independent. */
export class IndependenceEstimator {
  private readonly index: AtomIndex;
  private readonly counts: readonly number[];
  private readonly firstColumns: readonly number[];
  private readonly distinctTerms: readonly number[];
  private readonly termBytes: readonly number[];

  constructor({ atoms, columns }: Statistics, terms: TermCodes) {
    this.index = new AtomIndex(atoms, terms);
    this.counts = atoms.map(({ rows }) => rows);
    this.firstColumns = atoms.map(({ atom }) => firstColumnOf(atom));
    this.distinctTerms = columns.map(({ rows }) => Math.max(1, rows));
    this.termBytes = columns.map(({ averageBytes }) => averageBytes);
  }

  /** Distinct rows of the head: 0 if an atom is empty, and otherwise at least 1. */
  rows(written: CodedQuery): number {
    const query = withoutImpliedGraphJoins(written);
    const { arity, codes, flags } = query;
    const values = new Array<number>(flags.length).fill(0);
    let matches = 1;
    for (let start = 0; start < codes.length; start += arity) {
      const shape = this.index.find(query, start);
      const count = this.counts[shape];
      if (count === 0) return 0;
      matches *= count;
      for (let place = 0; place < arity; place++) {
        const code = codes[start + place];
        // The atom's count already allows for a variable that stands in it twice.
        if (code >= 0 || codes.indexOf(code, start) < start + place) continue;
        const here = Math.min(count, this.distinctTerms[this.firstColumns[shape] + place]);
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
  rowBytes(query: CodedQuery): number {
    const { arity, codes, flags } = query;
    const widths = new Array<number>(flags.length).fill(Number.POSITIVE_INFINITY);
    codes.forEach((code, place) => {
      if (code >= 0) return;
      const first = arity > GRAPH ? this.firstColumns[this.index.find(query, place - (place % arity))] : 0;
      widths[~code] = Math.min(widths[~code], this.termBytes[first + (place % arity)]);
    });
    return widths.reduce((sum, width, variable) => sum + (flags[variable] & IN_HEAD ? width : 0), 0);
  }
}
