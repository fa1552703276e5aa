import type { Slot, Variable } from '../../query/conjunctive.js';
import { integers } from '../rows/growth.js';
import type { Relation } from '../rows/relation.js';
import type { Cells } from '../storage/dictionary.js';
import type { Operator } from './operator.js';

/** Gives each variable the column, or the constant, of its slot. The slots must use every column of the input. */
export function head(input: Operator, variables: readonly Variable[], slots: readonly Slot[], cellOf: Cells): Operator {
  if (slots.every((slot, at) => slot === input.variables[at])) return { variables, run: input.run };
  const makers = slots.map((slot): ((relation: Relation) => Int32Array) => {
    const cell = cellOf(slot);
    if (cell) return (relation) => integers(relation.size).fill(cell());
    const column = input.variables.indexOf(slot);
    return (relation) => relation.columns[column];
  });
  return {
    variables,
    run(budget, seeds): Relation {
      const relation = input.run(budget, seeds);
      return { size: relation.size, columns: makers.map((make) => make(relation)), weights: relation.weights };
    },
  };
}
