import { unescapeText } from '../../rdf/escapes.js';
import { isBlank, isIri, literal, type Term } from '../../rdf/term.js';
import { RDF, XSD } from '../../rdf/vocabulary.js';
import { MOMENT_TYPES, type Moment, parseMoment, printMoment } from './date-time.js';
import { DURATION_TYPES, type Duration, parseDuration, printDuration } from './duration.js';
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
export type Value = (Text | Truth | Numeric | Moment | Duration | Uninterpreted) & { term?: Term };

/** Undefined is an error. An error in an argument never gets here: it is the call's result. */
export type PureFunction = (...args: Value[]) => Value | undefined;

/** A function of one argument, for which any other kind of value is an error. */
export function on<Kind extends Value>(
  accepts: (value: Value) => value is Kind,
  apply: (value: Kind) => Value | undefined,
): PureFunction {
  return (value) => (accepts(value) ? apply(value) : undefined);
}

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
  return value.type === 'dateTime' || 'epochMinutes' in value;
}

export function isDuration(value: Value): value is Duration {
  return value.type === 'dayTimeDuration' || value.type === 'duration' || value.type === 'yearMonthDuration';
}

export function isText(value: Value): value is Text {
  return value.type === 'string';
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

/** An xsd:dateTimeStamp is an xsd:dateTime that has a zone. */
function parseStamp(lexical: string): Value | undefined {
  const moment = parseMoment('dateTime', lexical);
  return moment?.zone ? moment : undefined;
}

/** By name in the XSD namespace. */
const BOOLEAN_AND_NUMBER_PARSERS = new Map<string, Parser>([
  ['boolean', parseBoolean],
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

const PARSERS = new Map<string, Parser>([
  ...BOOLEAN_AND_NUMBER_PARSERS,
  ...MOMENT_TYPES.map((type): [string, Parser] => [type, (lexical) => parseMoment(type, lexical)]),
  ...DURATION_TYPES.map((type): [string, Parser] => [type, (lexical) => parseDuration(type, lexical)]),
  ['dateTimeStamp', parseStamp],
]);

const XSD_MARK = `"^^<${XSD}`;

export function parseXsd(name: string, lexical: string): Value | undefined {
  return PARSERS.get(name)?.(lexical);
}

/** The name of a literal's datatype in the XSD namespace, or the empty string. */
export function xsdNameOf(term: Term, closingQuote: number = term.lastIndexOf('"')): string {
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
  if (isDuration(value)) return printDuration(value);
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
  return value.type === 'opaque' && BOOLEAN_AND_NUMBER_PARSERS.has(xsdNameOf(value.term)) ? false : undefined;
}
