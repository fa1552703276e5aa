import { InputError } from '../../rdf/input-error.js';
import { READ_CEILINGS } from '../../rdf/read-limits.js';
import type { Term } from '../../rdf/term.js';
import type { Query, QueryForm } from '../algebra/algebra.js';
import type { Slot } from '../conjunctive.js';
import { readSyntax, translateQuery } from '../parse.js';
import { fingerprintsOf } from './fingerprint.js';
import { type DescribedQuery, describeNearest, featuresOf } from './nearest.js';
import { outlineOf } from './outline.js';
import { type PrintedOutline, pairUp } from './pairing.js';

/** For a parameter that is only selected, and so changes no other column. */
const ANY_VALUE = '""';

export interface KnownQuery {
  readonly name: string;
  readonly sparql: string;
  readonly baseIri?: string;
  readonly parameters: readonly string[];
}

/** A column of the workload query's answer, or the value of every row. Names are without question marks. */
export type Column = { readonly name: string } & ({ readonly from: string } | { readonly value: Term | null });

/** How a workload query answers an asked one. */
export interface Recognition {
  readonly name: string;
  readonly form: QueryForm;
  readonly parameters: Readonly<Record<string, Term>>;
  /** Those of a SELECT, in the asked order. */
  readonly columns: readonly Column[];
}

interface Entry extends DescribedQuery {
  readonly outline: PrintedOutline;
}

function read({ sparql, baseIri, parameters }: Omit<KnownQuery, 'name'>): { query: Query; outline: PrintedOutline } {
  const syntax = readSyntax(sparql, READ_CEILINGS);
  const query = translateQuery(syntax, baseIri, parameters);
  const outline = outlineOf(syntax, query, baseIri);
  return { query, outline: { ...outline, printOf: fingerprintsOf(outline) } };
}

function recognition(known: Entry, query: Query, asked: PrintedOutline, pairs: ReadonlyMap<Slot, Slot>): Recognition {
  const origins = new Map(Array.from(pairs, ([own, other]) => [other, own]));
  const columns = (query.form === 'SELECT' ? query.variables : []).map((variable): Column => {
    const [name, from] = [variable.slice(1), origins.get(variable)?.slice(1)];
    return from === undefined ? { name, value: asked.fixedColumns.get(variable) ?? null } : { name, from };
  });
  const values = Array.from(known.outline.parameters, (name) => [name.slice(1), pairs.get(name) ?? ANY_VALUE]);
  return { name: known.name, form: query.form, parameters: Object.fromEntries(values), columns };
}

/** Finds the workload query that becomes an asked one by renaming, reordering, and giving values to its parameters. */
export class Recognizer {
  private readonly entries: Entry[];
  private readonly byPrint = new Map<number, Entry[]>();

  constructor(workload: readonly KnownQuery[]) {
    this.entries = workload.map((known) => {
      const { outline } = read(known);
      return { name: known.name, outline, features: featuresOf(outline) };
    });
    // Where two fit, the one with more constants of its own has the smaller views.
    for (const entry of this.entries.toSorted((a, b) => a.outline.parameters.size - b.outline.parameters.size)) {
      const print = entry.outline.printOf(entry.outline.root);
      this.byPrint.set(print, [...(this.byPrint.get(print) ?? []), entry]);
    }
  }

  /** Throws `InputError` for a text that no workload could hold. */
  recognize(sparql: string): Recognition | { readonly refusal: string } {
    const { query, outline } = read({ sparql, parameters: [] });
    let cause = 'The query is not in the workload.';
    for (const entry of this.byPrint.get(outline.printOf(outline.root)) ?? []) {
      try {
        const pairs = pairUp(entry.outline, outline);
        if (pairs) return recognition(entry, query, outline, pairs);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        cause = error.message;
      }
    }
    return { refusal: `${cause} ${describeNearest(outline, this.entries)}` };
  }
}
