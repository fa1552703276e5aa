import type { Budget } from '../budget.js';
import { integers } from '../rows/growth.js';
import { emptyRelation, type Relation } from '../rows/relation.js';
import type { Operator } from './operator.js';

/** The Cartesian product of parts that share no variable. Of no parts, it is one empty row. */
export function product(parts: readonly Operator[]): Operator {
  if (parts.length === 1) return parts[0];
  const variables = parts.flatMap((part) => part.variables);
  return {
    variables,
    run(budget: Budget): Relation {
      const factors: Relation[] = [];
      for (const part of parts) {
        const factor = part.run(budget);
        if (factor.size === 0) return emptyRelation(variables.length);
        factors.push(factor);
      }
      return multiply(factors, budget);
    },
  };
}

function multiply(factors: readonly Relation[], budget: Budget): Relation {
  const size = budget.allow(factors.reduce((rows, factor) => rows * factor.size, 1));
  budget.hold(size);
  budget.touch(size);
  const columns: Int32Array[] = [];
  const weights = factors.some((factor) => factor.weights) ? new Float64Array(size).fill(1) : null;
  // A row's number is read as digits, one for each factor.
  for (const [at, factor] of factors.entries()) {
    const stride = factors.slice(at + 1).reduce((rows, later) => rows * later.size, 1);
    for (const source of factor.columns) {
      const column = integers(size);
      for (let row = 0; row < size; row++) column[row] = source[Math.floor(row / stride) % factor.size];
      columns.push(column);
    }
    if (weights && factor.weights) {
      for (let row = 0; row < size; row++) weights[row] *= factor.weights[Math.floor(row / stride) % factor.size];
    }
  }
  return { size, columns, weights };
}
