import type { Variable } from '../../query/conjunctive.js';
import type { Relation } from '../rows/relation.js';
import { RowMerger } from '../rows/row-merger.js';
import type { Operator } from './operator.js';

/** Each row of any input, once. The inputs have the given columns in the given order, and no weights. */
export function setUnion(variables: readonly Variable[], inputs: readonly Operator[]): Operator {
  if (inputs.length === 1) return inputs[0];
  return {
    variables,
    run(budget, seeds): Relation {
      const merger = new RowMerger(variables.length, false, budget);
      for (const input of inputs) {
        const { size, columns } = input.run(budget, seeds);
        merger.addAll(size, columns, null);
      }
      return merger.finish();
    },
  };
}
