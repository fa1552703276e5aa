import type { Demand } from '../../query/algebra/demand.js';
import type { Budget } from '../budget.js';
import type { Relation } from '../rows/relation.js';
import { RowMerger } from '../rows/row-merger.js';
import type { Operator } from './operator.js';

/** Keeps some columns, and merges the rows that become equal. */
export function projectRows(relation: Relation, kept: readonly number[], weighted: boolean, budget: Budget): Relation {
  const { size, weights } = relation;
  const columns = kept.map((column) => relation.columns[column]);
  if (size > 1) {
    const merger = new RowMerger(kept.length, weighted, budget);
    merger.addAll(size, columns, weights);
    const merged = merger.finish();
    if (merged.size < size) return merged;
  }
  return { size, columns, weights: weighted ? weights : null };
}

export function project(input: Operator, demand: Demand): Operator {
  const variables = input.variables.filter((variable) => demand.variables.has(variable));
  if (variables.length === input.variables.length) return input;
  const kept = variables.map((variable) => input.variables.indexOf(variable));
  return { variables, run: (budget, seeds) => projectRows(input.run(budget, seeds), kept, demand.weighted, budget) };
}

/** Like `project`, but keeps the order of the rows. `mayRepeat` says that the input is no set, even with all its columns. */
export function trim(input: Operator, demand: Demand, mayRepeat: boolean): Operator {
  const variables = input.variables.filter((variable) => demand.variables.has(variable));
  if (variables.length === input.variables.length && (demand.weighted || !mayRepeat)) return input;
  const kept = variables.map((variable) => input.variables.indexOf(variable));
  return {
    variables,
    run(budget, seeds): Relation {
      const rows = input.run(budget, seeds);
      if (!demand.weighted) return projectRows(rows, kept, false, budget);
      return { size: rows.size, columns: kept.map((column) => rows.columns[column]), weights: rows.weights };
    },
  };
}
