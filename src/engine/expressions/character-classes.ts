import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';

// A class is given by what stands between its brackets, in RE2's syntax.

type Range = readonly [first: number, last: number];

const LAST_CODE_POINT = 0x10ffff;
const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

// Code points in hexadecimal.
const SPACE = '9-A D 20';
const NAME_START =
  '3A 41-5A 5F 61-7A C0-D6 D8-F6 F8-2FF 370-37D 37F-1FFF 200C-200D 2070-218F 2C00-2FEF 3001-D7FF F900-FDCF ' +
  'FDF0-FFFD 10000-EFFFF';
const NAME = `2D-2E 30-39 B7 300-36F 203F-2040 ${NAME_START}`;
const BLOCKS = new Map(
  Object.entries({
    BasicLatin: '0-7F',
    'Latin-1Supplement': '80-FF',
    'LatinExtended-A': '100-17F',
    'LatinExtended-B': '180-24F',
    CombiningDiacriticalMarks: '300-36F',
    Greek: '370-3FF',
    GreekandCoptic: '370-3FF',
    Cyrillic: '400-4FF',
    Hebrew: '590-5FF',
    Arabic: '600-6FF',
    Devanagari: '900-97F',
    Thai: 'E00-E7F',
    GeneralPunctuation: '2000-206F',
    Hiragana: '3040-309F',
    Katakana: '30A0-30FF',
    CJKUnifiedIdeographs: '4E00-9FFF',
    HangulSyllables: 'AC00-D7AF',
  }),
);

export function codePointEscape(codePoint: number): string {
  return `\\x{${codePoint.toString(16)}}`;
}

function inJavaScript(source: string): string {
  return source.replaceAll('\\x', '\\u');
}

function printRanges(ranges: readonly Range[]): string {
  return ranges.map(([first, last]) => `${codePointEscape(first)}-${codePointEscape(last)}`).join('');
}

function listed(list: string, negated: boolean): string {
  const ranges = list
    .split(' ')
    .map((range) => range.split('-').map((digits) => Number.parseInt(digits, 16)))
    .map(([first, last = first]): Range => [first, last])
    .sort((a, b) => a[0] - b[0]);
  if (!negated) return printRanges(ranges);
  const gaps = [...ranges, [LAST_CODE_POINT + 1]].map(
    ([next], at): Range => [at ? ranges[at - 1][1] + 1 : 0, next - 1],
  );
  return printRanges(gaps.filter(([first, last]) => first <= last));
}

/** XML's NameStartChar and NameChar, as classes in JavaScript's syntax. */
export const NAME_START_CHARACTER = `[${inJavaScript(listed(NAME_START, false))}]`;
export const NAME_CHARACTER = `[${inJavaScript(listed(NAME, false))}]`;

/** XML Schema's multi-character escapes, which unlike RE2's cover all of Unicode. */
export const MULTI_CHARACTER_ESCAPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    d: '\\p{Nd}',
    D: '\\P{Nd}',
    w: '\\p{L}\\p{M}\\p{N}\\p{S}',
    W: '\\p{P}\\p{Z}\\p{C}',
    s: listed(SPACE, false),
    S: listed(SPACE, true),
    i: listed(NAME_START, false),
    I: listed(NAME_START, true),
    c: listed(NAME, false),
    C: listed(NAME, true),
  }),
);

/** `\p{name}`, or `\P{name}` if negated. */
export function propertyClass(name: string, negated: boolean): string | undefined {
  if (CATEGORY.test(name)) return `\\${negated ? 'P' : 'p'}{${name}}`;
  if (!name.startsWith('Is')) return undefined;
  const block = BLOCKS.get(name.slice(2));
  if (block) return listed(block, negated);
  throw new InputError('UNSUPPORTED', `The Unicode block ${excerpt(name)} is not supported. Write its range instead.`);
}

/** RE2 cannot subtract one class from another, so the difference is spelled out by trying every character. */
export function subtractClass(whole: string, part: string, ignoreCase: boolean): string {
  const source = inJavaScript(`(?![${part}])[${whole}]`);
  const difference = new RegExp(source, ignoreCase ? 'iu' : 'u');
  const ranges: [number, number][] = [];
  for (let codePoint = 0; codePoint <= LAST_CODE_POINT; codePoint++) {
    if (!difference.test(String.fromCodePoint(codePoint))) continue;
    const open = ranges.at(-1);
    if (open?.[1] === codePoint - 1) open[1] = codePoint;
    else ranges.push([codePoint, codePoint]);
  }
  return ranges.length > 0 ? printRanges(ranges) : `^${printRanges([[0, LAST_CODE_POINT]])}`;
}
