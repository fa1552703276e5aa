import type * as RDF from '@rdfjs/types';
import { InputError } from '../rdf/input-error.js';
import { checkIri, hasScheme, iri as iriTerm, literal as literalTerm, toRdfJs } from '../rdf/term.js';

/** An absolute IRI, as the value of a parameter. */
export function iri(value: string | URL): RDF.NamedNode {
  return toRdfJs(iriTerm(checkIri(String(value)))) as RDF.NamedNode;
}

/** A text, as the value of a parameter: plain, with a language tag such as `en`, or with the IRI of a datatype. */
export function literal(value: string, languageOrDatatype?: string | RDF.NamedNode): RDF.Literal {
  // A caller in plain JavaScript may pass anything.
  if (typeof value !== 'string') throw new InputError('INVALID_VALUE', "A literal's value must be a string.");
  const kind = typeof languageOrDatatype === 'object' ? languageOrDatatype.value : (languageOrDatatype ?? '');
  return toRdfJs(
    literalTerm(value, hasScheme(kind) ? { datatype: checkIri(kind) } : { language: kind }),
  ) as RDF.Literal;
}
