import type * as RDF from '@rdfjs/types';
import { checkCharacters } from '../escapes.js';
import { InputError, type Place } from '../input-error.js';
import { checkIri, fromRdfJs, type Term, type Triple } from '../term.js';

/** For Turtle's brackets and XML's elements, which their parsers keep on a stack. */
export const MAX_DEPTH = 1000;

/** Reads one document, which may be cut into pieces anywhere. Both methods throw `InputError`. */
export interface SyntaxParser {
  write(text: string): void;
  end(): void;
}

export interface ParserSettings {
  readonly baseIri?: string;
  /** Starts every blank node label of the document. It must be a valid label itself. */
  readonly blankPrefix: string;
  /** Called during `write` and `end`. An `InputError` that it throws is given the triple's line. */
  readonly emit: (triple: Triple) => void;
}

/** Labels of a document's blank nodes. No written label starts with "-" or ".", so the three forms cannot meet. */
export function blankLabels(prefix: string): (written?: string) => string {
  let anonymous = 0;
  return (written?: string): string => {
    if (!written) return `${prefix}-${++anonymous}`;
    // RDF/XML allows a final dot, and N-Triples does not.
    return written.endsWith('.') ? `${prefix}.${written}_` : prefix + written;
  };
}

function checkedTerm(term: RDF.Term): Term {
  if (term.termType === 'NamedNode') checkIri(term.value);
  if (term.termType === 'Literal') checkIri(term.datatype.value);
  return checkCharacters(fromRdfJs(term));
}

export function tripleOf({ subject, predicate, object }: RDF.Quad): Triple {
  return [checkedTerm(subject), checkedTerm(predicate), checkedTerm(object)];
}

/** Adds the place to an input error that has none. */
export function placed(error: unknown, place: Place): unknown {
  return error instanceof InputError && !error.place.line ? new InputError(error.code, error.message, place) : error;
}
