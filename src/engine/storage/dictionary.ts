import type * as RDF from '@rdfjs/types';
import type { Slot } from '../../query/conjunctive.js';
import { type Term, toRdfJs } from '../../rdf/term.js';
import { parseValue, type Value } from '../expressions/value.js';
import { termDecoder } from './term-objects.js';
import { ABSENT, TermTable } from './term-table.js';

/** Gives the id that a constant or a parameter has in the present run. */
export type Cell = () => number;

/** Undefined for a variable that takes its values from rows. */
export type Cells = (slot: Slot) => Cell | undefined;

/** The first terms of a run are its parameters, which every row may read. Later ones are computed, and may be millions. */
const MAX_PASSING_KEPT = 1024;

/** Numbers a snapshot's terms, then those that changes have brought, then the others that the present run has met. */
export class Dictionary {
  /** Apart from the snapshot's terms, which would have to be copied to grow. */
  readonly added = new TermTable();
  private passing: Term[] = [];
  /** What the run's own terms have been converted to, for each kind of conversion. */
  private readonly passingForms: unknown[][] = [];
  private readonly passingIds = new Map<Term, number>();
  /** The term of an id, as N-Triples text. */
  readonly text: (id: number) => Term;
  /** The term of an id, as an RDF/JS object. */
  readonly object: (id: number) => RDF.Term;
  /** The term of an id, as expressions read it. */
  readonly value: (id: number) => Value;

  /** Past `keptCharacters` of decoded terms, those are forgotten and decoded again as needed. */
  constructor(
    readonly stored: TermTable,
    private readonly keptCharacters = Number.POSITIVE_INFINITY,
  ) {
    this.text = this.interning(
      (table, id) => table.term(id),
      (term) => term,
    );
    this.value = this.interning((table, id) => parseValue(table.term(id)), parseValue);
    const decode = termDecoder();
    this.object = this.interning((table, id) => decode(table.utf8(id)), toRdfJs);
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
    for (const forms of this.passingForms) forms.length = 0;
  }

  private find(term: Term): number {
    const id = this.stored.find(term);
    if (id !== ABSENT || this.added.size === 0) return id;
    const added = this.added.find(term);
    return added === ABSENT ? ABSENT : this.stored.size + added;
  }

  /** Converts each of the views' terms once. What it makes of the run's own terms goes with the run. */
  private interning<Form>(
    convert: (table: TermTable, id: number) => Form,
    convertPassing: (term: Term) => Form,
  ): (id: number) => Form {
    const { stored, added } = this;
    let storedValues: (Form | undefined)[] = [];
    const addedValues: (Form | undefined)[] = [];
    const passingValues: (Form | undefined)[] = [];
    this.passingForms.push(passingValues);
    let characters = 0;
    const others = (id: number): Form => {
      if (id < stored.size) {
        characters += stored.bytesOf(id);
        if (storedValues.length === 0 || characters > this.keptCharacters) {
          storedValues = new Array(stored.size);
          characters = 0;
        }
        storedValues[id] = convert(stored, id);
        return storedValues[id];
      }
      const at = id - stored.size;
      if (at >= added.size) {
        const own = at - added.size;
        if (own >= MAX_PASSING_KEPT) return convertPassing(this.passing[own]);
        passingValues[own] ??= convertPassing(this.passing[own]);
        return passingValues[own];
      }
      while (addedValues.length <= at) addedValues.push(undefined);
      addedValues[at] ??= convert(added, at);
      return addedValues[at];
    };
    // Short enough to be inlined into the loops over rows.
    return (id) => (id < storedValues.length ? storedValues[id] : undefined) ?? others(id);
  }
}
