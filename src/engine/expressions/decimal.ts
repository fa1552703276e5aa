import { pastLimit } from '../past-limit.js';

/** The number `digits` × 10^-`scale`, with a scale of 0 or more. */
export interface Decimal {
  readonly digits: bigint;
  readonly scale: number;
}

export const ZERO: Decimal = { digits: 0n, scale: 0 };

const MAX_DIGITS = 1000;
const TOO_LARGE = 10n ** BigInt(MAX_DIGITS);
const TOO_SMALL = -TOO_LARGE;
const QUOTIENT_PLACES = 18;
const SMALL_POWERS = Array.from({ length: 40 }, (_, exponent) => 10n ** BigInt(exponent));

/** The powers of ten that a double holds exactly. */
export const EXACT_POWERS: readonly number[] = SMALL_POWERS.slice(0, 23).map(Number);

function tenTo(exponent: number): bigint {
  return SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);
}

function magnitude(digits: bigint): bigint {
  return digits < 0n ? -digits : digits;
}

function digitsAt(number: Decimal, scale: number): bigint {
  return scale === number.scale ? number.digits : number.digits * tenTo(scale - number.scale);
}

function bounded(digits: bigint, scale: number): Decimal {
  if (digits >= TOO_LARGE || digits <= TOO_SMALL || scale > MAX_DIGITS)
    throw pastLimit('A computed number has', MAX_DIGITS, 'digits');
  return { digits, scale };
}

function trimmed(digits: bigint, scale: number): Decimal {
  return scale > 0 && digits % 10n === 0n ? parseDecimal(printDecimal({ digits, scale })) : { digits, scale };
}

function withoutTrailingZeros(fraction: string): string {
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  return fraction.slice(0, end);
}

export function whole(number: number): Decimal {
  return { digits: BigInt(number), scale: 0 };
}

/** The text has the syntax of xsd:decimal. */
export function parseDecimal(text: string): Decimal {
  const point = text.indexOf('.');
  if (point < 0) return { digits: BigInt(text), scale: 0 };
  const fraction = withoutTrailingZeros(text.slice(point + 1));
  const digits = text.slice(0, point) + fraction;
  return { digits: digits === '-' || digits === '+' ? 0n : BigInt(digits), scale: fraction.length };
}

/** The canonical form of XML Schema 1.1: a whole number has no point. */
export function printDecimal({ digits, scale }: Decimal): string {
  if (scale === 0) return digits.toString();
  const text = String(magnitude(digits)).padStart(scale + 1, '0');
  const fraction = withoutTrailingZeros(text.slice(-scale));
  return `${digits < 0n ? '-' : ''}${text.slice(0, -scale)}${fraction && '.'}${fraction}`;
}

export function decimalToNumber({ digits, scale }: Decimal): number {
  const number = Number(digits);
  if (scale === 0) return number;
  // Dividing two exact doubles rounds once, to the same double as reading the text does.
  const isExact = Number.isSafeInteger(number) && scale < EXACT_POWERS.length;
  return isExact ? number / EXACT_POWERS[scale] : Number(`${digits}e-${scale}`);
}

/** The shortest decimal that reads back as the same finite number. */
export function decimalFromNumber(number: number): Decimal {
  const [mantissa, exponent] = number.toExponential().split('e');
  const { digits, scale } = parseDecimal(mantissa);
  const shift = Number(exponent) - scale;
  return shift >= 0 ? { digits: digits * tenTo(shift), scale: 0 } : { digits, scale: -shift };
}

/** The very value of a finite number: 0.1 gives 0.1000000000000000055511151231257827… */
export function decimalOfBits(number: number): Decimal {
  let [doubled, scale] = [number, 0];
  for (; !Number.isInteger(doubled); scale++) doubled *= 2;
  return { digits: BigInt(doubled) * 5n ** BigInt(scale), scale };
}

export function compareDecimals(left: Decimal, right: Decimal): number {
  const scale = Math.max(left.scale, right.scale);
  const a = digitsAt(left, scale);
  const b = digitsAt(right, scale);
  return a < b ? -1 : a > b ? 1 : 0;
}

export function addDecimals(left: Decimal, right: Decimal): Decimal {
  const scale = Math.max(left.scale, right.scale);
  return bounded(digitsAt(left, scale) + digitsAt(right, scale), scale);
}

/** Unlike `addDecimals` it has no limit, so that reading or printing a term cannot fail. */
export function plusWhole({ digits, scale }: Decimal, addend: bigint): Decimal {
  return { digits: digits + addend * tenTo(scale), scale };
}

export function negateDecimal({ digits, scale }: Decimal): Decimal {
  return { digits: -digits, scale };
}

export function multiplyDecimals(left: Decimal, right: Decimal): Decimal {
  const { digits, scale } = trimmed(left.digits * right.digits, left.scale + right.scale);
  return bounded(digits, scale);
}

/** Exact if the quotient ends. Otherwise it is cut after 18 places, or after 18 digits if it is below 10^-9. */
export function divideDecimals(left: Decimal, right: Decimal): Decimal | undefined {
  if (right.digits === 0n) return undefined;
  const common = Math.max(left.scale, right.scale);
  const dividend = digitsAt(left, common);
  const divisor = digitsAt(right, common);
  const divisorLength = String(magnitude(divisor)).length;
  // A divisor of n digits has fewer than 4n factors 2 or 5.
  let places = 4 * divisorLength;
  if ((dividend * tenTo(places)) % divisor !== 0n) {
    const leadingZeros = divisorLength - String(magnitude(dividend)).length;
    places = QUOTIENT_PLACES + (magnitude(dividend) * tenTo(9) < magnitude(divisor) ? leadingZeros : 0);
  }
  const { digits, scale } = trimmed((dividend * tenTo(places)) / divisor, places);
  return bounded(digits, scale);
}

/** The quotient cut to a whole number, and what then remains of the dividend. */
export function divideWithRemainder(left: Decimal, right: Decimal): [Decimal, Decimal] | undefined {
  if (right.digits === 0n) return undefined;
  const scale = Math.max(left.scale, right.scale);
  const [dividend, divisor] = [digitsAt(left, scale), digitsAt(right, scale)];
  return [bounded(dividend / divisor, 0), bounded(dividend % divisor, scale)];
}

/** To so many places after the point, or before it if negative. A tie goes towards positive infinity, or to an even digit. */
export function roundDecimal(number: Decimal, places: number, ties: 'up' | 'even' = 'up'): Decimal {
  const dropped = number.scale - places;
  if (dropped <= 0) return number;
  if (places < 0 && dropped > String(number.digits).length) return ZERO;
  const raised = number.digits + 5n * tenTo(dropped - 1);
  let { digits } = floorDecimal({ digits: raised, scale: dropped });
  if (ties === 'even' && raised % tenTo(dropped) === 0n && digits % 2n !== 0n) digits--;
  return places < 0 ? { digits: digits * tenTo(-places), scale: 0 } : { digits, scale: places };
}

export function truncateDecimal({ digits, scale }: Decimal): Decimal {
  return { digits: digits / tenTo(scale), scale: 0 };
}

export function floorDecimal({ digits, scale }: Decimal): Decimal {
  const unit = tenTo(scale);
  return { digits: digits / unit - (digits % unit < 0n ? 1n : 0n), scale: 0 };
}
