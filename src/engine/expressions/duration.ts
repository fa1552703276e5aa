import { daysBefore } from './date-time.js';
import {
  compareDecimals,
  type Decimal,
  negateDecimal,
  parseDecimal,
  plusWhole,
  printDecimal,
  truncateDecimal,
  ZERO,
} from './decimal.js';

export const DURATION_TYPES = ['duration', 'yearMonthDuration', 'dayTimeDuration'] as const;

export type DurationType = (typeof DURATION_TYPES)[number];

/** Months have no fixed length, so they are counted apart from seconds. The two never have opposite signs. */
export interface Duration {
  readonly type: DurationType;
  readonly months: number;
  readonly seconds: Decimal;
}

/** As a duration is written: 90 minutes are 1 hour and 30 minutes. Each part has the duration's sign. */
export interface DurationParts {
  readonly years: bigint;
  readonly months: bigint;
  readonly days: bigint;
  readonly hours: bigint;
  readonly minutes: bigint;
  readonly seconds: Decimal;
}

/** More than lie between any two dates, and few enough for a double to count their days exactly. */
export const MAX_MONTHS = 100_000_000_000;

const SYNTAX =
  /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;
const SECONDS_A_DAY = 86_400n;

/** The years and months from which XML Schema measures durations to order them. They start the longest and shortest runs of months. */
const STARTS = [
  [1696, 9],
  [1697, 2],
  [1903, 3],
  [1903, 7],
];

/** Keeps the parts that the type has. */
export function durationAs(type: DurationType, months: number, seconds: Decimal): Duration {
  return {
    type,
    months: type === 'dayTimeDuration' ? 0 : months,
    seconds: type === 'yearMonthDuration' ? ZERO : seconds,
  };
}

export function negateDuration({ type, months, seconds }: Duration): Duration {
  return durationAs(type, 0 - months, negateDecimal(seconds));
}

export function parseDuration(type: DurationType, text: string): Duration | undefined {
  const match = SYNTAX.exec(text);
  if (!match) return undefined;
  const [, sign, years, months, days, hours, minutes, seconds] = match;
  if (type === 'dayTimeDuration' && (years || months)) return undefined;
  if (type === 'yearMonthDuration' && (days || hours || minutes || seconds)) return undefined;
  const allMonths = Number(years ?? 0) * 12 + Number(months ?? 0);
  if (allMonths > MAX_MONTHS) return undefined;
  const allMinutes = (BigInt(days ?? 0) * 24n + BigInt(hours ?? 0)) * 60n + BigInt(minutes ?? 0);
  const duration = durationAs(type, allMonths, plusWhole(parseDecimal(seconds ?? '0'), allMinutes * 60n));
  return sign ? negateDuration(duration) : duration;
}

export function partsOf({ months, seconds }: Duration): DurationParts {
  const minutes = truncateDecimal(seconds).digits / 60n;
  return {
    years: BigInt(months) / 12n,
    months: BigInt(months) % 12n,
    days: minutes / 60n / 24n,
    hours: (minutes / 60n) % 24n,
    minutes: minutes % 60n,
    seconds: plusWhole(seconds, minutes * -60n),
  };
}

export function printDuration(duration: Duration): string {
  if (duration.months < 0 || duration.seconds.digits < 0n) return `-${printDuration(negateDuration(duration))}`;
  const { years, months, days, hours, minutes, seconds } = partsOf(duration);
  const part = (amount: bigint | string, unit: string): string => (String(amount) === '0' ? '' : amount + unit);
  const calendar = part(years, 'Y') + part(months, 'M') + part(days, 'D');
  const clock = part(hours, 'H') + part(minutes, 'M') + part(printDecimal(seconds), 'S');
  if (!calendar && !clock) return duration.type === 'yearMonthDuration' ? 'P0M' : 'PT0S';
  return `P${calendar}${clock && 'T'}${clock}`;
}

/** In seconds, when the duration is measured from the first of a month. */
export function lengthOf({ months, seconds }: Duration, [year, month]: readonly number[] = STARTS[0]): Decimal {
  return plusWhole(seconds, BigInt(daysBefore(year, month + months) - daysBefore(year, month)) * SECONDS_A_DAY);
}

/** The partial order of XML Schema: undefined if it depends on which months are meant, as for a month and 30 days. */
export function compareDurations(left: Duration, right: Duration): number | undefined {
  if (left.months === right.months) return compareDecimals(left.seconds, right.seconds);
  const [order, ...others] = STARTS.map((start) => compareDecimals(lengthOf(left, start), lengthOf(right, start)));
  return order !== 0 && others.every((other) => other === order) ? order : undefined;
}
