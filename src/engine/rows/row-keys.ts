import type { Term } from '../../rdf/term.js';
import { remembered } from '../remembered.js';

const LONGEST_SPELLED_TERM = 256;

/**
 * Gives equal rows equal keys. A long term is in them as a number: one literal may stand in thousands of rows, and V8
 * hashes a very long string by its length alone.
 */
export function rowKeys(): (row: readonly (Term | null)[]) => string {
  const numbers = new Map<Term, number>();
  const shortened = (term: Term | null): Term | number | null =>
    term && term.length > LONGEST_SPELLED_TERM ? remembered(numbers, term, () => numbers.size) : term;
  // No term holds a line break, or is a bare number.
  return (row) => row.map(shortened).join('\n');
}
