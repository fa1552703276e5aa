import { conjunctiveQuery, distinctAtoms, isVariable, mapAtom, type Slot, variablesOf } from '../query/conjunctive.js';
import { contains } from '../query/containment.js';
import type { PatternRewriting, QueryRewriting, ViewDefinition } from '../query/rewriting.js';
import { type RdfsSchema, termsOfSchema } from '../rdf/schema.js';
import { flatten } from '../reformulation/flat.js';
import { MAX_PRE_REFORMULATION_TERMS } from '../reformulation/pattern-union.js';

/** Whether the views' bodies, joined as the pattern's one term joins them, miss inferences on the stated data. */
function needsInferredRows(pattern: PatternRewriting, views: readonly ViewDefinition[], schema: RdfsSchema): boolean {
  const [{ head, reads }] = pattern.terms;
  const atoms = distinctAtoms(
    reads.flatMap((read, at) => {
      const view = views[read.view];
      const slotFor = (slot: Slot): Slot =>
        isVariable(slot) ? (read.arguments[view.head.indexOf(slot)] ?? `${slot}.${at}`) : slot;
      return view.atoms.map((atom) => mapAtom(atom, slotFor));
    }),
  );
  const body = conjunctiveQuery(pattern.distinct ? head : variablesOf(atoms), atoms);
  const { terms } = flatten(body, schema, { minimal: true, maxTerms: MAX_PRE_REFORMULATION_TERMS });
  return !terms?.every((term) => contains(body, term));
}

/**
 * For a snapshot that does not say so: true if its views' rows are sure to include the inferences, because the stored
 * rewritings would otherwise be wrong. Where that cannot be told, taking them for stated data is right in either case.
 */
export function provesSaturated(
  views: readonly ViewDefinition[],
  queries: readonly QueryRewriting[],
  schema: RdfsSchema,
): boolean {
  if (termsOfSchema(schema).length === 0) return true;
  const patterns = queries.flatMap((query) => query.patterns);
  // Only pre-reformulation makes unions and marks.
  if (patterns.some(({ terms }) => terms.length !== 1) || views.some(({ nonLiteral }) => nonLiteral.length > 0))
    return false;
  return patterns.some((pattern) => needsInferredRows(pattern, views, schema));
}
