import type { Query } from '../query/algebra.js';
import { conjunctiveQuery } from '../query/conjunctive.js';
import { onlyPattern } from '../query/only-pattern.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { type FlatUnion, flatten } from './flat.js';

export const MAX_FLAT_TERMS = 5_000;

/** The flat union of a query's pattern, with the selected variables as the head. */
export function reformulate(query: Query, schema: RdfsSchema, { minimal }: { readonly minimal: boolean }): FlatUnion {
  const { head, atoms } = onlyPattern(query);
  return flatten(conjunctiveQuery(head, atoms), schema, { minimal, maxTerms: MAX_FLAT_TERMS });
}
