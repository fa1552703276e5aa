import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { type FunctionName, forEachCast } from '../../query/algebra/expression.js';
import { isLanguageTag, literal } from '../../rdf/term.js';
import { RDF } from '../../rdf/vocabulary.js';
import { castTo } from './casts.js';
import { areEqual, compareValues } from './comparison.js';
import { type Field, hasField, type Reading } from './date-time.js';
import { type DurationParts, negateDuration, partsOf } from './duration.js';
import { LIBRARY } from './library.js';
import * as numeric from './numeric.js';
import * as strings from './strings.js';
import { addTimes, divideTimes, multiplyTimes, subtractTimes, zoneDuration } from './time-arithmetic.js';
import {
  canonicalForm,
  datatypeOf,
  isDuration,
  isLiteralValue,
  isMoment,
  isNumeric,
  isSimple,
  isText,
  lexicalForm,
  on,
  type PureFunction,
  parseValue,
  termOf,
  textValue,
  truthValue,
  type Value,
} from './value.js';

function ordering(holds: (order: number) => boolean): PureFunction {
  return (left, right) => {
    const order = compareValues(left, right);
    return order === undefined ? undefined : truthValue(holds(order));
  };
}

function operator(onNumbers: numeric.Arithmetic, onTimes: PureFunction, sign?: PureFunction): PureFunction {
  return (left, right?: Value) => {
    if (right === undefined) return sign?.(left);
    return isNumeric(left) && isNumeric(right) ? onNumbers(left, right) : onTimes(left, right);
  };
}

function positive(value: Value): Value | undefined {
  return isNumeric(value) ? numeric.plus(value) : isDuration(value) ? value : undefined;
}

function negative(value: Value): Value | undefined {
  return isNumeric(value) ? numeric.negate(value) : isDuration(value) ? negateDuration(value) : undefined;
}

/** YEAR and its like read a moment whose type has the field, or a duration. */
function accessor(field: Field, name: Exclude<keyof Reading, 'zone'>, part: keyof DurationParts): PureFunction {
  return (value) => {
    const amount = isMoment(value)
      ? hasField(value.type, field) && value[name]
      : isDuration(value) && partsOf(value)[part];
    if (amount === false) return undefined;
    return typeof amount === 'object' ? numeric.exact('decimal', amount) : numeric.integer(amount);
  };
}

function hash(digest: (bytes: Uint8Array) => Uint8Array): PureFunction {
  return on(isSimple, ({ text }) => strings.digestOf(text, digest));
}

function typedLiteral(lexical: Value, datatype: Value): Value | undefined {
  if (!isSimple(lexical) || datatype.type !== 'iri' || datatype.term === `<${RDF}langString>`) return undefined;
  return parseValue(literal(lexical.text, { datatype: canonicalForm(datatype) }));
}

function taggedLiteral(lexical: Value, tag: Value): Value | undefined {
  if (!isSimple(lexical) || !isSimple(tag) || !isLanguageTag(tag.text)) return undefined;
  return textValue(lexical.text, tag.text.toLowerCase());
}

/** The functions whose result depends on the values of their arguments alone. */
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
  '+': operator(numeric.add, addTimes, positive),
  '-': operator(numeric.subtract, subtractTimes, negative),
  '*': operator(numeric.multiply, multiplyTimes),
  '/': operator(numeric.divide, divideTimes),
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
  year: accessor('Y', 'year', 'years'),
  month: accessor('M', 'month', 'months'),
  day: accessor('D', 'day', 'days'),
  hours: accessor('h', 'hours', 'hours'),
  minutes: accessor('m', 'minutes', 'minutes'),
  seconds: accessor('s', 'seconds', 'seconds'),
  timezone: on(isMoment, zoneDuration),
  tz: on(isMoment, ({ zone }) => textValue(zone)),
  md5: hash(md5),
  sha1: hash(sha1),
  sha256: hash(sha256),
  sha384: hash(sha384),
  sha512: hash(sha512),
  ...forEachCast(castTo),
  ...LIBRARY,
} satisfies Partial<Record<FunctionName, PureFunction>>;
