import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { toNumber } from './numeric.js';
import { checkLength } from './run-state.js';
import { isNumeric, isSimple, type Text, textValue, truthValue, type Value } from './value.js';

const SURROGATE = /[\uD800-\uDFFF]/;

export function codePointLength(text: string): number {
  return SURROGATE.test(text) ? Array.from(text).length : text.length;
}

/** fn:substring: positions count from 1, are rounded, and may lie outside the string. */
export function substring(source: Value, start: Value, length?: Value): Value | undefined {
  if (source.type !== 'string' || !isNumeric(start) || (length && !isNumeric(length))) return undefined;
  const first = Math.round(toNumber(start)) - 1;
  const from = Math.max(first, 0);
  const to = length ? first + Math.round(toNumber(length)) : Infinity;
  if (!(from < to)) return textValue('', source.language);
  const { text, language } = source;
  return textValue(SURROGATE.test(text) ? Array.from(text).slice(from, to).join('') : text.slice(from, to), language);
}

/** afn:substr: positions count from 0, the end is not included, and both must lie in the string. */
export function substringFromZero(source: Value, start: Value, end?: Value): Value | undefined {
  if (source.type !== 'string' || start.type !== 'integer' || (end && end.type !== 'integer')) return undefined;
  const characters = Array.from(source.text);
  const [from, to] = [toNumber(start), end ? toNumber(end) : characters.length];
  return from >= 0 && from <= to && to <= characters.length
    ? textValue(characters.slice(from, to).join(''))
    : undefined;
}

/** Section 17.4.3.1.2: the second string has no language, or that of the first. */
export function onCompatible(
  apply: (source: Text, part: string) => Value | undefined,
): (source: Value, part: Value) => Value | undefined {
  return (source, part) =>
    source.type === 'string' && part.type === 'string' && (!part.language || part.language === source.language)
      ? apply(source, part.text)
      : undefined;
}

export function before({ text, language }: Text, part: string): Value {
  const at = text.indexOf(part);
  return at < 0 ? textValue('') : textValue(text.slice(0, at), language);
}

export function after({ text, language }: Text, part: string): Value {
  const at = text.indexOf(part);
  return at < 0 ? textValue('') : textValue(text.slice(at + part.length), language);
}

export function concat(parts: readonly Value[]): Value | undefined {
  let text = '';
  let language: string | undefined;
  for (const part of parts) {
    if (part.type !== 'string') return undefined;
    checkLength(text.length + part.text.length);
    text += part.text;
    language = language === undefined || language === part.language ? part.language : '';
  }
  return textValue(text, language);
}

export function joined(texts: readonly string[], separator: string): Value {
  checkLength(texts.reduce((length, text) => length + separator.length + text.length, -separator.length));
  return textValue(texts.join(separator));
}

/** Makes each run of XML's white space one space, and drops those at the ends. */
export function collapseSpace(text: string): string {
  return /[ \t\r\n]/.test(text) ? text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '') : text;
}

/** fn:translate: a character of `from` becomes the one at its first place in `to`, or is dropped if `to` is shorter. */
export function translate(text: string, from: string, to: string): Value {
  const targets = Array.from(to);
  const replacements = new Map(Array.from(from, (character, at) => [character, targets[at] ?? ''] as const).reverse());
  const characters = Array.from(text, (character) => replacements.get(character) ?? character);
  return joined(characters, '');
}

export function normalizeUnicode(text: string, form = 'NFC'): Value | undefined {
  const name = collapseSpace(form).toUpperCase();
  if (!/^(?:NFK?[CD])?$/.test(name)) return undefined;
  const normalized = name ? text.normalize(name) : text;
  checkLength(normalized.length);
  return textValue(normalized);
}

export function digestOf(text: string, digest: (bytes: Uint8Array) => Uint8Array): Value {
  return textValue(bytesToHex(digest(utf8ToBytes(text))));
}

export function encodeForUri({ text }: Text): Value {
  const percent = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  const encoded = encodeURIComponent(text).replace(/[!'()*]/g, percent);
  checkLength(encoded.length);
  return textValue(encoded);
}

/** Basic filtering of RFC 4647. */
export function languageMatches(tag: Value, range: Value): Value | undefined {
  if (!isSimple(tag) || !isSimple(range)) return undefined;
  if (range.text === '*') return truthValue(tag.text !== '');
  return truthValue(`${tag.text}-`.toLowerCase().startsWith(`${range.text}-`.toLowerCase()));
}
