import type { Algebra } from './algebra/algebra.js';
import type { ConjunctiveQuery, Slot, Variable } from './conjunctive.js';

/** A view holds each distinct row of its head once. With an empty head it holds one empty row, or none. */
export interface ViewDefinition extends ConjunctiveQuery {
  readonly name: string;
  readonly head: readonly Variable[];
  /** Whether each row carries the number of matches of the body that give it. If not, a row counts once. */
  readonly counted: boolean;
}

/** One occurrence of a view in a rewriting. */
export interface ViewRead {
  /** Index into the view set's views. */
  readonly view: number;
  /** One for each column. A constant selects, and a variable that stands twice, here or in two reads, joins. */
  readonly arguments: readonly Slot[];
}

/**
 * Definition 2.2. A combination of rows weighs the product of their counts, and projecting on the head adds weights up.
 * The reads need not be connected. With no reads there is one empty row.
 */
export interface ConjunctiveRewriting {
  /** One for each of the pattern rewriting's variables: a variable of the reads, or a constant. */
  readonly head: readonly Slot[];
  readonly reads: readonly ViewRead[];
}

/** The rows of one pattern, from views alone. */
export interface PatternRewriting {
  /** The pattern's head, and possibly further variables of the pattern. */
  readonly variables: readonly Variable[];
  /** True: the set union of the terms, each row once whatever its weight. False: one term, with its weights. */
  readonly distinct: boolean;
  readonly terms: readonly ConjunctiveRewriting[];
}

/** All that the engine needs to answer one query. */
export interface QueryRewriting extends Algebra {
  readonly name: string;
  /** Set on a further name that a log's line has: the workload query that the line was folded into. */
  readonly aliasOf?: string;
  readonly patterns: readonly PatternRewriting[];
}
