import type { Term } from '../../rdf/term.js';
import { compareText } from './comparison.js';
import { compareDecimals, type Decimal, decimalFromNumber, decimalToNumber } from './decimal.js';
import { lengthOf } from './duration.js';
import { isExact, shortest, toNumber } from './numeric.js';
import { canonicalForm, isDuration, isMoment, isNumeric, parseValue, type Value } from './value.js';

/** Compared field by field. Make one for each term, not for each comparison. */
export interface SortKey {
  readonly rank: number;
  readonly number: number;
  /** Tells apart what `number` is too coarse for. */
  readonly fine: Decimal | undefined;
  readonly text: string;
  /** A language, a datatype, or the months that tell P1M from P30D. */
  readonly tag: string;
}

const RANKS = {
  unbound: 0,
  blank: 1,
  iri: 2,
  nan: 3,
  number: 4,
  boolean: 5,
  dateTime: 6,
  date: 7,
  time: 8,
  gYear: 9,
  gYearMonth: 10,
  gMonth: 11,
  gMonthDay: 12,
  gDay: 13,
  duration: 14,
  string: 15,
  opaque: 16,
};

function numberKey(rank: number, number: number, fine?: Decimal): SortKey {
  return { rank, number, fine, text: '', tag: '' };
}

function textKey(rank: number, text: string, tag = ''): SortKey {
  return { rank, number: 0, fine: undefined, text, tag };
}

export function sortKey(term: Term | undefined): SortKey {
  return term === undefined ? textKey(RANKS.unbound, '') : sortKeyOfValue(parseValue(term));
}

export function sortKeyOfValue(value: Value): SortKey {
  if (isNumeric(value)) {
    if (isExact(value)) return numberKey(RANKS.number, toNumber(value), value);
    return Number.isNaN(value.number) ? numberKey(RANKS.nan, 0) : numberKey(RANKS.number, shortest(value));
  }
  if (isMoment(value)) return numberKey(RANKS[value.type], value.epochMinutes, value.seconds);
  if (isDuration(value)) {
    // `<` holds only if it does from each of four dates, so the length from one of them agrees with it.
    const length = lengthOf(value);
    return { ...numberKey(RANKS.duration, decimalToNumber(length), length), tag: String(value.months) };
  }
  if (value.type === 'boolean') return numberKey(RANKS.boolean, Number(value.truth));
  if (value.type === 'string') return textKey(RANKS.string, value.text, value.language);
  if (value.type === 'blank') return textKey(RANKS.blank, value.term);
  return textKey(RANKS[value.type], canonicalForm(value), value.term);
}

/** The two keys have the same `number`. */
function compareFinely({ number, fine: left }: SortKey, { fine: right }: SortKey): number {
  if (left && right) return compareDecimals(left, right);
  if (!left && !right) return 0;
  if (!Number.isFinite(number)) return left ? -Math.sign(number) : Math.sign(number);
  return compareDecimals(left ?? decimalFromNumber(number), right ?? decimalFromNumber(number));
}

/**
 * Section 15.1, made total: it agrees with `<` wherever that holds, and orders what `<` cannot compare by its type.
 * Two spellings of one value tie, so that the next condition of ORDER BY decides.
 */
export function compareSortKeys(left: SortKey, right: SortKey): number {
  if (left.rank !== right.rank) return left.rank - right.rank;
  if (left.number !== right.number) return left.number < right.number ? -1 : 1;
  return compareFinely(left, right) || compareText(left.text, right.text) || compareText(left.tag, right.tag);
}
