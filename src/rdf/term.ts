import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import { checkCharacters, escapeIri, escapeString, excerpt, unescapeText } from './escapes.js';
import { InputError } from './input-error.js';
import { XSD_STRING } from './vocabulary.js';

/**
 * An RDF term in canonical N-Triples syntax, so that two terms are the same exactly when their strings are equal:
 * lexical forms as written, language tags in lower case, no `^^xsd:string`, and control characters escaped.
 */
export type Term = string;

/** One of a named graph has that graph's name as a fourth term. */
export type Triple = readonly [subject: Term, predicate: Term, object: Term, ...graph: Term[]];

export function isIri(term: Term): boolean {
  return term[0] === '<';
}

export function isLiteral(term: Term): boolean {
  return term[0] === '"';
}

export function isBlank(term: Term): boolean {
  return term[0] === '_';
}

export function isLanguageTag(text: string): boolean {
  return /^[a-z]+(?:-[a-z0-9]+)*$/i.test(text);
}

/** A character that no IRI may hold is escaped, so that the result is one term whatever the value. */
export function iri(value: string): Term {
  return `<${escapeIri(value)}>`;
}

/** `datatype` is a bare IRI, and counts only where there is no language. */
export function literal(value: string, { language, datatype }: { language?: string; datatype?: string } = {}): Term {
  const quoted = `"${escapeString(value)}"`;
  if (!language) return !datatype || datatype === XSD_STRING ? quoted : `${quoted}^^${iri(datatype)}`;
  if (!isLanguageTag(language)) throw new InputError('SYNTAX', `${excerpt(language)} is not a language tag.`);
  return `${quoted}@${language.toLowerCase()}`;
}

export function fromRdfJs(term: RDF.Term): Term {
  switch (term.termType) {
    case 'NamedNode':
      return iri(term.value);
    case 'BlankNode':
      return `_:${term.value}`;
    case 'Literal':
      if (term.direction)
        throw new InputError('UNSUPPORTED', 'A base direction on a literal (RDF 1.2) is not supported.');
      return literal(term.value, { language: term.language, datatype: term.datatype?.value });
    case 'Quad':
      throw new InputError('UNSUPPORTED', 'A triple used as a term (RDF-star) is not supported.');
    default:
      throw new InputError('INVALID_VALUE', 'Expected an RDF/JS named node, blank node or literal.');
  }
}

const factory = new DataFactory();

export function toRdfJs(term: Term): RDF.NamedNode | RDF.BlankNode | RDF.Literal {
  if (isIri(term)) return factory.namedNode(unescapeText(term.slice(1, -1)));
  if (isBlank(term)) return factory.blankNode(term.slice(2));
  const end = term.lastIndexOf('"');
  const value = unescapeText(term.slice(1, end));
  if (end === term.length - 1) return factory.literal(value);
  if (term[end + 1] === '@') return factory.literal(value, term.slice(end + 2));
  return factory.literal(value, factory.namedNode(unescapeText(term.slice(end + 4, -1))));
}

/** For a class of a regular expression with the flag `u`. */
export const NAME_START =
  'A-Za-z0-9_\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const BLANK_NODE = new RegExp(`^_:[${NAME_START}][\\u0300-\\u036F${NAME_START}\\u00B7\\u203F\\u2040.-]*(?<!\\.)$`, 'u');
const LITERAL = /^"(.*)"(?:@([^"]+)|\^\^<([^"]*)>)?$/s;

export function hasScheme(value: string): boolean {
  return /^[A-Za-z][A-Za-z0-9+.-]*:/.test(value);
}

/** Gives back an absolute IRI with no forbidden character, and refuses any other. */
export function checkIri(value: string): string {
  if (escapeIri(value) !== value) {
    throw new InputError(
      'SYNTAX',
      `The IRI ${excerpt(value)} holds a space, a control character or one of <>"{}|^\`\\.`,
    );
  }
  if (!hasScheme(value))
    throw new InputError('SYNTAX', `The IRI ${excerpt(value)} is relative, and there is no base IRI.`);
  return value;
}

/** Any N-Triples spelling of one term. */
export function parseTerm(text: string): Term {
  return parseTermWith(text, checkIri);
}

/** `check` gives an IRI back, or refuses it. */
export function parseTermWith(text: string, check: (value: string) => string): Term {
  const spelling = checkCharacters(text.trim());
  if (BLANK_NODE.test(spelling)) return spelling;
  if (isIri(spelling) && spelling.endsWith('>')) return iri(check(unescapeText(spelling.slice(1, -1))));
  const [, value, language, datatype] = LITERAL.exec(spelling) ?? [];
  if (value === undefined || /["\r\n]|\\$/.test(value.replace(/\\./g, ''))) {
    const forms = '<iri>, "text", "text"@en, "1"^^<datatype> or _:label';
    throw new InputError('SYNTAX', `${excerpt(text)} is not a term in N-Triples syntax. Write ${forms}.`);
  }
  return literal(unescapeText(value), {
    language,
    datatype: datatype === undefined ? undefined : check(unescapeText(datatype)),
  });
}
