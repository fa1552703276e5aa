import type { Expression } from '../../query/algebra/expression.js';
import { compileCondition } from '../expressions/compile.js';
import { rowsWhere } from '../rows/relation.js';
import type { Operator } from './operator.js';
import { RowScope, type Surroundings } from './row-scope.js';

export function filter(input: Operator, condition: Expression, around: Surroundings): Operator {
  const scope = new RowScope(input.variables, [condition], around);
  const holds = compileCondition(condition, scope);
  return {
    variables: input.variables,
    run: (budget, seeds) => scope.over(input.run(budget, seeds), budget, (rows) => rowsWhere(rows, holds)),
  };
}
