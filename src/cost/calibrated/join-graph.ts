import { MAX_GRAPH_ATOMS } from '../../query/coded/atom-graph.js';
import { atomCount, type CodedQuery, IN_HEAD } from '../../query/coded/coded.js';
import { mix } from '../../query/coded/hash.js';
import type { AtomIndex } from '../atom-index.js';
import { roleOf } from './calibration.js';

export const MAX_OCCURRENCES = 4 * MAX_GRAPH_ATOMS;

function standsEarlier(codes: readonly number[], start: number, place: number): boolean {
  for (let at = start; at < start + place; at++) if (codes[at] === codes[start + place]) return true;
  return false;
}

/** A query as the occurrences of its variables in its atoms. One graph is loaded anew for each of a million queries. */
export class JoinGraph {
  atoms = 0;
  flags: readonly number[] = [];
  /** For each atom, its index in the statistics. */
  readonly shape = new Int32Array(MAX_GRAPH_ATOMS);
  /** The occurrences in atom `a` are those from `start[a]` to `start[a + 1]`. One variable occurs once in an atom. */
  readonly start = new Int32Array(MAX_GRAPH_ATOMS + 1);
  /** These four are by occurrence. `next` is the variable's next occurrence, or -1. */
  readonly role = new Int32Array(MAX_OCCURRENCES);
  readonly atom = new Int32Array(MAX_OCCURRENCES);
  readonly variable = new Int32Array(MAX_OCCURRENCES);
  readonly next = new Int32Array(MAX_OCCURRENCES);
  /** For each variable, the occurrence of its role with the fewest values. The others follow in rising order. */
  readonly first = new Int32Array(MAX_OCCURRENCES);
  /** Equal for queries of the same atoms, however those are joined. */
  shapesKey = 0;

  constructor(
    private readonly index: AtomIndex,
    private readonly valuesOfRole: Float64Array,
  ) {}

  load(query: CodedQuery): void {
    const { arity, codes, flags } = query;
    this.atoms = atomCount(query);
    this.flags = flags;
    this.shapesKey = 0;
    for (let variable = 0; variable < flags.length; variable++) this.first[variable] = -1;
    let occurrence = 0;
    for (let atom = 0; atom < this.atoms; atom++) {
      const shape = this.index.find(query, arity * atom);
      this.shape[atom] = shape;
      this.shapesKey = (this.shapesKey + mix(1, shape)) & 0x3fffffff;
      for (let place = 0; place < arity; place++) {
        const code = codes[arity * atom + place];
        if (code >= 0 || (place > 0 && standsEarlier(codes, arity * atom, place))) continue;
        this.role[occurrence] = roleOf(shape, place, this.index.size);
        this.atom[occurrence] = atom;
        this.variable[occurrence] = ~code;
        this.link(occurrence++);
      }
      this.start[atom + 1] = occurrence;
    }
  }

  /** Equal for queries that differ only in the order of atoms and variables: three rounds of colour refinement. */
  fingerprint(): number {
    const { start, role, variable } = this;
    let colours = this.flags.map((flags) => flags & IN_HEAD);
    for (let round = 0; round < 3; round++) {
      const refined = colours.map((colour) => mix(2, colour));
      for (let atom = 0; atom < this.atoms; atom++) {
        let hash = 3;
        for (let at = start[atom]; at < start[atom + 1]; at++) hash = mix(hash, colours[variable[at]]);
        for (let at = start[atom]; at < start[atom + 1]; at++) {
          refined[variable[at]] = (refined[variable[at]] + mix(mix(4, role[at]), hash)) | 0;
        }
      }
      colours = refined;
    }
    return colours.reduce((sum, colour) => sum + mix(5, colour), 0);
  }

  private link(occurrence: number): void {
    const { role, next, first, valuesOfRole } = this;
    const own = role[occurrence];
    let before = -1;
    let after = first[this.variable[occurrence]];
    while (after >= 0 && (valuesOfRole[role[after]] - valuesOfRole[own] || role[after] - own) < 0) {
      before = after;
      after = next[after];
    }
    next[occurrence] = after;
    if (before < 0) first[this.variable[occurrence]] = occurrence;
    else next[before] = occurrence;
  }
}
