import { isVariable, nodeSlotsOf } from '../../query/conjunctive.js';
import type { QueryRewriting, ViewDefinition } from '../../query/rewriting.js';
import type { Term } from '../../rdf/term.js';

/** The constants that are subjects, objects or graphs of a query: those that its views select, and those that its reads do. */
export function reachOf(
  { patterns }: QueryRewriting,
  views: readonly ViewDefinition[],
): { fixed: Term[]; open: Term[] } {
  const [fixed, selected] = [new Set<Term>(), new Set<Term>()];
  for (const read of patterns.flatMap(({ terms }) => terms.flatMap(({ reads }) => reads))) {
    const { head, atoms } = views[read.view];
    for (const slot of atoms.flatMap(nodeSlotsOf)) {
      const argument = read.arguments[head.indexOf(slot)];
      if (!isVariable(slot)) fixed.add(slot);
      else if (argument && !isVariable(argument)) selected.add(argument);
    }
  }
  return { fixed: [...fixed], open: [...selected].filter((term) => !fixed.has(term)) };
}
