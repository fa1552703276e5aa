import type { Demand } from '../../query/algebra/demand.js';
import type { Variable } from '../../query/conjunctive.js';
import { hashJoin, indexJoin } from '../operators/join.js';
import type { Operator } from '../operators/operator.js';
import { product } from '../operators/product.js';
import { project } from '../operators/project.js';
import { scan } from '../operators/scan.js';
import { type Estimate, estimateJoin, estimateMatches, measureRead } from './estimate.js';
import type { Read } from './read.js';

/** A read, or a join of several. */
interface Part {
  readonly operator: Operator;
  readonly estimate: Estimate;
  /** Set for a single read, which can be probed without being scanned. */
  readonly read?: Read;
  /** Whether its rows are reached from given values, without a scan. */
  readonly isAnchored: boolean;
}

/** Values that the reads must match, which another part of the query gives. */
export interface Given {
  readonly operator: Operator;
  readonly rows: number;
}

interface Candidate {
  readonly left: Part;
  readonly right: Part;
  readonly kept: ReadonlySet<Variable>;
  readonly estimate: Estimate;
  /** Rows touched, plus the rows that the next step inherits. */
  readonly cost: number;
}

/** Counts the parts that each variable stands in, to tell when a variable dies. */
class Liveness {
  private readonly holders = new Map<Variable, number>();

  constructor(private readonly demanded: ReadonlySet<Variable>) {}

  count(variables: readonly Variable[], change: 1 | -1): void {
    for (const variable of new Set(variables)) this.holders.set(variable, (this.holders.get(variable) ?? 0) + change);
  }

  /** Whether the variable is needed beyond the given number of its holders. */
  outlives(variable: Variable, holders: number): boolean {
    return this.demanded.has(variable) || (this.holders.get(variable) ?? 0) > holders;
  }
}

/**
 * Joins the reads greedily: always the cheapest pair of parts that share a variable, dropping variables as they die.
 * Plans are bushy, so a branch of hidden variables shrinks to its join column before it meets the rest.
 * With parameters or given values a plan grows outwards from them, whatever the estimates say.
 */
export function planJoins(reads: readonly Read[], demand: Demand, given?: Given): Operator {
  if (reads.length === 1 && !given) return project(scan(reads[0], demand.weighted), demand);

  const liveness = new Liveness(demand.variables);
  for (const read of reads) liveness.count(read.variables, 1);
  if (given) liveness.count(given.operator.variables, 1);
  const looksUp = given !== undefined || reads.some((read) => read.parameterColumns.length > 0);
  const parts = new Set<Part>();
  let candidates: Candidate[] = [];
  const addPart = (part: Part): void => {
    for (const other of parts) candidates.push(...waysToJoin(other, part, liveness));
    parts.add(part);
  };

  for (const wide of reads) {
    const read = wide.narrowed((variable) => liveness.outlives(variable, 1));
    const estimate = measureRead(read);
    const isAnchored = looksUp && (read.constants.length > 0 || estimate.rows < (given?.rows ?? 0));
    addPart({ operator: scan(read, demand.weighted), estimate, read, isAnchored });
  }
  if (given) {
    const { operator, rows } = given;
    const columns = new Map(operator.variables.map((variable) => [variable, { distinct: rows, fanOut: 1 }]));
    addPart({ operator, estimate: { rows, columns }, isAnchored: true });
  }
  while (candidates.length > 0) {
    const { left, right, kept, estimate } = candidates.reduce(better);
    const step = { variables: kept, weighted: demand.weighted };
    const operator = right.read
      ? indexJoin(left.operator, right.read, step)
      : hashJoin(left.operator, right.operator, step);
    for (const part of [left, right]) {
      parts.delete(part);
      liveness.count(part.operator.variables, -1);
    }
    liveness.count(operator.variables, 1);
    candidates = candidates.filter((candidate) => parts.has(candidate.left) && parts.has(candidate.right));
    addPart({ operator, estimate, isAnchored: left.isAnchored });
  }
  // The smallest part runs first, being the likeliest to be empty and spare the rest.
  return product([...parts].sort((a, b) => a.estimate.rows - b.estimate.rows).map((part) => part.operator));
}

function better(best: Candidate, next: Candidate): Candidate {
  if (best.left.isAnchored !== next.left.isAnchored) return best.left.isAnchored ? best : next;
  return next.cost < best.cost ? next : best;
}

function waysToJoin(first: Part, second: Part, liveness: Liveness): Candidate[] {
  const isShared = (variable: Variable): boolean =>
    first.estimate.columns.has(variable) && second.estimate.columns.has(variable);
  if (!first.operator.variables.some(isShared)) return [];
  const kept = new Set(
    [...first.operator.variables, ...second.operator.variables].filter((variable) =>
      liveness.outlives(variable, isShared(variable) ? 2 : 1),
    ),
  );
  const estimate = estimateJoin(first.estimate, second.estimate, kept);
  const eitherWay = estimateMatches(first.estimate, second.estimate) + estimate.rows;
  const way = (left: Part, right: Part): Candidate => {
    // Putting a row into an index takes about twice as long as looking one up.
    const indexing = right.read ? 0 : 2 * right.estimate.rows;
    return { left, right, kept, estimate, cost: left.estimate.rows + indexing + eitherWay };
  };
  return [way(first, second), way(second, first)];
}
