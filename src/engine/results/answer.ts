import type * as RDF from '@rdfjs/types';
import type { QueryForm } from '../../query/algebra/algebra.js';
import type { Variable } from '../../query/conjunctive.js';
import type { QueryRewriting } from '../../query/rewriting.js';
import type { Term } from '../../rdf/term.js';
import { pastLimit } from '../past-limit.js';
import { totalWeight } from '../rows/duplicates.js';
import { type Relation, UNBOUND } from '../rows/relation.js';
import type { Dictionary } from '../storage/dictionary.js';

/** ASK has no variables, and one empty row for yes. CONSTRUCT and DESCRIBE have a row for each triple. */
export interface Answer {
  form: QueryForm;
  /** Without question marks. */
  variables: string[];
  /** A row stands as often as it occurs. Null is an unbound variable. */
  rows: (Term | null)[][];
}

export const TRIPLE_COLUMNS = ['?subject', '?predicate', '?object'];

export function givesGraph({ form }: { readonly form: QueryForm }): boolean {
  return form === 'CONSTRUCT' || form === 'DESCRIBE';
}

/** An unbound variable is absent. */
export type Row = Record<string, RDF.Term>;

export function countRows(relation: Relation, maxRows: number): number {
  const count = totalWeight(relation);
  if (count > maxRows) throw pastLimit('The answer has', maxRows, 'rows');
  return count;
}

/** `places` gives the relation's column for each of the answer's, or -1 for an unbound variable. */
export function termRows(
  { size, columns, weights }: Relation,
  count: number,
  places: readonly number[],
  { text }: Dictionary,
): Answer['rows'] {
  const rows: Answer['rows'] = new Array(count);
  let next = 0;
  for (let row = 0; row < size; row++) {
    for (let copies = weights ? weights[row] : 1; copies > 0; copies--) {
      rows[next++] = places.map((place) =>
        place < 0 || columns[place][row] === UNBOUND ? null : text(columns[place][row]),
      );
    }
  }
  return rows;
}

export function bareName(variable: Variable): string {
  return variable.slice(1);
}

export function answerColumns(query: QueryRewriting): string[] {
  return (givesGraph(query) ? TRIPLE_COLUMNS : query.variables).map(bareName);
}
