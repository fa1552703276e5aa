import { isVariable, type Slot, type Variable } from '../../query/conjunctive.js';
import type { Budget } from '../budget.js';
import type { Dictionary } from '../dictionary.js';
import type { Relation } from '../relation.js';
import type { Operator } from './operator.js';

/** Gives each variable the column, or the constant, of its slot. The slots must use every column of the input. */
export function head(
  input: Operator,
  variables: readonly Variable[],
  slots: readonly Slot[],
  dictionary: Dictionary,
): Operator {
  if (slots.every((slot, at) => slot === input.variables[at])) return { variables, run: input.run };
  const makers = slots.map((slot): ((relation: Relation) => Int32Array) => {
    if (isVariable(slot)) {
      const column = input.variables.indexOf(slot);
      return (relation) => relation.columns[column];
    }
    const id = dictionary.idOf(slot);
    return (relation) => new Int32Array(relation.size).fill(id);
  });
  return {
    variables,
    run(budget: Budget): Relation {
      const relation = input.run(budget);
      return { size: relation.size, columns: makers.map((make) => make(relation)), weights: relation.weights };
    },
  };
}
