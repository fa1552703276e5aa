import { remembered } from '../engine/remembered.js';
import type { Answer } from '../engine/results/answer.js';
import type { AnswerRow, Writable } from '../engine/results/formats.js';
import { UNBOUND } from '../engine/rows/relation.js';
import { TermTable } from '../engine/storage/term-table.js';
import type { Term } from '../rdf/term.js';

/** An answer in three arrays, which pass to another thread without being copied. Each term is in them once. */
export interface PackedAnswer extends Pick<Answer, 'form' | 'variables'> {
  readonly length: number;
  /** Row after row, the numbers of the terms. */
  readonly cells: Int32Array;
  readonly offsets: Int32Array;
  readonly text: Uint8Array;
}

export function pack({ form, variables, rows }: Answer): PackedAnswer {
  const [terms, known] = [new TermTable(), new Map<Term, number>()];
  const cells = new Int32Array(rows.length * variables.length);
  let at = 0;
  for (const row of rows) {
    for (const term of row) cells[at++] = term === null ? UNBOUND : remembered(known, term, () => terms.add(term));
  }
  return { form, variables, length: rows.length, cells, offsets: terms.offsets, text: terms.text };
}

export function unpack({ form, variables, length, cells, offsets, text }: PackedAnswer): Writable {
  const terms = new TermTable(offsets, text);
  function* rows(): Generator<AnswerRow> {
    for (let row = 0; row < length; row++) {
      yield variables.map((_, column) => {
        const cell = cells[row * variables.length + column];
        return cell === UNBOUND ? null : terms.term(cell);
      });
    }
  }
  return { form, variables, rows: { length, [Symbol.iterator]: rows } };
}
