import type { ConjunctiveQuery, Variable } from '../query/conjunctive.js';

/** What one atom matches in the saturated data, as a set union over the data as it is. */
export interface AtomUnion {
  readonly variables: readonly Variable[];
  /**
   * Queries of one atom. Each head has, for each of `variables`, that same variable or a constant. A variable outside
   * the head is local to its branch. With no branches the union is empty.
   */
  readonly branches: readonly ConjunctiveQuery[];
}

/** The natural join of the unions, projected on the head. Its size is the sum of the alternatives, not their product. */
export interface FactoredQuery {
  readonly head: readonly Variable[];
  readonly unions: readonly AtomUnion[];
  /** Whether a row comes with the number of rows of the join that give it. */
  readonly counted: boolean;
}
