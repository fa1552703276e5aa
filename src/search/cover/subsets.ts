import type { CostModel } from '../../cost/model.js';
import { type AtomGraph, type AtomSet, membersOf } from '../../query/atom-graph.js';
import { atomCount, columnCount } from '../../query/coded.js';
import type { StopCondition } from '../settings.js';
import type { Goal } from '../space/goal.js';
import { isStopped } from '../space/stop-conditions.js';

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
    this.sets.forEach((set, index) => {
      const query = graph.subquery(set);
      const { rows, bytes, storage, maintenance } = model.view(query);
      this.rows[index] = rows;
      this.bytes[index] = bytes;
      this.columns[index] = columnCount(query);
      this.price[index] = isStopped(stopConditions, graph.query, query) ? Infinity : storage + maintenance;
    });
  }

  /** Every way to join a subset from two others, subset by subset. The lists are valid until the next call. */
  splits(): Splits {
    const { sets, rows, model, goal } = this;
    const isSmall = goal.graph.all <= MAX_SUBSETS;
    const indexes = isSmall ? undefined : new Map([...sets].map((set, index) => [set, index]));
    if (isSmall) {
      DIRECT_INDEX.fill(-1);
      for (let index = 0; index < sets.length; index++) DIRECT_INDEX[sets[index]] = index;
    }
    const { weight } = goal.query;
    let count = 0;
    const add = (whole: number, left: number, right: number): void => {
      SPLITS.left[count] = left;
      SPLITS.right[count] = right;
      SPLITS.cost[count++] = weight * model.join(rows[left], rows[right], rows[whole]);
    };
    for (let whole = 0; whole < sets.length; whole++) {
      const set = sets[whole];
      const rest = set & (set - 1);
      if (indexes) {
        for (let right = 0; right < whole; right++) {
          const left = (sets[right] & ~rest) === 0 ? indexes.get(set ^ sets[right]) : undefined;
          if (left !== undefined) add(whole, left, right);
        }
      } else {
        for (let part = rest; part !== 0; part = (part - 1) & rest) {
          const right = DIRECT_INDEX[part];
          const left = DIRECT_INDEX[set ^ part];
          if ((left | right) >= 0) add(whole, left, right);
        }
      }
      SPLITS.end[whole] = count;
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

const DIRECT_INDEX = new Int16Array(MAX_SUBSETS + 1);
/** Each pair of subsets makes at most one split. A star of ten atoms has 28,501, too many to keep for every goal. */
const SPLITS: Splits = {
  end: new Int32Array(MAX_SETS),
  left: new Uint16Array(MAX_SETS ** 2 / 2),
  right: new Uint16Array(MAX_SETS ** 2 / 2),
  cost: new Float64Array(MAX_SETS ** 2 / 2),
};
