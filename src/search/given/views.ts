import { type Statistics, shapeKey, shapeOf } from '../../cost/statistics.js';
import type { ConjunctiveQuery } from '../../query/conjunctive.js';
import type { Problem } from '../problem/problem.js';
import { makeView, type View } from '../space/view.js';

/**
 * Views from outside the search, in its own terms. One is undefined if the statistics lack any of its atoms: they hold
 * each of the workload's with its relaxations, so such a view is of no use to the workload.
 */
export function codeViews(
  definitions: readonly ConjunctiveQuery[],
  { terms, model }: Problem,
  statistics: Statistics,
): (View | undefined)[] {
  const counted = new Set(statistics.atoms.map(shapeKey));
  return definitions.map((definition) =>
    definition.atoms.every((atom) => counted.has(shapeKey(shapeOf(atom, definition.nonLiteral))))
      ? makeView(terms.encode(definition), model).view
      : undefined,
  );
}
