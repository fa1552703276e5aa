import { sha1 } from '@noble/hashes/legacy.js';
import { AFN, FN, inNamespace, MATH } from '../../query/algebra/expression.js';
import { compareText } from './comparison.js';
import { momentAs } from './date-time.js';
import { partsOf } from './duration.js';
import { splitIri } from './identifiers.js';
import * as numeric from './numeric.js';
import * as strings from './strings.js';
import { dateWithTime, inZone } from './time-arithmetic.js';
import {
  effectiveBoolean,
  isDuration,
  isMoment,
  isNumeric,
  isSimple,
  isText,
  lexicalForm,
  on,
  type PureFunction,
  textValue,
  truthValue,
  type Value,
} from './value.js';

function onNumbers(apply: (...numbers: numeric.Numeric[]) => Value | undefined): PureFunction {
  return (...values) => (values.every(isNumeric) ? apply(...values) : undefined);
}

function onDoubles(apply: (...numbers: number[]) => number): PureFunction {
  return onNumbers((...numbers) => numeric.floating('double', apply(...numbers.map(numeric.toNumber))));
}

/** The arguments are strings, whose languages are dropped. */
function onTexts(apply: (...texts: string[]) => Value | undefined): PureFunction {
  return (...values) => (values.every(isText) ? apply(...values.map(({ text }) => text)) : undefined);
}

/** The arguments are read as by STR. */
function onLexicalForms(apply: (texts: string[]) => Value): PureFunction {
  return (...values) => {
    const texts = values.map(lexicalForm);
    return texts.every((text) => text !== undefined) ? apply(texts) : undefined;
  };
}

function rounding(ties: 'up' | 'even'): PureFunction {
  return onNumbers((number, places = numeric.integer(0)) =>
    places.type === 'integer' ? numeric.roundTo(number, Number(places.digits), ties) : undefined,
  );
}

/** The first of two equal numbers, and NaN if either is. */
function extreme(direction: 1 | -1): PureFunction {
  return onNumbers((left, right) =>
    direction * numeric.compareNumerics(left, right) < 0 || Number.isNaN(numeric.toNumber(right)) ? right : left,
  );
}

function durationPart(name: 'years' | 'months' | 'days' | 'hours' | 'minutes'): PureFunction {
  return on(isDuration, (duration) => numeric.integer(partsOf(duration)[name]));
}

/** SPARQL has no empty sequence with which to ask for no zone, so the empty string does, as in Jena. */
function adjusting(type: 'dateTime' | 'date' | 'time'): PureFunction {
  return (moment, offset?: Value) => {
    if (!isMoment(moment) || moment.type !== type) return undefined;
    if (offset === undefined || isDuration(offset)) return inZone(moment, offset);
    return isSimple(offset) && offset.text === '' ? momentAs(type, { ...moment, zone: '' }) : undefined;
  };
}

function iriPart(part: 0 | 1): PureFunction {
  return (value) => (value.type === 'iri' ? textValue(splitIri(value.term.slice(1, -1))[part]) : undefined);
}

/** IEEE 754 has every power of 1 be 1, and the infinite powers of -1 too. JavaScript makes some of them NaN. */
function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  // `10 ** 308` misses the nearest double, which reading the number does not.
  return base === 10 && Number.isSafeInteger(exponent) ? Number(`1e${exponent}`) : base ** exponent;
}

/** The functions of XPath and of Jena that SPARQL has under no name of its own. */
export const LIBRARY = {
  ...inNamespace(FN, {
    boolean: (value: Value) => truthValue(effectiveBoolean(value)),
    concat: onLexicalForms((texts) => strings.joined(texts, '')),
    compare: onTexts((left, right) => numeric.integer(Math.sign(compareText(left, right)))),
    translate: onTexts(strings.translate),
    'normalize-space': onTexts((text) => textValue(strings.collapseSpace(text))),
    'normalize-unicode': onTexts(strings.normalizeUnicode),
    round: rounding('up'),
    'round-half-to-even': rounding('even'),
    'numeric-mod': onNumbers(numeric.remainder),
    'numeric-integer-divide': onNumbers(numeric.wholeQuotient),
    dateTime: dateWithTime,
    'adjust-dateTime-to-timezone': adjusting('dateTime'),
    'adjust-date-to-timezone': adjusting('date'),
    'adjust-time-to-timezone': adjusting('time'),
    'years-from-duration': durationPart('years'),
    'months-from-duration': durationPart('months'),
    'days-from-duration': durationPart('days'),
    'hours-from-duration': durationPart('hours'),
    'minutes-from-duration': durationPart('minutes'),
    'seconds-from-duration': on(isDuration, (duration) => numeric.exact('decimal', partsOf(duration).seconds)),
  }),
  ...inNamespace(MATH, {
    pi: onDoubles(() => Math.PI),
    exp: onDoubles(Math.exp),
    exp10: onDoubles((exponent) => power(10, exponent)),
    log: onDoubles(Math.log),
    log10: onDoubles(Math.log10),
    pow: onDoubles(power),
    sqrt: onDoubles(Math.sqrt),
    sin: onDoubles(Math.sin),
    cos: onDoubles(Math.cos),
    tan: onDoubles(Math.tan),
    asin: onDoubles(Math.asin),
    acos: onDoubles(Math.acos),
    atan: onDoubles(Math.atan),
    atan2: onDoubles(Math.atan2),
  }),
  ...inNamespace(AFN, {
    namespace: iriPart(0),
    localname: iriPart(1),
    substr: strings.substringFromZero,
    strjoin: onLexicalForms(([separator, ...texts]) => strings.joined(texts, separator)),
    sha1sum: onLexicalForms(([text]) => strings.digestOf(text, sha1)),
    min: extreme(-1),
    max: extreme(1),
    e: onDoubles(() => Math.E),
  }),
};
