import { InputError } from './input-error.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
  '"': '\\"',
  '\\': '\\\\',
};
const CHARACTERS = new Map([...Object.entries(ESCAPES).map(([raw, written]) => [written, raw] as const), ["\\'", "'"]]);

// Both classes list what may stay. Testing first is quicker than replacing, since most text needs no escape.
const SPECIAL_IN_STRING = /[^ !#-[\]-~\u0080-\uFFFF]/;
const SPECIAL_IN_IRI = /[^!#-;=?-[\]_a-z~-\uFFFF]/;
const ALL_SPECIAL_IN_STRING = new RegExp(SPECIAL_IN_STRING, 'g');
const ALL_SPECIAL_IN_IRI = new RegExp(SPECIAL_IN_IRI, 'g');
const EXCERPT_LENGTH = 80;

function numericEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

export function escapeString(value: string): string {
  if (!SPECIAL_IN_STRING.test(value)) return value;
  return value.replace(ALL_SPECIAL_IN_STRING, (character) => ESCAPES[character] ?? numericEscape(character));
}

export function escapeIri(value: string): string {
  return SPECIAL_IN_IRI.test(value) ? value.replace(ALL_SPECIAL_IN_IRI, numericEscape) : value;
}

function characterOf(sequence: string): string {
  const codePoint = sequence.length > 2 ? Number.parseInt(sequence.slice(2), 16) : Number.NaN;
  const character = codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : CHARACTERS.get(sequence);
  if (character === undefined) throw new InputError('SYNTAX', `${excerpt(sequence)} is not an escape sequence.`);
  return character;
}

/** Undoes the escapes that N-Triples, Turtle and SPARQL strings share. */
export function unescapeText(text: string): string {
  if (!text.includes('\\')) return text;
  return checkCharacters(text.replace(/\\(?:u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.?)/gs, characterOf));
}

/** Half a surrogate pair would turn into U+FFFD when stored, and so into another term. */
export function checkCharacters(text: string): string {
  const half = /\p{Surrogate}/u.exec(text)?.[0];
  if (half) throw new InputError('SYNTAX', `${numericEscape(half)} is half of a surrogate pair, and no character.`);
  return text;
}

/** A user's text for a message: on one line, and safe to print on a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Surrogate}]/gu, (character) => ESCAPES[character] ?? numericEscape(character));
}

/** Printable, quoted and short. */
export function excerpt(text: string): string {
  return `'${printable(text.slice(0, EXCERPT_LENGTH))}${text.length > EXCERPT_LENGTH ? '…' : ''}'`;
}
