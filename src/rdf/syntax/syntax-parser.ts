import type * as RDF from '@rdfjs/types';
import { checkCharacters } from '../escapes.js';
import { InputError, type Place } from '../input-error.js';
import { fromRdfJs, type Term, type Triple } from '../term.js';
import type { ReadWarning } from '../warning.js';

/** Reads one document, which may be cut into pieces anywhere. The methods throw `InputError`. */
export interface SyntaxParser {
  write(text: string): void;
  end(): void;
  /** Of a parser that can only start once it has the whole text: reads a part after `end`, and tells if more is left. */
  readOn?(): Promise<boolean>;
}

export interface ParserSettings {
  readonly baseIri?: string;
  /** Starts every blank node label of the document. It must be a valid label itself. */
  readonly blankPrefix: string;
  /** Of brackets, or of XML's elements. */
  readonly maxDepth: number;
  /** Called while the parser reads. An `InputError` that it throws is given the triple's line. */
  readonly emit: (triple: Triple) => void;
  /** Gives a triple of a named graph its fourth term. Otherwise the graphs of a document are merged. */
  readonly keepsGraphs?: boolean;
  /** Gives an IRI back, or refuses it. */
  readonly checkIri: (value: string) => string;
  readonly warn?: (warning: ReadWarning) => void;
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

function checkedTerm(term: RDF.Term, { checkIri }: ParserSettings): Term {
  if (term.termType === 'NamedNode') checkIri(term.value);
  if (term.termType === 'Literal') checkIri(term.datatype.value);
  return checkCharacters(fromRdfJs(term));
}

export function tripleOf({ subject, predicate, object, graph }: RDF.Quad, settings: ParserSettings): Triple {
  const triple = [
    checkedTerm(subject, settings),
    checkedTerm(predicate, settings),
    checkedTerm(object, settings),
  ] as const;
  return graph.termType === 'DefaultGraph' ? triple : [...triple, checkedTerm(graph, settings)];
}

export function tooDeep(what: 'Brackets' | 'Elements', maxDepth: number): InputError {
  return new InputError('LIMIT_EXCEEDED', `${what} nest more than ${maxDepth} deep (VIEWSMITH_MAX_RDF_DEPTH).`);
}

/** Adds the place to an input error that has none. */
export function placed(error: unknown, place: Place): unknown {
  return error instanceof InputError && !error.place.line ? new InputError(error.code, error.message, place) : error;
}
