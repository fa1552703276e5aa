import { IN_HEAD } from '../../query/coded/coded.js';
import { mix } from '../../query/coded/hash.js';
import { clamp } from '../model.js';
import { type JoinGraph, MAX_OCCURRENCES } from './join-graph.js';
import type { RoleTable } from './role-table.js';

/** How many joins away an atom still thins out a variable's values. */
const REDUCTION_ROUNDS = 3;

/** Estimates the graph's present query from the figures of its roles and their pairs. See docs/cost-models.md. */
export class JoinSize {
  /** For each variable, its distinct values in the whole join. */
  readonly values = new Float64Array(MAX_OCCURRENCES);
  /** For each variable, the values that all of its own atoms have. */
  private readonly starValues = new Float64Array(MAX_OCCURRENCES);
  /** For each occurrence, the atom's triples for one of those values. */
  private readonly fanOut = new Float64Array(MAX_OCCURRENCES);
  /** For each occurrence, the chance that one of those triples joins with all that lies beyond it. */
  private readonly support = new Float64Array(MAX_OCCURRENCES);
  /** For each occurrence, the share of the atom's triples that join at this variable. */
  private readonly kept = new Float64Array(MAX_OCCURRENCES);
  private readonly holders = new Int32Array(MAX_OCCURRENCES);
  /** By `cycleKey`: how many times as often as by chance those atoms close their cycles. */
  private readonly closures = new Map<number, number>();
  private closure = 1;

  constructor(
    private readonly graph: JoinGraph,
    private readonly table: RoleTable,
  ) {}

  /** Comes first. False if the counts show that nothing matches. */
  prepare(): boolean {
    const { atoms, shape, flags } = this.graph;
    for (let atom = 0; atom < atoms; atom++) if (this.table.triples[3 * shape[atom]] === 0) return false;
    for (let variable = 0; variable < flags.length; variable++) if (!this.sizeStar(variable)) return false;
    for (let round = 0, moved = true; moved && round < REDUCTION_ROUNDS; round++) moved = this.reduce();
    this.closure = this.closures.size > 0 ? (this.closures.get(this.cycleKey()) ?? 1) : 1;
    return true;
  }

  matches(): number {
    return this.joined(0);
  }

  rows(): number {
    const { flags } = this.graph;
    let combinations = 1;
    for (let variable = 0; variable < flags.length; variable++) {
      if (flags[variable] & IN_HEAD) combinations *= this.values[variable];
    }
    return Math.max(1, Math.min(combinations, this.joined(this.filters(IN_HEAD))));
  }

  /** No pair shows that a cycle tends to close. The first count of a query with that cycle does, for all others. */
  learnClosure(realRows: number): void {
    const key = this.cycleKey();
    if (key === 0 || this.closures.has(key)) return;
    const expected = this.joined(this.filters(IN_HEAD));
    if (expected > 0) this.closures.set(key, Math.max(realRows, Math.min(1, expected)) / expected);
  }

  /** Equal for queries with the same atoms on their cycles, and 0 without a cycle. */
  private cycleKey(): number {
    const { atoms, start, shape, flags } = this.graph;
    if (start[atoms] < atoms + flags.length) return 0;
    const branches = this.filters(0);
    let key = 0;
    for (let atom = 0; atom < atoms; atom++) if (!(branches & (1 << atom))) key += mix(1, shape[atom]);
    return key;
  }

  /** From the rarest role on, each keeps the share of values that it keeps of the earlier role most like it. */
  private sizeStar(variable: number): boolean {
    const { role, next, first } = this.graph;
    const { table } = this;
    let values = table.values[role[first[variable]]];
    let ceiling = values;
    for (let at = first[variable]; at >= 0; at = next[at]) {
      let share = at === first[variable] ? 1 : 0;
      let fanOut = table.triples[role[at]] / table.values[role[at]];
      let narrowest = Number.POSITIVE_INFINITY;
      const isSingleValued = fanOut === 1;
      for (let other = first[variable], isEarlier = true; other >= 0; other = next[other]) {
        if (other === at) {
          if (isSingleValued) break;
          isEarlier = false;
          continue;
        }
        const overlap = table.overlap(role[at], role[other]);
        if (isEarlier) share = Math.max(share, overlap.values / table.values[role[other]]);
        if (overlap.values >= narrowest) continue;
        narrowest = overlap.values;
        fanOut = overlap.fanOut;
      }
      values *= share;
      ceiling = Math.min(ceiling, narrowest);
      this.fanOut[at] = fanOut;
      this.support[at] = 1;
    }
    this.starValues[variable] = Math.min(values, ceiling);
    this.values[variable] = this.starValues[variable];
    return ceiling > 0;
  }

  /** One round of semi-joins, all at once so that the order of atoms cannot matter. False if it changed nothing. */
  private reduce(): boolean {
    const { atoms, start, role, variable } = this.graph;
    const { values, fanOut, support, kept } = this;
    for (let at = 0; at < start[atoms]; at++) {
      kept[at] = Math.min(1, ((values[variable[at]] / support[at]) * fanOut[at]) / this.table.triples[role[at]]);
    }
    let moved = false;
    for (let atom = 0; atom < atoms; atom++) {
      for (let at = start[atom]; at < start[atom + 1]; at++) {
        let chance = 1;
        for (let other = start[atom]; other < start[atom + 1]; other++) if (other !== at) chance *= kept[other];
        const some = chance === 1 || fanOut[at] === 1 ? chance : -Math.expm1(fanOut[at] * Math.log1p(-chance));
        const supported = Math.max(some, 1e-9);
        moved ||= supported !== support[at];
        values[variable[at]] *= supported / support[at];
        support[at] = supported;
      }
    }
    return moved;
  }

  /** The atoms, one bit each, in branches with no variable that has the flag. Without a column, they only remove rows. */
  private filters(flag: number): number {
    const { atoms, start, variable, flags } = this.graph;
    const { holders } = this;
    for (let each = 0; each < flags.length; each++) holders[each] = flags[each] & flag;
    for (let at = 0; at < start[atoms]; at++) holders[variable[at]]++;
    let filters = 0;
    for (let before = -1; before !== filters; ) {
      before = filters;
      for (let atom = 0; atom < atoms; atom++) {
        if (filters & (1 << atom)) continue;
        let links = 0;
        for (let at = start[atom]; at < start[atom + 1]; at++) if (holders[variable[at]] > 1) links++;
        if (links > 1) continue;
        filters |= 1 << atom;
        for (let at = start[atom]; at < start[atom + 1]; at++) holders[variable[at]]--;
      }
    }
    return filters;
  }

  /** The matches of the atoms other than `filters` that pass those. */
  private joined(filters: number): number {
    const { start, atom, role, next, first, flags } = this.graph;
    let size = this.closure;
    for (let variable = 0; variable < flags.length; variable++) {
      let star = this.starValues[variable];
      let isLeft = (flags[variable] & IN_HEAD) !== 0;
      for (let at = first[variable]; at >= 0; at = next[at]) {
        const isFilter = (filters & (1 << atom[at])) !== 0;
        isLeft ||= !isFilter;
        star *= isFilter ? this.support[at] : this.fanOut[at];
        // Each star counts an atom's triples, and only one should.
        if (!isFilter && at !== start[atom[at]]) star /= this.table.triples[role[at]];
      }
      if (isLeft) size = clamp(size * star);
    }
    return size;
  }
}
