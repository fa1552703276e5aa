import type * as RDF from '@rdfjs/types';
import type { QueryForm } from '../query/algebra.js';
import { InputError } from '../rdf/input-error.js';
import type { Term } from '../rdf/term.js';
import { tooMany } from './budget.js';
import type { Dictionary } from './dictionary.js';
import { type Relation, UNBOUND } from './relation.js';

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

/** `names` has one entry for each column of the relation. */
export function objectRows(
  { size, columns, weights }: Relation,
  count: number,
  names: readonly string[],
  { object }: Dictionary,
): Row[] {
  // Assigning to `__proto__` sets the prototype, unless the object already has such a property of its own.
  const blank: object | null = names.includes('__proto__') ? Object.fromEntries(names.map((name) => [name, 0])) : null;
  const rows: Row[] = new Array(count);
  let next = 0;
  for (let row = 0; row < size; row++) {
    for (let copies = weights ? weights[row] : 1; copies > 0; copies--) {
      const bindings = (blank ? { ...blank } : {}) as Row;
      for (let at = 0; at < names.length; at++) {
        const id = columns[at][row];
        if (id !== UNBOUND) bindings[names[at]] = object(id);
        else if (blank) delete bindings[names[at]];
      }
      rows[next++] = bindings;
    }
  }
  return rows;
}
