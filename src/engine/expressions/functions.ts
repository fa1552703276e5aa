import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { FunctionName } from '../../query/algebra/expression.js';
import { isLanguageTag, literal } from '../../rdf/term.js';
import { RDF, XSD } from '../../rdf/vocabulary.js';
import { cast } from './casts.js';
import { areEqual, compareValues } from './comparison.js';
import { type Moment, zoneDuration } from './date-time.js';
import * as numeric from './numeric.js';
import * as strings from './strings.js';
import {
  canonicalForm,
  datatypeOf,
  isLiteralValue,
  isMoment,
  isNumeric,
  isSimple,
  lexicalForm,
  parseValue,
  type Text,
  termOf,
  textValue,
  truthValue,
  type Value,
} from './value.js';

/** Undefined is an error. An error in an argument never gets here: it is the call's result. */
export type PureFunction = (...args: Value[]) => Value | undefined;

function on<Kind extends Value>(
  accepts: (value: Value) => value is Kind,
  apply: (value: Kind) => Value | undefined,
): PureFunction {
  return (value) => (accepts(value) ? apply(value) : undefined);
}

function isText(value: Value): value is Text {
  return value.type === 'string';
}

function isDateTime(value: Value): value is Moment {
  return value.type === 'dateTime';
}

function ordering(holds: (order: number) => boolean): PureFunction {
  return (left, right) => {
    const order = compareValues(left, right);
    return order === undefined ? undefined : truthValue(holds(order));
  };
}

function operator(binary: numeric.Arithmetic, sign?: (number: numeric.Numeric) => Value): PureFunction {
  return (left, right?: Value) => {
    if (!isNumeric(left)) return undefined;
    if (right === undefined) return sign?.(left);
    return isNumeric(right) ? binary(left, right) : undefined;
  };
}

function hash(digest: (bytes: Uint8Array) => Uint8Array): PureFunction {
  return on(isSimple, ({ text }) => textValue(bytesToHex(digest(utf8ToBytes(text)))));
}

function typedLiteral(lexical: Value, datatype: Value): Value | undefined {
  if (!isSimple(lexical) || datatype.type !== 'iri' || datatype.term === `<${RDF}langString>`) return undefined;
  return parseValue(literal(lexical.text, { datatype: canonicalForm(datatype) }));
}

function taggedLiteral(lexical: Value, tag: Value): Value | undefined {
  if (!isSimple(lexical) || !isSimple(tag) || !isLanguageTag(tag.text)) return undefined;
  return textValue(lexical.text, tag.text.toLowerCase());
}

/** The functions of Section 17 whose result depends on the values of their arguments alone. */
export const PURE_FUNCTIONS = {
  '=': (left, right) => truthValue(areEqual(left, right)),
  '!=': (left, right) => {
    const equal = areEqual(left, right);
    return equal === undefined ? undefined : truthValue(!equal);
  },
  '<': ordering((order) => order < 0),
  '>': ordering((order) => order > 0),
  '<=': ordering((order) => order <= 0),
  '>=': ordering((order) => order >= 0),
  '+': operator(numeric.add, numeric.plus),
  '-': operator(numeric.subtract, numeric.negate),
  '*': operator(numeric.multiply),
  '/': operator(numeric.divide),
  sameterm: (left, right) => truthValue(termOf(left) === termOf(right)),
  isiri: (value) => truthValue(value.type === 'iri'),
  isuri: (value) => truthValue(value.type === 'iri'),
  isblank: (value) => truthValue(value.type === 'blank'),
  isliteral: (value) => truthValue(isLiteralValue(value)),
  isnumeric: (value) => truthValue(isNumeric(value)),
  str: (value) => {
    const text = lexicalForm(value);
    return text === undefined ? undefined : textValue(text);
  },
  lang: (value) => (isLiteralValue(value) ? textValue(isText(value) ? value.language : '') : undefined),
  datatype: (value) => {
    const term = datatypeOf(value);
    return term === undefined ? undefined : { type: 'iri', term };
  },
  strdt: typedLiteral,
  strlang: taggedLiteral,
  strlen: on(isText, ({ text }) => numeric.integer(strings.codePointLength(text))),
  substr: strings.substring,
  ucase: on(isText, ({ text, language }) => textValue(text.toUpperCase(), language)),
  lcase: on(isText, ({ text, language }) => textValue(text.toLowerCase(), language)),
  strstarts: strings.onCompatible(({ text }, part) => truthValue(text.startsWith(part))),
  strends: strings.onCompatible(({ text }, part) => truthValue(text.endsWith(part))),
  contains: strings.onCompatible(({ text }, part) => truthValue(text.includes(part))),
  strbefore: strings.onCompatible(strings.before),
  strafter: strings.onCompatible(strings.after),
  encode_for_uri: on(isText, strings.encodeForUri),
  concat: (...parts) => strings.concat(parts),
  langmatches: strings.languageMatches,
  abs: on(isNumeric, numeric.abs),
  round: on(isNumeric, numeric.round),
  ceil: on(isNumeric, numeric.ceil),
  floor: on(isNumeric, numeric.floor),
  year: on(isMoment, ({ year }) => numeric.integer(year)),
  month: on(isMoment, ({ month }) => numeric.integer(month)),
  day: on(isMoment, ({ day }) => numeric.integer(day)),
  hours: on(isDateTime, ({ hours }) => numeric.integer(hours)),
  minutes: on(isDateTime, ({ minutes }) => numeric.integer(minutes)),
  seconds: on(isDateTime, ({ seconds }) => numeric.exact('decimal', seconds)),
  timezone: on(isMoment, ({ zone }) =>
    zone ? parseValue(literal(zoneDuration(zone), { datatype: `${XSD}dayTimeDuration` })) : undefined,
  ),
  tz: on(isMoment, ({ zone }) => textValue(zone)),
  md5: hash(md5),
  sha1: hash(sha1),
  sha256: hash(sha256),
  sha384: hash(sha384),
  sha512: hash(sha512),
  [`${XSD}boolean` as const]: (value: Value) => cast(value, 'boolean'),
  [`${XSD}integer` as const]: (value: Value) => cast(value, 'integer'),
  [`${XSD}decimal` as const]: (value: Value) => cast(value, 'decimal'),
  [`${XSD}float` as const]: (value: Value) => cast(value, 'float'),
  [`${XSD}double` as const]: (value: Value) => cast(value, 'double'),
  [`${XSD}string` as const]: (value: Value) => cast(value, 'string'),
  [`${XSD}dateTime` as const]: (value: Value) => cast(value, 'dateTime'),
  [`${XSD}date` as const]: (value: Value) => cast(value, 'date'),
} satisfies Partial<Record<FunctionName, PureFunction>>;
