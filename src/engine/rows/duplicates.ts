import { InputError } from '../../rdf/input-error.js';
import type { Budget } from '../budget.js';
import { gatherRows, type Relation, withoutWeights } from './relation.js';

/** The number of rows, duplicates included. */
export function totalWeight({ size, weights }: Relation): number {
  let count = size;
  for (let row = 0; weights && row < size; row++) {
    if (weights[row] > Number.MAX_SAFE_INTEGER) {
      throw new InputError(
        'LIMIT_EXCEEDED',
        'A row of the answer occurs 2^53 times or more. Use SELECT DISTINCT if duplicates do not matter.',
      );
    }
    count += weights[row] - 1;
  }
  return count;
}

/** The same bag with no weights. */
export function eachCopy(relation: Relation, budget: Budget): Relation {
  const { weights } = relation;
  if (!weights) return relation;
  const size = totalWeight(relation);
  budget.hold(size);
  const rows = new Int32Array(size);
  for (let row = 0, next = 0; row < relation.size; next += weights[row++]) rows.fill(row, next, next + weights[row]);
  return gatherRows(withoutWeights(relation), rows, 0, size);
}
