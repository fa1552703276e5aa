import { parseMoment, printMoment } from './date-time.js';
import { decimalFromNumber, truncateDecimal } from './decimal.js';
import { exact, floating, integer, isExact, type Numeric, shortest, toNumber } from './numeric.js';
import {
  canonicalForm,
  effectiveBoolean,
  isMoment,
  isNumeric,
  isSimple,
  parseXsd,
  textValue,
  truthValue,
  type Value,
} from './value.js';

type Target = Numeric['type'] | 'boolean' | 'string' | 'dateTime' | 'date';

const PADDED = /^[ \t\r\n]*([^ \t\r\n]+)[ \t\r\n]*$/;

function convert(number: Numeric, target: Numeric['type']): Numeric | undefined {
  if (target === 'float' || target === 'double') return floating(target, toNumber(number));
  if (isExact(number)) return exact(target, target === 'integer' ? truncateDecimal(number) : number);
  if (!Number.isFinite(number.number)) return undefined;
  return target === 'integer' ? integer(Math.trunc(number.number)) : exact(target, decimalFromNumber(shortest(number)));
}

/** Section 17.5, and xsd:date as XPath casts it. */
export function cast(value: Value, target: Target): Value | undefined {
  if (target === 'string') return value.type === 'blank' ? undefined : textValue(canonicalForm(value));
  if (isSimple(value)) return parseXsd(target, PADDED.exec(value.text)?.[1] ?? '');
  if (target === 'dateTime' || target === 'date')
    return isMoment(value) ? parseMoment(target, printMoment(value, target)) : undefined;
  const number = value.type === 'boolean' ? integer(Number(value.truth)) : value;
  if (!isNumeric(number)) return undefined;
  return target === 'boolean' ? truthValue(effectiveBoolean(number)) : convert(number, target);
}
