import type { Pattern } from '../query/algebra/algebra.js';
import { type ConjunctiveQuery, conjunctiveQuery, type Variable, variablesOf } from '../query/conjunctive.js';
import { minimize } from '../query/containment.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { flatten } from './flat.js';

/** Conjunctive queries in a whole pre-reformulated workload, and so in any one pattern. */
export const MAX_PRE_REFORMULATION_TERMS = 5_000;

/** What views have to give for a pattern: the one term with its duplicates if `bag`, and else the terms' set union. */
export interface PatternUnion {
  readonly variables: readonly Variable[];
  readonly bag: boolean;
  readonly terms: readonly ConjunctiveQuery[];
}

type Asked = Pick<Pattern, 'head' | 'atoms' | 'bag'>;

/** For views whose rows include the inferences. */
export function asWritten({ head, atoms, bag }: Asked): PatternUnion {
  const query = conjunctiveQuery(head, atoms);
  return { variables: head, bag, terms: [bag ? query : minimize(query)] };
}

/** For views over the data as it is stated. There is no `union` past `maxTerms`. */
export function preReformulated(
  pattern: Asked,
  schema: RdfsSchema,
  maxTerms = MAX_PRE_REFORMULATION_TERMS,
): { readonly size: bigint; readonly union?: PatternUnion } {
  // A match that two terms derive counts once, so a bag is the projection of a set union over every variable.
  const variables = pattern.bag ? variablesOf(pattern.atoms) : pattern.head;
  const { size, terms } = flatten(conjunctiveQuery(variables, pattern.atoms), schema, { minimal: true, maxTerms });
  if (!terms) return { size };
  const isUnchanged = terms.length === 1 && terms[0].atoms.join(' ') === pattern.atoms.join(' ');
  return { size, union: isUnchanged ? asWritten(pattern) : { variables, bag: false, terms: terms.map(minimize) } };
}
