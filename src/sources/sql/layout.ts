import type { Term } from '../../rdf/term.js';

/** How a table holds triples. Every string here is SQL. */
export interface TableLayout {
  /** The triples of the default graph. */
  readonly table: string;
  /** The triples of the named graphs. Only this one has the graph's column. */
  readonly namedTable: string;
  readonly columns: readonly [subject: string, predicate: string, object: string, graph: string];
  readonly mayRepeatRows: boolean;
  /** Whether the SQL runs under default planner settings, with constants that the planner has no statistics for. */
  readonly isStandalone?: boolean;
  /** The values of the placeholders that `encode` has given so far, if it gives any. */
  readonly parameters?: string[];
  /** The value that stands for a term, also for one that the data lacks. Different terms get different values. */
  encode(term: Term): string;
  /** The N-Triples text of a value. */
  decode(value: string): string;
  /** The condition that a value from the table is no literal. */
  isNotLiteral(value: string): string;
}
