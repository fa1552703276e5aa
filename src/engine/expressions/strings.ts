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
