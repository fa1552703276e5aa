import { compareMoments } from './date-time.js';
import { compareDurations } from './duration.js';
import { compareNumerics } from './numeric.js';
import { isDuration, isLiteralValue, isMoment, isNumeric, type Value } from './value.js';

/** By code point. JavaScript's `<` puts surrogate pairs before U+E000 to U+FFFF. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  const length = Math.min(left.length, right.length);
  let at = 0;
  while (at < length && left.charCodeAt(at) === right.charCodeAt(at)) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

/** The order behind `<`: NaN if a number is NaN, and undefined for a type error. */
export function compareValues(left: Value, right: Value): number | undefined {
  if (isNumeric(left)) return isNumeric(right) ? compareNumerics(left, right) : undefined;
  if (left.type === 'string' && right.type === 'string')
    return left.language === right.language ? compareText(left.text, right.text) : undefined;
  if (left.type === 'boolean' && right.type === 'boolean') return Number(left.truth) - Number(right.truth);
  if (isMoment(left)) return isMoment(right) && left.type === right.type ? compareMoments(left, right) : undefined;
  return isDuration(left) && isDuration(right) ? compareDurations(left, right) : undefined;
}

function isSurelyApartFromOpaque(value: Value): boolean {
  return !isLiteralValue(value) || (value.type === 'string' && value.language !== '');
}

/** `=`. Values of two known, different types are unequal. What an opaque literal stands for is not known: an error. */
export function areEqual(left: Value, right: Value): boolean | undefined {
  if (left.type === 'opaque' || right.type === 'opaque') {
    if (left.term === right.term) return true;
    return isSurelyApartFromOpaque(left) || isSurelyApartFromOpaque(right) ? false : undefined;
  }
  if (!isLiteralValue(left)) return left.term === right.term;
  if (left.type === 'string')
    return right.type === 'string' && left.text === right.text && left.language === right.language;
  if (isDuration(left)) return isDuration(right) && compareDurations(left, right) === 0;
  if (left.type !== right.type && !(isNumeric(left) && isNumeric(right))) return false;
  const order = compareValues(left, right);
  return order === undefined ? undefined : order === 0;
}
