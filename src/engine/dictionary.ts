import type * as RDF from '@rdfjs/types';
import { type Term, toRdfJs } from '../rdf/term.js';
import { ABSENT, TermTable } from './term-table.js';

/** The ids of a snapshot's terms and, after them, of constants that only the rewritings hold. */
export class Dictionary {
  private readonly constants = new TermTable();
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
    const id = this.stored.find(term);
    return id === ABSENT ? this.stored.size + this.constants.add(term) : id;
  }

  private decode(id: number): Term {
    return id < this.stored.size ? this.stored.term(id) : this.constants.term(id - this.stored.size);
  }

  private interning<Value>(convert: (term: Term) => Value): (id: number) => Value {
    let values: (Value | undefined)[] | undefined;
    return (id: number): Value => {
      values ??= new Array(this.stored.size);
      values[id] ??= convert(this.decode(id));
      return values[id];
    };
  }
}
