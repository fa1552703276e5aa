import type { Variable } from '../../query/conjunctive.js';
import { Budget } from '../budget.js';
import { scan } from '../operators/scan.js';
import { type ColumnStatistics, Table } from '../storage/table.js';
import type { Read } from './read.js';

/** What the planner believes about a result. For a read it is measured. */
export interface Estimate {
  readonly rows: number;
  readonly columns: ReadonlyMap<Variable, ColumnStatistics>;
}

/** The value is not known yet, so this is the read for an average one. */
function estimateLookUp({ table, parameterColumns, variables, variableColumns }: Read): Estimate {
  const values = Math.max(1, ...parameterColumns.map((column) => table.statistics(column).distinct));
  const rows = table.relation.size / values;
  const columns = variables.map((variable, at): [Variable, ColumnStatistics] => {
    const distinct = Math.max(1, Math.min(rows, table.statistics(variableColumns[at]).distinct));
    return [variable, { distinct, fanOut: Math.max(1, rows / distinct) }];
  });
  return { rows, columns: new Map(columns) };
}

/** No variable may stand twice in the read. */
export function measureRead(read: Read): Estimate {
  if (read.parameterColumns.length > 0) return estimateLookUp(read);
  const selects = read.constants.length > 0;
  const table = selects ? new Table(scan(read, false).run(new Budget(read.table.relation.size))) : read.table;
  return {
    rows: table.relation.size,
    columns: new Map(read.variables.map((variable, at) => [variable, table.statistics(at)])),
  };
}

/** How many rows of `probed` one row of `probing` is expected to meet. */
function fanOut(probing: Estimate, probed: Estimate): number {
  const shared = [...probed.columns].filter(([variable]) => probing.columns.has(variable));
  if (shared.length === probed.columns.size) return Math.min(1, probed.rows);
  return Math.min(...shared.map(([, column]) => column.fanOut));
}

/** The number of matching pairs. Seen from either side it errs upwards, so the lower figure is the better one. */
export function estimateMatches(left: Estimate, right: Estimate): number {
  return Math.min(left.rows * fanOut(left, right), right.rows * fanOut(right, left), Number.MAX_SAFE_INTEGER);
}

/** The join's result, once the rows that agree on the kept variables are merged. */
export function estimateJoin(left: Estimate, right: Estimate, kept: ReadonlySet<Variable>): Estimate {
  const matches = estimateMatches(left, right);
  const unmerged = new Map<Variable, ColumnStatistics>();
  for (const side of [left, right]) {
    const growth = Math.max(1, matches / Math.max(1, side.rows));
    for (const [variable, column] of side.columns) {
      if (!kept.has(variable)) continue;
      const other = unmerged.get(variable);
      unmerged.set(variable, {
        distinct: Math.max(1, Math.min(column.distinct, other?.distinct ?? matches)),
        fanOut: Math.max(column.fanOut * growth, other?.fanOut ?? 1),
      });
    }
  }
  const combinations = [...unmerged.values()].reduce((count, { distinct }) => count * distinct, 1);
  const rows = Math.min(matches, combinations);
  const columns = new Map<Variable, ColumnStatistics>();
  for (const [variable, { distinct, fanOut }] of unmerged) {
    columns.set(variable, { distinct, fanOut: Math.min(fanOut, rows, combinations / distinct) });
  }
  return { rows, columns };
}
