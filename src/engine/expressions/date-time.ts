import { compareDecimals, type Decimal, parseDecimal, printDecimal, ZERO } from './decimal.js';

/** How each type is written, before its optional zone. The letters of `FIELDS` stand for numbers. */
const LAYOUTS = {
  dateTime: 'Y-M-DTh:m:s',
  date: 'Y-M-D',
  time: 'h:m:s',
  gYear: 'Y',
  gYearMonth: 'Y-M',
  gMonth: '--M',
  gMonthDay: '--M-D',
  gDay: '---D',
};

export type MomentType = keyof typeof LAYOUTS;

export const MOMENT_TYPES = Object.keys(LAYOUTS) as readonly MomentType[];

/** Year, month, day, hours, minutes and seconds. */
export type Field = 'Y' | 'M' | 'D' | 'h' | 'm' | 's';

/** A reading of calendar and clock. */
export interface Reading {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hours: number;
  readonly minutes: number;
  readonly seconds: Decimal;
  /** As written: `Z`, `-05:00`, or empty. */
  readonly zone: string;
}

/** A date, a time or a part of a date, as its first instant. Fields that the type lacks are those of 1972-01-01T00:00:00. */
export interface Moment extends Reading {
  readonly type: MomentType;
  /** Whole minutes since 1970 in UTC, which a moment without a zone is taken to be in. */
  readonly epochMinutes: number;
}

export const MINUTES_A_DAY = 24 * 60;
export const WIDEST_OFFSET = 14 * 60;
export const YEAR_DIGITS = 9;

const FIELDS = /[YMDhms]/g;
const FIELD_SYNTAX: Readonly<Record<string, string>> = {
  Y: `-?(?:[1-9]\\d{4,${YEAR_DIGITS - 1}}|\\d{4})`,
  M: '0[1-9]|1[0-2]',
  D: '0[1-9]|[12]\\d|3[01]',
  h: '[01]\\d|2[0-4]',
  m: '[0-5]\\d',
  s: '[0-5]\\d(?:\\.\\d+)?',
};
const ZONE_SYNTAX = '(Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';
/** A leap year, so that `--02-29` is a date in it. */
const DEFAULT_YEAR = 1972;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_FROM_MARCH_0000_TO_1970 = 719_468;

/** Every type's syntax has the same seven groups. Those of the fields that it lacks are empty. */
function syntaxOf(layout: string): RegExp {
  const present = layout.replace(FIELDS, (field) => `(${FIELD_SYNTAX[field]})`);
  const [before, after] = 'YMDhms'.split(layout.replace(/[-T:]/g, '')).map(({ length }) => '()'.repeat(length));
  return new RegExp(`^${before}${present}${after}${ZONE_SYNTAX}$`);
}

const SYNTAX = Object.fromEntries(MOMENT_TYPES.map((type) => [type, syntaxOf(LAYOUTS[type])]));

export function hasField(type: MomentType, field: Field): boolean {
  return LAYOUTS[type].includes(field);
}

/** Whether a moment of one type tells all that the other type needs. A date also tells a dateTime: its midnight. */
export function determines(source: MomentType, target: MomentType): boolean {
  const needed = LAYOUTS[target].match(FIELDS) as Field[];
  return (source === 'date' && target === 'dateTime') || needed.every((field) => hasField(source, field));
}

/** Days from 1970-01-01 to the first of a month, which may lie outside 1 to 12: month 14 is next year's February. */
export function daysBefore(year: number, month: number): number {
  // In years that start in March, the leap day comes last, and five months always have 153 days.
  const years = year + Math.floor((month - 3) / 12);
  const months = month - 3 - (years - year) * 12;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * months + 2) / 5) - DAYS_FROM_MARCH_0000_TO_1970;
}

export function daysIn(year: number, month: number): number {
  return daysBefore(year, month + 1) - daysBefore(year, month);
}

