import { atomCount, type CodedQuery, columnCount, IN_HEAD, type TermCodes } from '../../query/coded/coded.js';
import { AtomIndex } from '../atom-index.js';
import { withoutImpliedGraphJoins } from '../graph-joins.js';
import { clamp } from '../model.js';
import type { Statistics } from '../statistics.js';
import type { Calibration, CountedQuery } from './calibration.js';
import { JoinGraph } from './join-graph.js';
import { JoinSize } from './join-size.js';
import { RoleTable } from './role-table.js';

export interface ViewSize {
  readonly rows: number;
  /** Its share of the snapshot. */
  readonly bytes: number;
  /** What a dictionary of its own for each column would take. */
  readonly termBytes: number;
}

/** From docs/snapshot-format.md. A dictionary entry has an offset as long as an id. */
export const ID_BYTES = 4;
const COUNT_BYTES = 8;
/** Matches that exceed the rows by less are the estimate's noise, and not duplicates. */
const DUPLICATES_FROM = 1.001;

/** Sizes of connected queries: counted where they were, and otherwise chained from pairs of atoms. */
export class CorrelationEstimator {
  private readonly table: RoleTable;
  private readonly graph: JoinGraph;
  private readonly join: JoinSize;
  /** By the key of the shapes, which is cheap and rules out most queries, and then by fingerprint. */
  private readonly counted = new Map<number, Map<number, CountedQuery>>();

  constructor(
    statistics: Statistics,
    private readonly calibration: Calibration,
    terms: TermCodes,
  ) {
    this.table = new RoleTable(statistics, calibration);
    this.graph = new JoinGraph(new AtomIndex(statistics.atoms, terms), this.table.values);
    this.join = new JoinSize(this.graph, this.table);
    for (const counted of calibration.counted) {
      const query = terms.encode(counted.query);
      this.graph.load(query);
      const alike = this.counted.get(this.graph.shapesKey) ?? new Map<number, CountedQuery>();
      this.counted.set(this.graph.shapesKey, alike.set(this.graph.fingerprint(), counted));
      if (this.prepare(query)) this.join.learnClosure(counted.rows);
    }
  }

  countOf(query: CodedQuery): CountedQuery | undefined {
    this.graph.load(query);
    return this.counted.get(this.graph.shapesKey)?.get(this.graph.fingerprint());
  }

  rows(query: CodedQuery): number {
    return this.countOf(query)?.rows ?? (this.prepare(query) ? this.join.rows() : 0);
  }

  size(query: CodedQuery): ViewSize {
    const { join } = this;
    const counted = this.countOf(query);
    const mayMatch = this.prepare(query);
    const estimate = mayMatch ? join.rows() : 0;
    const rows = counted?.rows ?? estimate;
    const columns = columnCount(query);
    const mayRepeat = mayMatch && this.calibration.keepsCounts && columns < query.flags.length;
    const hasCounts = counted?.hasCounts ?? (mayRepeat && join.matches() > DUPLICATES_FROM * rows);
    let termBytes = 0;
    for (let variable = 0; variable < query.flags.length; variable++) {
      if (!(query.flags[variable] & IN_HEAD)) continue;
      const rarest = this.graph.role[this.graph.first[variable]];
      // Where the count shows more rows than expected, it is taken to show more values too.
      const expected = mayMatch ? Math.max(1, join.values[variable]) * Math.max(1, rows / estimate) : rows;
      const values = Math.min(rows, expected, this.table.values[rarest]);
      termBytes += values * (ID_BYTES + this.table.termBytes[rarest]);
    }
    const { dictionaryShare, bytesPerAtom, overhead } = this.calibration;
    const cellBytes = rows * (ID_BYTES * columns + (hasCounts ? COUNT_BYTES : 0));
    const ownBytes = cellBytes + dictionaryShare * termBytes + bytesPerAtom * atomCount(query);
    return { rows, bytes: clamp(overhead * ownBytes), termBytes };
  }

  /** For the query that was loaded last. False if the counts show that nothing matches. */
  private prepare(query: CodedQuery): boolean {
    const estimated = withoutImpliedGraphJoins(query);
    if (estimated !== query) this.graph.load(estimated);
    return this.join.prepare();
  }
}
