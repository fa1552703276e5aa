import type * as RDF from '@rdfjs/types';
import type { QueryForm } from '../../query/algebra/algebra.js';
import { InputError } from '../../rdf/input-error.js';
import type { Term } from '../../rdf/term.js';
import { tooMany } from '../budget.js';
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

export function givesGraph({ form }: { readonly form: QueryForm }): boolean {
  return form === 'CONSTRUCT' || form === 'DESCRIBE';
}

/** An unbound variable is absent. */
export type Row = Record<string, RDF.Term>;

/** The number of rows, duplicates included. */
export function totalWeight({ size, weights }: Relation): number {
  let count = size;
  for (let row = 0; weights && row < size; row++) {
    if (weights[row] > Number.MAX_SAFE_INTEGER) {
      throw new InputError(
        'LIMIT_EXCEEDED',
        'A row of the answer occurs 2^53 times or more. Use SELECT DISTINCT if duplicates do not matter.',
      );
    }
    count += weights[row] - 1;
  }
  return count;
}

export function countRows(relation: Relation, maxRows: number): number {
  const count = totalWeight(relation);
  if (count > maxRows) throw tooMany('The answer has', maxRows);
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
