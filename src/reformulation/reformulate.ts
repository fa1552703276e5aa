import type { Query } from '../query/algebra/algebra.js';
import { type ConjunctiveQuery, conjunctiveQuery } from '../query/conjunctive.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { type FlatUnion, flatten } from './flat.js';

export const MAX_FLAT_TERMS = 5_000;

export interface PatternUnion extends FlatUnion {
  /** Its head is the variables that the rest of the query uses. */
  readonly pattern: ConjunctiveQuery;
}

/** The sum of the patterns' sizes, and their terms one after the other. */
export interface FlatUnions extends FlatUnion {
  readonly patterns: readonly PatternUnion[];
}

/** The flat union of each pattern of a query. Terms are listed for all of them or for none. */
export function reformulate(query: Query, schema: RdfsSchema, { minimal }: { readonly minimal: boolean }): FlatUnions {
  const flattenAll = (maxTerms: number): PatternUnion[] =>
    query.patterns
      .map(({ head, atoms }) => conjunctiveQuery(head, atoms))
      .map((pattern) => ({ pattern, ...flatten(pattern, schema, { minimal, maxTerms }) }));
  const total = (unions: readonly FlatUnion[]): bigint => unions.reduce((sum, { size }) => sum + size, 0n);

  const counted = flattenAll(0);
  if (total(counted) > MAX_FLAT_TERMS) return { size: total(counted), terms: null, patterns: counted };
  const patterns = flattenAll(MAX_FLAT_TERMS);
  return { size: total(patterns), terms: patterns.flatMap(({ terms }) => terms ?? []), patterns };
}
