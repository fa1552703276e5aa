import {
  addDecimals,
  compareDecimals,
  type Decimal,
  decimalFromNumber,
  decimalOfBits,
  decimalToNumber,
  divideDecimals,
  divideWithRemainder,
  EXACT_POWERS,
  floorDecimal,
  multiplyDecimals,
  negateDecimal,
  parseDecimal,
  printDecimal,
  roundDecimal,
} from './decimal.js';

export interface Exact extends Decimal {
  readonly type: 'integer' | 'decimal';
}

export interface Floating {
  readonly type: 'float' | 'double';
  readonly number: number;
}

export type Numeric = Exact | Floating;

/** Undefined for a division of exact numbers by zero. */
export type Arithmetic = (left: Numeric, right: Numeric) => Numeric | undefined;

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const FLOATING = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/;

export function exact(type: Exact['type'], { digits, scale }: Decimal): Exact {
  return { type, digits, scale };
}

export function integer(number: number | bigint): Exact {
  return { type: 'integer', digits: BigInt(number), scale: 0 };
}

export function floating(type: Floating['type'], number: number): Floating {
  return { type, number: type === 'float' ? Math.fround(number) : number };
}

export function isExact(number: Numeric): number is Exact {
  return number.type === 'integer' || number.type === 'decimal';
}

export function toNumber(number: Numeric): number {
  return isExact(number) ? decimalToNumber(number) : number.number;
}

export function parseNumeric(type: Numeric['type'], text: string): Numeric | undefined {
  if (type === 'integer') return INTEGER.test(text) ? integer(BigInt(text)) : undefined;
  if (type === 'decimal') return DECIMAL.test(text) ? exact(type, parseDecimal(text)) : undefined;
  if (!FLOATING.test(text)) return undefined;
  return floating(type, Number(text.endsWith('F') ? text.replace('INF', 'Infinity') : text));
}

/** A float without the digits that it gains by being held in a double. */
export function shortest({ type, number }: Floating): number {
  if (type === 'double') return number;
  const size = Math.abs(number);
  // Floats of this size need at most 12 places, and a double holds their product with 10^12 exactly. So no text is needed.
  for (let places = 0; size >= 1e-3 && size < 2 ** 24 && places <= 12; places++) {
    const rounded = Math.round(size * EXACT_POWERS[places]) / EXACT_POWERS[places];
    if (Math.fround(rounded) === size) return Math.sign(number) * rounded;
  }
  for (let precision = 1; precision <= 9; precision++) {
    const rounded = Number(number.toPrecision(precision));
    if (Math.fround(rounded) === number) return rounded;
  }
  return number;
}

/** Undefined for NaN and the infinities. */
export function toDecimal(number: Numeric): Decimal | undefined {
  if (isExact(number)) return number;
  return Number.isFinite(number.number) ? decimalFromNumber(shortest(number)) : undefined;
}

/** As XPath casts a number to a string. */
export function printNumeric(value: Numeric): string {
  if (isExact(value)) return printDecimal(value);
  if (!Number.isFinite(value.number)) return String(value.number).replace('Infinity', 'INF');
  if (value.number === 0) return Object.is(value.number, -0) ? '-0' : '0';
  const number = shortest(value);
  if (Math.abs(number) >= 1e-6 && Math.abs(number) < 1e6) return String(number);
  const [mantissa, exponent] = number.toExponential().split('e');
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}

function promotedType(left: Numeric, right: Numeric): Floating['type'] {
  return left.type === 'double' || right.type === 'double' ? 'double' : 'float';
}

function promoted(number: Numeric, type: Floating['type']): number {
  return type === 'float' ? Math.fround(toNumber(number)) : toNumber(number);
}

/** Negative, zero or positive, and NaN if either is NaN. */
export function compareNumerics(left: Numeric, right: Numeric): number {
  if (isExact(left) && isExact(right)) return compareDecimals(left, right);
  const type = promotedType(left, right);
  const a = promoted(left, type);
  const b = promoted(right, type);
  return a === b ? 0 : a - b;
}

function arithmetic(
  ofIntegers: Exact['type'],
  onExact: (left: Decimal, right: Decimal) => Decimal | undefined,
  onFloating: (left: number, right: number) => number,
): Arithmetic {
  return (left, right) => {
    if (isExact(left) && isExact(right)) {
      const result = onExact(left, right);
      return result && exact(left.type === 'integer' && right.type === 'integer' ? ofIntegers : 'decimal', result);
    }
    const type = promotedType(left, right);
    return floating(type, onFloating(promoted(left, type), promoted(right, type)));
  };
}

export const add: Arithmetic = arithmetic('integer', addDecimals, (a, b) => a + b);
export const subtract: Arithmetic = (left, right) => add(left, negate(right));
export const multiply: Arithmetic = arithmetic('integer', multiplyDecimals, (a, b) => a * b);
export const divide: Arithmetic = arithmetic('decimal', divideDecimals, (a, b) => a / b);
export const remainder: Arithmetic = arithmetic(
  'integer',
  (a, b) => divideWithRemainder(a, b)?.[1],
  (a, b) => a % b,
);

const cutQuotient = arithmetic(
  'integer',
  (a, b) => divideWithRemainder(a, b)?.[0],
  (a, b) => Math.trunc(a / b),
);

/** XPath's `idiv`, whose result is an integer whatever is divided. */
export const wholeQuotient: Arithmetic = (left, right) => {
  const quotient = cutQuotient(left, right);
  if (!quotient || isExact(quotient)) return quotient && exact('integer', quotient);
  return Number.isFinite(quotient.number) ? integer(quotient.number) : undefined;
};

function keepingType(
  onExact: (number: Decimal) => Decimal,
  onFloating: (number: number) => number,
): (number: Numeric) => Numeric {
  return (value) =>
    isExact(value) ? exact(value.type, onExact(value)) : floating(value.type, onFloating(value.number));
}

/** Gives the value alone, without the spelling and the derived datatype of its term. */
export const plus = keepingType((number) => number, Number);
export const negate = keepingType(negateDecimal, (number) => -number);
export const abs = keepingType((number) => (number.digits < 0n ? negateDecimal(number) : number), Math.abs);
export const floor = keepingType(floorDecimal, Math.floor);
export const ceil = keepingType((number) => negateDecimal(floorDecimal(negateDecimal(number))), Math.ceil);
export const round = keepingType((number) => roundDecimal(number, 0), Math.round);

/** A float or a double is rounded by its very value, as XPath says: 35.425e0 lies just below the tie, and gives 35.42. */
export function roundTo(value: Numeric, places: number, ties: 'up' | 'even'): Numeric {
  if (isExact(value)) return exact(value.type, roundDecimal(value, places, ties));
  if (!Number.isFinite(value.number)) return floating(value.type, value.number);
  const rounded = decimalToNumber(roundDecimal(decimalOfBits(value.number), places, ties));
  // A zero keeps the sign of the number.
  return floating(value.type, rounded || value.number * 0);
}
