import { unescapeText } from '../../rdf/escapes.js';
import { isBlank, isIri, literal, type Term } from '../../rdf/term.js';
import { RDF, XSD } from '../../rdf/vocabulary.js';
import { type Moment, parseMoment, printMoment } from './date-time.js';
import { isExact, type Numeric, parseNumeric, printNumeric } from './numeric.js';

export interface Text {
  readonly type: 'string';
  readonly text: string;
  /** Empty in an xsd:string. */
  readonly language: string;
}

interface Truth {
  readonly type: 'boolean';
  readonly truth: boolean;
}

/** `opaque` is a literal whose datatype is unknown, or whose lexical form does not fit its datatype. */
interface Uninterpreted {
  readonly type: 'iri' | 'blank' | 'opaque';
  readonly term: Term;
}

/** A value that was read from a term keeps that term, and so its spelling. A computed one has none until it is needed. */
export type Value = (Text | Truth | Numeric | Moment | Uninterpreted) & { term?: Term };

const TRUE: Value = { type: 'boolean', truth: true, term: literal('true', { datatype: `${XSD}boolean` }) };
const FALSE: Value = { type: 'boolean', truth: false, term: literal('false', { datatype: `${XSD}boolean` }) };

export function truthValue(truth: boolean | undefined): Value | undefined {
  return truth === undefined ? undefined : truth ? TRUE : FALSE;
}

export function textValue(text: string, language = ''): Text {
  return { type: 'string', text, language };
}

export function isNumeric(value: Value): value is Numeric {
  return value.type === 'integer' || value.type === 'decimal' || value.type === 'double' || value.type === 'float';
}

export function isMoment(value: Value): value is Moment {
  return value.type === 'dateTime' || value.type === 'date';
}

export function isLiteralValue(value: Value): boolean {
  return value.type !== 'iri' && value.type !== 'blank';
}

/** A simple literal, which is also an xsd:string. */
export function isSimple(value: Value): value is Text {
  return value.type === 'string' && value.language === '';
}

type Parser = (lexical: string) => Value | undefined;

function integerWithin(least: bigint | number, most: bigint | number): Parser {
  return (lexical) => {
    const number = parseNumeric('integer', lexical);
    return number && isExact(number) && number.digits >= least && number.digits <= most ? number : undefined;
  };
}

function parseBoolean(lexical: string): Value | undefined {
  const truth = lexical === 'true' || lexical === '1';
  return truth || lexical === 'false' || lexical === '0' ? { type: 'boolean', truth } : undefined;
}

/** By name in the XSD namespace. */
const PARSERS = new Map<string, Parser>([
  ['boolean', parseBoolean],
  ['dateTime', (lexical) => parseMoment('dateTime', lexical)],
  ['date', (lexical) => parseMoment('date', lexical)],
  ['integer', (lexical) => parseNumeric('integer', lexical)],
  ['decimal', (lexical) => parseNumeric('decimal', lexical)],
  ['float', (lexical) => parseNumeric('float', lexical)],
  ['double', (lexical) => parseNumeric('double', lexical)],
  ['nonPositiveInteger', integerWithin(-Infinity, 0)],
  ['negativeInteger', integerWithin(-Infinity, -1)],
  ['nonNegativeInteger', integerWithin(0, Infinity)],
  ['positiveInteger', integerWithin(1, Infinity)],
  ...Object.entries({ Long: 64n, Int: 32n, Short: 16n, Byte: 8n }).flatMap(([name, bits]): [string, Parser][] => [
    [name.toLowerCase(), integerWithin(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n)],
    [`unsigned${name}`, integerWithin(0, 2n ** bits - 1n)],
  ]),
]);

const XSD_MARK = `"^^<${XSD}`;

export function parseXsd(name: string, lexical: string): Value | undefined {
  return PARSERS.get(name)?.(lexical);
}

function xsdNameOf(term: Term, closingQuote: number): string {
  return term.startsWith(XSD_MARK, closingQuote) ? term.slice(closingQuote + XSD_MARK.length, -1) : '';
}

export function parseValue(term: Term): Value {
  if (isIri(term)) return { type: 'iri', term };
  if (isBlank(term)) return { type: 'blank', term };
  const end = term.lastIndexOf('"');
  const lexical = term.slice(1, end);
  if (term[end + 1] !== '^')
    return { type: 'string', text: unescapeText(lexical), language: term.slice(end + 2), term };
  const value = parseXsd(xsdNameOf(term, end), lexical) ?? { type: 'opaque', term };
  value.term = term;
  return value;
}

/** How the value is spelled when it is computed, and else as in its term. For an IRI, the IRI. */
export function canonicalForm(value: Value): string {
  if (value.type === 'string') return value.text;
  if (value.type === 'boolean') return String(value.truth);
  if (isNumeric(value)) return printNumeric(value);
  if (isMoment(value)) return printMoment(value);
  return unescapeText(value.term.slice(1, value.type === 'iri' ? -1 : value.term.lastIndexOf('"')));
}

/** STR. */
export function lexicalForm(value: Value): string | undefined {
  if (value.type === 'blank') return undefined;
  if (value.term === undefined || value.type === 'string' || value.type === 'iri' || value.type === 'opaque')
    return canonicalForm(value);
  return value.term.slice(1, value.term.lastIndexOf('"'));
}

export function termOf(value: Value): Term {
  if (value.term !== undefined) return value.term;
  if (value.type === 'string') return literal(value.text, { language: value.language });
  return `"${canonicalForm(value)}${XSD_MARK}${value.type}>`;
}

export function datatypeOf(value: Value): Term | undefined {
  if (!isLiteralValue(value)) return undefined;
  if (value.type === 'string' && value.language) return `<${RDF}langString>`;
  if (value.type === 'string' || value.term === undefined) return `<${XSD}${value.type}>`;
  return value.term.slice(value.term.lastIndexOf('"') + 3);
}

/** Section 17.2.2. */
export function effectiveBoolean(value: Value | undefined): boolean | undefined {
  if (value === undefined) return undefined;
  if (value.type === 'boolean') return value.truth;
  if (value.type === 'string') return value.text !== '';
  if (isNumeric(value)) return isExact(value) ? value.digits !== 0n : Boolean(value.number);
  if (value.type !== 'opaque') return undefined;
  const name = xsdNameOf(value.term, value.term.lastIndexOf('"'));
  return PARSERS.has(name) && name !== 'dateTime' && name !== 'date' ? false : undefined;
}
