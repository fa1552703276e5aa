import { compareDecimals, type Decimal, parseDecimal, printDecimal } from './decimal.js';

/** An xsd:dateTime, or an xsd:date as its first instant. */
export interface Moment {
  readonly type: 'dateTime' | 'date';
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hours: number;
  readonly minutes: number;
  readonly seconds: Decimal;
  /** As written: `Z`, `-05:00`, or empty. */
  readonly zone: string;
  /** Whole minutes since 1970 in UTC, which a moment without a zone is taken to be in. */
  readonly epochMinutes: number;
}

const SYNTAX =
  /^(-?(?:[1-9]\d{4,8}|\d{4}))-(\d\d)-(\d\d)(?:T(\d\d):([0-5]\d):([0-5]\d(?:\.\d+)?))?(Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?$/;
const MINUTES_A_DAY = 24 * 60;
const DAYS_IN_400_YEARS = 146_097;
const WIDEST_OFFSET = 14 * 60;

function offsetMinutes(zone: string): number {
  if (zone.length < 2) return 0;
  return (zone[0] === '-' ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

export function parseMoment(type: Moment['type'], text: string): Moment | undefined {
  const match = SYNTAX.exec(text);
  if (!match || (match[4] === undefined) !== (type === 'date')) return undefined;
  const [, year, month, day, hours = '0', minutes = '0', secondsText = '0', zone = ''] = match;
  const seconds = parseDecimal(secondsText);
  if (Number(hours) > 23 && (hours !== '24' || minutes !== '00' || seconds.digits !== 0n)) return undefined;
  // The calendar repeats every 400 years, which brings any year into the range of Date.
  const cycles = Math.floor(Number(year) / 400) - 5;
  const date = new Date(Date.UTC(Number(year) - cycles * 400, Number(month) - 1, Number(day)));
  if (date.getUTCMonth() !== Number(month) - 1) return undefined;
  if (hours === '24') date.setUTCDate(Number(day) + 1);
  const hour = Number(hours) % 24;
  const dayStart = date.getTime() / 60_000 + cycles * DAYS_IN_400_YEARS * MINUTES_A_DAY;
  return {
    type,
    year: date.getUTCFullYear() + cycles * 400,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hours: hour,
    minutes: Number(minutes),
    seconds,
    zone,
    epochMinutes: dayStart + hour * 60 + Number(minutes) - offsetMinutes(zone),
  };
}

function twoDigits(number: number): string {
  return String(number).padStart(2, '0');
}

export function printMoment(moment: Moment, type: Moment['type'] = moment.type): string {
  const year = `${moment.year < 0 ? '-' : ''}${String(Math.abs(moment.year)).padStart(4, '0')}`;
  const seconds = printDecimal(moment.seconds).replace(/^\d(?!\d)/, '0$&');
  const time = type === 'date' ? '' : `T${twoDigits(moment.hours)}:${twoDigits(moment.minutes)}:${seconds}`;
  const zone = moment.zone && offsetMinutes(moment.zone) === 0 ? 'Z' : moment.zone;
  return `${year}-${twoDigits(moment.month)}-${twoDigits(moment.day)}${time}${zone}`;
}

/** The partial order of XML Schema: undefined if only one has a zone and the other's zone would decide. */
export function compareMoments(left: Moment, right: Moment): number | undefined {
  const orderAt = (shift: number): number =>
    Math.sign(left.epochMinutes + shift - right.epochMinutes) || compareDecimals(left.seconds, right.seconds);
  if (!left.zone === !right.zone) return orderAt(0);
  const order = orderAt(WIDEST_OFFSET);
  return order === orderAt(-WIDEST_OFFSET) ? order : undefined;
}

/** The lexical form of a zone as an xsd:dayTimeDuration. */
export function zoneDuration(zone: string): string {
  const offset = offsetMinutes(zone);
  if (offset === 0) return 'PT0S';
  const hours = Math.floor(Math.abs(offset) / 60);
  const minutes = Math.abs(offset) % 60;
  return `${offset < 0 ? '-' : ''}PT${hours ? `${hours}H` : ''}${minutes ? `${minutes}M` : ''}`;
}
