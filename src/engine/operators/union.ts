import type { Budget } from '../budget.js';
import { integers } from '../rows/growth.js';
import { type Relation, UNBOUND } from '../rows/relation.js';
import type { Operator } from './operator.js';

/** A column that is missing from a part is unbound in its rows. */
export function concatenate(
  parts: readonly (Omit<Relation, 'columns'> & { columns: readonly (Int32Array | undefined)[] })[],
  width: number,
  budget: Budget,
): Relation {
  const size = parts.reduce((total, part) => total + part.size, 0);
  budget.hold(size);
  budget.touch(size);
  const columns = Array.from({ length: width }, () => integers(size).fill(UNBOUND));
  const weights = parts.some((part) => part.weights) ? new Float64Array(size).fill(1) : null;
  let start = 0;
  for (const part of parts) {
    for (const [at, column] of part.columns.entries()) if (column) columns[at].set(column, start);
    if (part.weights) weights?.set(part.weights, start);
    start += part.size;
  }
  return { size, columns, weights };
}

/** The rows of all inputs, duplicates included. */
export function union(inputs: readonly Operator[]): Operator {
  const variables = [...new Set(inputs.flatMap((input) => input.variables))];
  const places = inputs.map((input) => variables.map((variable) => input.variables.indexOf(variable)));
  return {
    variables,
    run(budget, seeds): Relation {
      let held = 0;
      const parts = inputs.map((input, at) => {
        const { size, columns, weights } = input.run(budget, seeds);
        held += size;
        budget.hold(held);
        return { size, columns: places[at].map((place) => columns[place]), weights };
      });
      return concatenate(parts, variables.length, budget);
    },
  };
}
