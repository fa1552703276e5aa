import type { Atom, Variable } from './conjunctive.js';

/** A basic graph pattern: a leaf of the algebra, and what the search finds views for. */
export interface Pattern {
  /** No atom twice. They need not be connected, and there may be none. Blank nodes have become variables. */
  readonly atoms: readonly Atom[];
  /** The variables of the atoms that the rest of the query uses, each once. */
  readonly head: readonly Variable[];
  /** Whether the query's answer depends on how often a row of the pattern occurs. */
  readonly bag: boolean;
}

/** SPARQL 1.1, Section 18.2, above the patterns. */
export type Operation =
  | { readonly type: 'pattern'; readonly index: number }
  | { readonly type: 'project'; readonly variables: readonly Variable[]; readonly input: Operation }
  | { readonly type: 'distinct'; readonly input: Operation };

/** A parsed SPARQL query, as plain JSON data. */
export interface Query {
  /** The columns of the answer. One that no pattern binds stays unbound. */
  readonly variables: readonly Variable[];
  readonly patterns: readonly Pattern[];
  readonly root: Operation;
}

export interface WorkloadQuery {
  readonly name: string;
  readonly weight: number;
  readonly query: Query;
}