export function offsetMinutes(zone: string): number {
  if (zone.length < 2) return 0;
  return (zone[0] === '-' ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

function twoDigits(number: number): string {
  return String(number).padStart(2, '0');
}

export function zoneAt(offset: number): string {
  const size = Math.abs(offset);
  return offset === 0 ? 'Z' : `${offset < 0 ? '-' : '+'}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
}

function momentOf(type: MomentType, { year, month, day, hours, minutes, seconds, zone }: Reading): Moment {
  const epochMinutes = (daysBefore(year, month) + day - 1) * MINUTES_A_DAY + hours * 60 + minutes - offsetMinutes(zone);
  return { type, year, month, day, hours, minutes, seconds, zone, epochMinutes };
}

/** Keeps the fields that the type has. */
export function momentAs(type: MomentType, reading: Reading): Moment {
  const hasClock = hasField(type, 'h');
  return momentOf(type, {
    year: hasField(type, 'Y') ? reading.year : DEFAULT_YEAR,
    month: hasField(type, 'M') ? reading.month : 1,
    day: hasField(type, 'D') ? reading.day : 1,
    hours: hasClock ? reading.hours : 0,
    minutes: hasClock ? reading.minutes : 0,
    seconds: hasClock ? reading.seconds : ZERO,
    zone: reading.zone,
  });
}

/** What the clocks of a zone show, so many minutes after they showed the start of 1970. */
export function readingAt(localMinutes: number, seconds: Decimal, zone: string): Reading {
  // The calendar repeats every 400 years, which brings any year into the range of Date.
  const cycles = Math.floor(localMinutes / (DAYS_IN_400_YEARS * MINUTES_A_DAY));
  const date = new Date((localMinutes - cycles * DAYS_IN_400_YEARS * MINUTES_A_DAY) * 60_000);
  return {
    year: date.getUTCFullYear() + cycles * 400,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hours: date.getUTCHours(),
    minutes: date.getUTCMinutes(),
    seconds,
    zone,
  };
}

export function parseMoment(type: MomentType, text: string): Moment | undefined {
  const match = SYNTAX[type].exec(text);
  if (!match) return undefined;
  const moment = momentOf(type, {
    year: Number(match[1] || DEFAULT_YEAR),
    month: Number(match[2] || 1),
    day: Number(match[3] || 1),
    hours: Number(match[4]),
    minutes: Number(match[5]),
    seconds: match[6] ? parseDecimal(match[6]) : ZERO,
    zone: match[7] ?? '',
  });
  if (moment.day > 28 && moment.day > daysIn(moment.year, moment.month)) return undefined;
  if (moment.hours < 24) return moment;
  // 24:00:00 is the midnight that starts the next day.
  if (moment.minutes !== 0 || moment.seconds.digits !== 0n) return undefined;
  return momentAs(type, readingAt(moment.epochMinutes + offsetMinutes(moment.zone), ZERO, moment.zone));
}

const FIELD_PRINTERS: Readonly<Record<string, (reading: Reading) => string>> = {
  Y: ({ year }) => `${year < 0 ? '-' : ''}${String(Math.abs(year)).padStart(4, '0')}`,
  M: ({ month }) => twoDigits(month),
  D: ({ day }) => twoDigits(day),
  h: ({ hours }) => twoDigits(hours),
  m: ({ minutes }) => twoDigits(minutes),
  s: ({ seconds }) => printDecimal(seconds).replace(/^\d(?!\d)/, '0$&'),
};

export function printMoment(moment: Moment): string {
  let text = '';
  for (const mark of LAYOUTS[moment.type]) text += FIELD_PRINTERS[mark]?.(moment) ?? mark;
  return text + (moment.zone && zoneAt(offsetMinutes(moment.zone)));
}

/** The partial order of XML Schema: undefined if only one has a zone and the other's zone would decide. */
export function compareMoments(left: Moment, right: Moment): number | undefined {
  const gap = left.epochMinutes - right.epochMinutes;
  if (!left.zone === !right.zone) return gap || compareDecimals(left.seconds, right.seconds);
  const beyondDoubt = Math.abs(gap) - WIDEST_OFFSET || gap * compareDecimals(left.seconds, right.seconds);
  return beyondDoubt > 0 ? gap : undefined;
}
