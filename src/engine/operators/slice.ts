import type { Page } from '../../query/algebra/algebra.js';
import type { Relation } from '../rows/relation.js';
import type { Operator } from './operator.js';

export function rowsOfPage(
  { size, columns, weights }: Relation,
  { offset = 0, limit = Number.POSITIVE_INFINITY }: Page,
): Relation {
  const between = (start: number, end: number): Int32Array[] => columns.map((column) => column.subarray(start, end));
  if (!weights) {
    const [start, end] = [Math.min(offset, size), Math.min(offset + limit, size)];
    return { size: end - start, columns: between(start, end), weights };
  }
  let [start, skip] = [0, offset];
  while (start < size && weights[start] <= skip) skip -= weights[start++];
  const kept: number[] = [];
  for (let left = limit; left > 0 && start + kept.length < size; skip = 0) {
    const copies = Math.min(weights[start + kept.length] - skip, left);
    kept.push(copies);
    left -= copies;
  }
  return { size: kept.length, columns: between(start, start + kept.length), weights: Float64Array.from(kept) };
}

/** OFFSET and LIMIT, which stops early. Seeds stay out, because they would change which rows come first. */
export function slice(input: Operator, pageOfRun: () => Page): Operator {
  return {
    variables: input.variables,
    run(budget): Relation {
      const page = pageOfRun();
      const wanted = (page.offset ?? 0) + (page.limit ?? Number.POSITIVE_INFINITY);
      const willDo = ({ size, weights }: Relation): boolean =>
        (weights?.reduce((sum, weight) => sum + weight, 0) ?? size) >= wanted;
      return rowsOfPage(
        budget.untilEnough(wanted, () => input.run(budget), willDo),
        page,
      );
    },
  };
}

export function firstRow(input: Operator): Operator {
  return slice(input, () => ({ limit: 1 }));
}
