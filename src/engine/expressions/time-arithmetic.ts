import { pastLimit } from '../past-limit.js';
import {
  daysBefore,
  daysIn,
  MINUTES_A_DAY,
  type Moment,
  momentAs,
  offsetMinutes,
  readingAt,
  WIDEST_OFFSET,
  YEAR_DIGITS,
  zoneAt,
} from './date-time.js';
import {
  addDecimals,
  compareDecimals,
  type Decimal,
  divideDecimals,
  floorDecimal,
  multiplyDecimals,
  negateDecimal,
  plusWhole,
  roundDecimal,
  truncateDecimal,
  whole,
} from './decimal.js';
import { type Duration, type DurationType, durationAs, MAX_MONTHS, negateDuration } from './duration.js';
import { exact, toDecimal } from './numeric.js';
import { isDuration, isMoment, isNumeric, type Value } from './value.js';

// The operators of XPath Functions 3.1, Sections 8.4 and 9.7. Undefined is an error.

function computedDuration(type: DurationType, months: number, seconds: Decimal): Duration | undefined {
  if (Math.abs(months) > MAX_MONTHS) throw pastLimit('A computed duration has', MAX_MONTHS, 'months');
  // A month less a day cannot be written as a duration.
  return Math.sign(months) * Number(seconds.digits) < 0 ? undefined : durationAs(type, months, seconds);
}

/** The months are added first, and a day that their month lacks becomes its last: January 31 and a month make February 28. */
function shifted(moment: Moment, { months, seconds }: Duration): Moment | undefined {
  const { type, year } = moment;
  if (type === 'time' ? months !== 0 : type !== 'dateTime' && type !== 'date') return undefined;
  const month = moment.month + months;
  const days = daysBefore(year, month) + Math.min(moment.day, daysIn(year, month)) - 1;
  const allSeconds = addDecimals(moment.seconds, seconds);
  const wholeSeconds = floorDecimal(allSeconds).digits;
  const carried = wholeSeconds / 60n - (wholeSeconds % 60n < 0n ? 1n : 0n);
  const added = Number(type === 'time' ? carried % BigInt(MINUTES_A_DAY) : carried);
  const localMinutes = days * MINUTES_A_DAY + moment.hours * 60 + moment.minutes + added;
  const reading = readingAt(localMinutes, plusWhole(allSeconds, carried * -60n), moment.zone);
  if (!(Math.abs(reading.year) < 10 ** YEAR_DIGITS)) throw pastLimit('A computed year has', YEAR_DIGITS, 'digits');
  return momentAs(type, reading);
}

export function addTimes(left: Value, right: Value): Value | undefined {
  if (isMoment(left)) return isDuration(right) ? shifted(left, right) : undefined;
  if (!isDuration(left)) return undefined;
  if (isMoment(right)) return shifted(right, left);
  if (!isDuration(right)) return undefined;
  const type = left.type === right.type ? left.type : 'duration';
  return computedDuration(type, left.months + right.months, addDecimals(left.seconds, right.seconds));
}

export function subtractTimes(left: Value, right: Value): Value | undefined {
  if (isDuration(right)) return addTimes(left, negateDuration(right));
  // If only one has a zone, the difference depends on the zone of the other.
  if (!isMoment(left) || !isMoment(right) || left.type !== right.type || !left.zone !== !right.zone) return undefined;
  const seconds = addDecimals(left.seconds, negateDecimal(right.seconds));
  return durationAs('dayTimeDuration', 0, plusWhole(seconds, BigInt(left.epochMinutes - right.epochMinutes) * 60n));
}

/** The months of the result are rounded to whole ones, so a duration that also has days or a time cannot be scaled. */
function scaled(
  { type, months, seconds }: Duration,
  factor: Value,
  apply: (amount: Decimal, factor: Decimal) => Decimal | undefined,
): Duration | undefined {
  const by = isNumeric(factor) ? toDecimal(factor) : undefined;
  if (!by || (months !== 0 && seconds.digits !== 0n)) return undefined;
  const [newMonths, newSeconds] = [apply(whole(months), by), apply(seconds, by)];
  return newMonths && newSeconds && computedDuration(type, Number(roundDecimal(newMonths, 0).digits), newSeconds);
}

export function multiplyTimes(left: Value, right: Value): Value | undefined {
  if (isDuration(left)) return scaled(left, right, multiplyDecimals);
  return isDuration(right) ? scaled(right, left, multiplyDecimals) : undefined;
}

export function divideTimes(left: Value, right: Value): Value | undefined {
  if (!isDuration(left)) return undefined;
  if (!isDuration(right)) return scaled(left, right, divideDecimals);
  const inMonths = left.months !== 0 || right.months !== 0;
  if (inMonths && (left.seconds.digits !== 0n || right.seconds.digits !== 0n)) return undefined;
  const ratio = inMonths
    ? divideDecimals(whole(left.months), whole(right.months))
    : divideDecimals(left.seconds, right.seconds);
  return ratio && exact('decimal', ratio);
}

function minutesLong(minutes: number): Duration {
  return durationAs('dayTimeDuration', 0, whole(minutes * 60));
}

/** TIMEZONE. */
export function zoneDuration({ zone }: Moment): Duration | undefined {
  return zone ? minutesLong(offsetMinutes(zone)) : undefined;
}

/** The same instant in the zone that lies `offset` from UTC. A moment without a zone keeps its reading and gains the zone. */
export function inZone(moment: Moment, offset: Duration = minutesLong(0)): Moment | undefined {
  const minutes = Number(truncateDecimal(offset.seconds).digits / 60n);
  if (offset.months !== 0 || Math.abs(minutes) > WIDEST_OFFSET) return undefined;
  if (compareDecimals(offset.seconds, whole(minutes * 60)) !== 0) return undefined;
  const moved = moment.zone ? shifted(moment, minutesLong(minutes - offsetMinutes(moment.zone))) : moment;
  return moved && momentAs(moment.type, { ...moved, zone: zoneAt(minutes) });
}

/** fn:dateTime: an error if the two have different zones. */
export function dateWithTime(date: Value, time: Value): Moment | undefined {
  if (date.type !== 'date' || time.type !== 'time') return undefined;
  if (date.zone && time.zone && offsetMinutes(date.zone) !== offsetMinutes(time.zone)) return undefined;
  const { year, month, day } = date;
  return momentAs('dateTime', { ...time, year, month, day, zone: date.zone || time.zone });
}
