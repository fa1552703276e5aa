import type * as RDF from '@rdfjs/types';
import type { Slot } from '../query/conjunctive.js';
import { type Term, toRdfJs } from '../rdf/term.js';
import { remembered } from './table.js';
import { ABSENT, TermTable } from './term-table.js';

/** Gives the id that a constant or a parameter has in the present run. */
export type Cell = () => number;

/** Undefined for a variable that takes its values from rows. */
export type Cells = (slot: Slot) => Cell | undefined;

/** Numbers a snapshot's terms, then those that changes have brought, then the others that the present run has met. */
export class Dictionary {
  /** Apart from the snapshot's terms, which would have to be copied to grow. */
  readonly added = new TermTable();
  private passing: Term[] = [];
  private readonly passingIds = new Map<Term, number>();
  /** The term of an id, as N-Triples text. */
  readonly text: (id: number) => Term;
  /** The term of an id, as an RDF/JS object. */
  readonly object: (id: number) => RDF.Term;

  constructor(readonly stored: TermTable) {
    this.text = this.interning((term) => term);
    this.object = this.interning(toRdfJs);
  }

  /** Without the terms of the present run. */
  get size(): number {
    return this.stored.size + this.added.size;
  }

  /** A term that the views lack gets an id that no view holds, so it selects nothing and can still be output. */
  idOf(term: Term): number {
    const id = this.passingIds.get(term) ?? this.find(term);
    if (id !== ABSENT) return id;
    const next = this.size + this.passing.push(term) - 1;
    this.passingIds.set(term, next);
    return next;
  }

  cell(term: Term): Cell {
    const id = this.find(term);
    return id === ABSENT ? () => this.idOf(term) : () => id;
  }

  utf8(id: number): Uint8Array {
    return id < this.stored.size ? this.stored.utf8(id) : this.added.utf8(id - this.stored.size);
  }

  /** Ends the run, but keeps the terms that it has met, under the ids that they have. */
  keepRun(): void {
    for (const term of this.passing) this.added.add(term);
    this.endRun();
  }

  /** Forgets the terms that only the run has met. */
  endRun(): void {
    if (this.passing.length === 0) return;
    this.passing = [];
    this.passingIds.clear();
  }

  private find(term: Term): number {
    const id = this.stored.find(term);
    if (id !== ABSENT || this.added.size === 0) return id;
    const added = this.added.find(term);
    return added === ABSENT ? ABSENT : this.stored.size + added;
  }

  private interning<Value>(convert: (term: Term) => Value): (id: number) => Value {
    const { size } = this.stored;
    let values: (Value | undefined)[] | undefined;
    const addedValues = new Map<number, Value>();
    return (id: number): Value => {
      if (id >= this.size) return convert(this.passing[id - this.size]);
      if (id >= size) return remembered(addedValues, id, () => convert(this.added.term(id - size)));
      values ??= new Array(size);
      values[id] ??= convert(this.stored.term(id));
      return values[id];
    };
  }
}
