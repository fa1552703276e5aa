import type * as RDF from '@rdfjs/types';
import type { Slot } from '../query/conjunctive.js';
import { type Term, toRdfJs } from '../rdf/term.js';
import { ABSENT, type TermTable } from './term-table.js';

/** Gives the id that a constant or a parameter has in the present run. */
export type Cell = () => number;

/** Undefined for a variable that takes its values from rows. */
export type Cells = (slot: Slot) => Cell | undefined;

/** The ids of a snapshot's terms and, after them, of the other terms that the present run has met. */
export class Dictionary {
  private passing: Term[] = [];
  private readonly passingIds = new Map<Term, number>();
  /** The term of an id, as N-Triples text. */
  readonly text: (id: number) => Term;
  /** The term of an id, as an RDF/JS object. */
  readonly object: (id: number) => RDF.Term;

  constructor(private readonly stored: TermTable) {
    this.text = this.interning((term) => term);
    this.object = this.interning(toRdfJs);
  }

  /** A term that the snapshot lacks gets an id that no view holds, so it selects nothing and can still be output. */
  idOf(term: Term): number {
    const id = this.passingIds.get(term) ?? this.stored.find(term);
    if (id !== ABSENT) return id;
    const next = this.stored.size + this.passing.push(term) - 1;
    this.passingIds.set(term, next);
    return next;
  }

  cell(term: Term): Cell {
    const id = this.stored.find(term);
    return id === ABSENT ? () => this.idOf(term) : () => id;
  }

  /** Forgets the terms that the snapshot lacks. */
  endRun(): void {
    if (this.passing.length === 0) return;
    this.passing = [];
    this.passingIds.clear();
  }

  private interning<Value>(convert: (term: Term) => Value): (id: number) => Value {
    const { size } = this.stored;
    let values: (Value | undefined)[] | undefined;
    return (id: number): Value => {
      if (id >= size) return convert(this.passing[id - size]);
      values ??= new Array(size);
      values[id] ??= convert(this.stored.term(id));
      return values[id];
    };
  }
}
