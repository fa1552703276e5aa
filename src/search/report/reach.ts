import { isVariable, nodeSlotsOf } from '../../query/conjunctive.js';
import type { QueryRewriting, ViewDefinition } from '../../query/rewriting.js';
import { type RdfsSchema, termsOfSchema } from '../../rdf/schema.js';
import type { Term } from '../../rdf/term.js';
import { needsUnfolding } from '../../reformulation/owl/theory.js';

/**
 * The constants that are subjects, objects or graphs of a query: those that its views select, and those that its reads do.
 * Where OWL is unfolded, the schema's terms are left out, since most stand for what the query has in their place.
 */
export function reachOf(
  { patterns }: QueryRewriting,
  views: readonly ViewDefinition[],
  schema: RdfsSchema,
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
  for (const term of needsUnfolding(schema) ? termsOfSchema(schema) : []) {
    fixed.delete(term);
    selected.delete(term);
  }
  return { fixed: [...fixed], open: [...selected].filter((term) => !fixed.has(term)) };
}
