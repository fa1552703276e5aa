import type { Budget } from '../budget.js';
import type { Read } from '../planning/read.js';
import { emptyRelation, firstRows, gatherRows, type Relation } from '../rows/relation.js';
import type { RowIndex } from '../rows/row-index.js';
import { NO_ROW } from '../rows/row-set.js';
import type { Operator } from './operator.js';
import { equalPlaces, whereEqual } from './where-equal.js';

/** The rows of one read. Constants go through an index; without any, the view's own columns are the result. */
export function scan(read: Read, weighted: boolean): Operator {
  let whole: Relation | undefined;
  let source: Relation;
  const key = new Int32Array(read.constants.length);
  let index: RowIndex | undefined;

  function select(budget: Budget): Relation {
    if (whole !== read.table.relation) {
      whole = read.table.relation;
      const { size, columns, weights } = whole;
      source = {
        size,
        columns: read.variableColumns.map((column) => columns[column]),
        weights: weighted ? weights : null,
      };
    }
    if (read.constants.length === 0) return firstRows(source, budget.allow(source.size));
    read.loadConstants(key, 0);
    index ??= read.table.index(read.constantColumns);
    const group = index.keys.find(key);
    if (group === NO_ROW) return emptyRelation(source.columns.length);
    const count = budget.allow(index.sizeOf(group));
    budget.touch(count);
    return gatherRows(source, index.rows, index.starts[group], count);
  }

  const variables = [...new Set(read.variables)];
  const pairs = equalPlaces(read.variables);
  if (pairs.length === 0) return { variables, run: select };
  const firstPlaces = variables.map((variable) => read.variables.indexOf(variable));
  return {
    variables,
    run(budget: Budget): Relation {
      const agreeing = whereEqual(select(budget), pairs, budget);
      return { ...agreeing, columns: firstPlaces.map((place) => agreeing.columns[place]) };
    },
  };
}
