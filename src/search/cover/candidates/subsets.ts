import type { CostModel } from '../../../cost/model.js';
import { type AtomGraph, type AtomSet, membersOf } from '../../../query/coded/atom-graph.js';
import { atomCount, columnCount } from '../../../query/coded/coded.js';
import type { StopCondition } from '../../settings.js';
import type { Goal, Subgoal } from '../../space/goal.js';
import { isStopped } from '../../space/stop-conditions.js';

/** All connected subsets of ten atoms fit. */
const MAX_SUBSETS = 1_023;
/** With the chain that leads up to a larger goal. */
export const MAX_SETS = MAX_SUBSETS + 33;
const MAX_ATOMS_OF_DIRECT_INDEX = 10;

/** The connected subsets of as many atoms as fit, and a chain of ever larger ones that ends in the whole. */
function chooseSets(goal: Goal): AtomSet[] {
  const { graph } = goal;
  const singles = membersOf(graph.all).map((atom) => 1 << atom);
  const grown = (set: AtomSet): AtomSet[] => membersOf(graph.around(set)).map((atom) => set | (1 << atom));
  const sets = new Set(singles);
  for (let level = singles; level.length > 0; ) {
    level = [...new Set(level.flatMap(grown))];
    if (sets.size + level.length > MAX_SUBSETS) break;
    for (const set of level) sets.add(set);
  }
  if (!sets.has(graph.all)) {
    const smallest = (choices: AtomSet[]): AtomSet =>
      choices.reduce((best, set) => (goal.subgoal(set).rows < goal.subgoal(best).rows ? set : best));
    for (let set = smallest(singles); set !== graph.all; sets.add(set)) set = smallest(grown(set));
  }
  return [...sets];
}

function allConnectedSets(graph: AtomGraph): AtomSet[] {
  const sets: AtomSet[] = [];
  for (let set = 1; set <= graph.all; set++) if (graph.isConnected(set)) sets.push(set);
  return sets;
}

/** The subsets of a goal's atoms that a plan may read or join, each with what a view of just that subset costs. */
export class Subsets {
  /** Ascending, so that a subset comes before its supersets, and the whole goal last. */
  readonly sets: Int32Array;
  readonly rows: Float64Array;
  readonly bytes: Float64Array;
  readonly columns: Uint8Array;
  /** Storage and maintenance; infinite where a stop condition rules the view out. */
  readonly price: Float64Array;
  /** For a goal that has all its connected subsets for certain, the index of every set, or -1. */
  private readonly direct: Int16Array | undefined;

  constructor(
    readonly goal: Goal,
    private readonly model: CostModel,
    stopConditions: readonly StopCondition[],
  ) {
    const { graph } = goal;
    const isSmall = atomCount(graph.query) <= MAX_ATOMS_OF_DIRECT_INDEX;
    this.sets = Int32Array.from(isSmall ? allConnectedSets(graph) : chooseSets(goal)).sort();
    [this.rows, this.bytes, this.price] = [0, 1, 2].map(() => new Float64Array(this.sets.length));
    this.columns = new Uint8Array(this.sets.length);
    this.direct = isSmall ? new Int16Array(graph.all + 1).fill(-1) : undefined;
    this.sets.forEach((set, index) => {
      if (this.direct) this.direct[set] = index;
      const query = graph.subquery(set);
      const { rows, bytes, storage, maintenance } = model.view(query);
      this.rows[index] = rows;
      this.bytes[index] = bytes;
      this.columns[index] = columnCount(query);
      this.price[index] = isStopped(stopConditions, graph.query, query) ? Infinity : storage + maintenance;
    });
  }

  /** Whether a table with a place for every set of the goal's atoms is affordable. */
  get isSmall(): boolean {
    return this.direct !== undefined;
  }

  /** -1 for a set that is not among them. */
  indexOf(set: AtomSet): number {
    return this.direct ? this.direct[set] : this.sets.indexOf(set);
  }

  /** As the goal's own, without estimating again. */
  subgoal(set: AtomSet): Subgoal {
    const at = this.indexOf(set);
    if (at < 0) return this.goal.subgoal(set);
    const variables = this.goal.graph.holders.reduce((count, holders) => count + (holders & set ? 1 : 0), 0);
    return { set, rows: this.rows[at], variables, columns: this.columns[at] };
  }

  /** Every way to join a subset from two others, subset by subset. The lists are valid until the next call. */
  splits(): Splits {
    const { sets, rows, model, goal, direct } = this;
    const indexes = new Map(direct ? [] : [...sets].map((set, index) => [set, index]));
    const { weight } = goal.query;
    const { end, left: lefts, right: rights, cost } = SPLITS;
    let count = 0;
    for (let whole = 0; whole < sets.length; whole++) {
      const set = sets[whole];
      const rest = set & (set - 1);
      if (!direct) {
        for (let right = 0; right < whole; right++) {
          const left = (sets[right] & ~rest) === 0 ? indexes.get(set ^ sets[right]) : undefined;
          if (left === undefined) continue;
          lefts[count] = left;
          rights[count++] = right;
        }
      } else {
        for (let part = rest; part !== 0; part = (part - 1) & rest) {
          const right = direct[part];
          const left = direct[set ^ part];
          if ((left | right) < 0) continue;
          lefts[count] = left;
          rights[count++] = right;
        }
      }
      end[whole] = count;
      for (let split = whole === 0 ? 0 : end[whole - 1]; split < count; split++)
        cost[split] = weight * model.join(rows[lefts[split]], rows[rights[split]], rows[whole]);
    }
    return SPLITS;
  }
}

/** The splits of subset `n` lie from `end[n - 1]` to `end[n]`. */
export interface Splits {
  readonly end: Int32Array;
  readonly left: Uint16Array;
  readonly right: Uint16Array;
  readonly cost: Float64Array;
}

/** A star of ten atoms has 28,501 splits, too many to keep for every goal. */
const SPLITS = roomForSplits();

/** By default enough for any goal: each pair of subsets makes at most one split. */
export function roomForSplits(sets = MAX_SETS, splits = MAX_SETS ** 2 / 2): Splits {
  return {
    end: new Int32Array(sets),
    left: new Uint16Array(splits),
    right: new Uint16Array(splits),
    cost: new Float64Array(splits),
  };
}
