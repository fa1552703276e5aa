import type { Demand } from '../../query/algebra/demand.js';
import type { Variable } from '../../query/conjunctive.js';
import type { Budget } from '../budget.js';
import type { Read } from '../planning/read.js';
import { emptyRelation, type Relation, withoutWeights } from '../rows/relation.js';
import { RowIndex } from '../rows/row-index.js';
import { allowedMatches, findMatches, type JoinColumns, listMatches, mergeMatches } from './matches.js';
import type { Operator } from './operator.js';

/** The side of a join that is looked up. */
interface Probed {
  readonly variables: readonly Variable[];
  /** The column of each variable. */
  readonly columns: readonly number[];
  /** Its constants follow the shared variables in the index's key. */
  readonly read?: Read;
  open(budget: Budget): { readonly relation: Relation; readonly index: RowIndex };
}

function sharedVariables(left: Operator, right: readonly Variable[]): Variable[] {
  return right.filter((variable) => left.variables.includes(variable));
}

/** Looks each left row up in an index that the view keeps. No variable may stand twice in the read. */
export function indexJoin(left: Operator, read: Read, demand: Demand): Operator {
  const { table, variables, variableColumns } = read;
  const keyColumns = sharedVariables(left, variables).map((variable) => variableColumns[variables.indexOf(variable)]);
  let index: RowIndex | undefined;
  const open: Probed['open'] = () => {
    index ??= table.index([...keyColumns, ...read.constantColumns]);
    return { relation: demand.weighted ? table.relation : withoutWeights(table.relation), index };
  };
  return join(left, { variables, columns: variableColumns, read, open }, demand);
}

/** Looks each left row up in an index that is made for this run. */
export function hashJoin(left: Operator, right: Operator, demand: Demand): Operator {
  const { variables } = right;
  const keyColumns = sharedVariables(left, variables).map((variable) => variables.indexOf(variable));
  const open: Probed['open'] = (budget) => {
    const relation = right.run(budget);
    budget.touch(relation.size);
    return { relation, index: new RowIndex(relation, keyColumns) };
  };
  return join(left, { variables, columns: [...variables.keys()], open }, demand);
}

function join(left: Operator, right: Probed, demand: Demand): Operator {
  const shared = sharedVariables(left, right.variables);
  const fromLeft = left.variables.filter((variable) => demand.variables.has(variable));
  const fromRight = right.variables.filter((variable) => demand.variables.has(variable) && !shared.includes(variable));
  const variables = [...fromLeft, ...fromRight];
  const dropsVariables = variables.length < left.variables.length + right.variables.length - shared.length;
  const output: JoinColumns = {
    left: fromLeft.map((variable) => left.variables.indexOf(variable)),
    right: fromRight.map((variable) => right.columns[right.variables.indexOf(variable)]),
  };
  const leftKey = shared.map((variable) => left.variables.indexOf(variable));
  const key = new Int32Array(shared.length + (right.read?.constants.length ?? 0));

  return {
    variables,
    run(budget: Budget): Relation {
      const rows = left.run(budget);
      if (rows.size === 0) return emptyRelation(variables.length);
      const { relation, index } = right.open(budget);
      budget.touch(rows.size);
      right.read?.loadConstants(key, shared.length);
      const matches = allowedMatches(findMatches(rows, leftKey, key, relation, index), budget);
      budget.touch(matches.count);
      if (dropsVariables && matches.count > 1) return mergeMatches(matches, output, demand.weighted, budget);
      budget.hold(matches.count);
      return listMatches(matches, output);
    },
  };
}
