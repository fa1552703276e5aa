/**
 * An RDF term in canonical N-Triples syntax, so that two terms are the same exactly when their strings are equal:
 * lexical forms as written, language tags in lower case, no `^^xsd:string`, and control characters escaped.
 */
export type Term = string;

export type Triple = readonly [subject: Term, predicate: Term, object: Term];

export function isIri(term: Term): boolean {
  return term[0] === '<';
}

export function isLiteral(term: Term): boolean {
  return term[0] === '"';
}

export function isBlank(term: Term): boolean {
  return term[0] === '_';
}
