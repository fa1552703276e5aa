import { excerpt } from './escapes.js';
import { InputError } from './input-error.js';

/** Enough for a byte-order mark and an XML declaration. */
export const ENCODING_HEAD_BYTES = 256;

const NOT_TEXT: readonly [magic: RegExp, name: string][] = [
  [/^(?:fffe0000|0000feff)/, 'UTF-32 text. Save it as UTF-8'],
  [/^504b0304/, 'a zip archive. Unpack it first'],
  [/^1f8b/, 'compressed with gzip. Unpack it first'],
  [/^425a683[1-9]314159/, 'compressed with bzip2. Unpack it first'],
  [/^fd377a585a00/, 'compressed with xz. Unpack it first'],
  [/^28b52ffd/, 'compressed with Zstandard. Unpack it first'],
];

function declaredEncoding(label: string): string {
  // A declaration that reads as ASCII is not in UTF-16, whatever it says.
  if (/^(?:utf-?(?:8|16)|(?:us-)?ascii$)/i.test(label)) return 'utf-8';
  const unsupported = `The encoding ${excerpt(label)} is not supported. Save the file as UTF-8.`;
  if (!/^(?:iso[-_]?8859|windows-125|cp125|latin|koi8)/i.test(label)) {
    throw new InputError('UNSUPPORTED', unsupported, { line: 1 });
  }
  try {
    return new TextDecoder(label.replace(/^latin-/i, 'latin')).encoding;
  } catch {
    throw new InputError('UNSUPPORTED', unsupported, { line: 1 });
  }
}

/** The encoding that the first bytes of a file show. Refuses what is no text. */
export function encodingOf(bytes: Uint8Array): string {
  const head = [...bytes.subarray(0, ENCODING_HEAD_BYTES)];
  const hex = head.map((byte) => byte.toString(16).padStart(2, '0')).join('');
  const other = NOT_TEXT.find(([magic]) => magic.test(hex));
  if (other) throw new InputError('UNSUPPORTED', `The file is ${other[1]}.`);
  if (/^(?:fffe|(?!00)..00)/.test(hex)) return 'utf-16le';
  if (/^(?:feff|00(?!00))/.test(hex)) return 'utf-16be';
  const label = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/.exec(String.fromCharCode(...head))?.[1];
  return label ? declaredEncoding(label) : 'utf-8';
}

/** The length of `bytes` without a character that is cut off at their end. */
function wholeLength(bytes: Uint8Array, encoding: string): number {
  if (encoding.startsWith('utf-16')) {
    const even = bytes.length - (bytes.length % 2);
    const high = bytes[even - (encoding === 'utf-16le' ? 1 : 2)];
    return high >= 0xd8 && high <= 0xdb ? even - 2 : even;
  }
  if (encoding !== 'utf-8') return bytes.length;
  const cut = [0xc0, 0xe0, 0xf0].findIndex((lead, back) => bytes[bytes.length - 1 - back] >= lead);
  return bytes.length - cut - 1;
}

function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export function concatBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Decodes a file piece by piece, in the encoding that its first bytes show. It never replaces a bad byte. */
export class StrictDecoder {
  private readonly encoding: string;
  private carried: Uint8Array = new Uint8Array();
  private line = 1;
  private atStart = true;

  constructor(head: Uint8Array) {
    this.encoding = encodingOf(head);
  }

  decode(piece: Uint8Array, isLast: boolean): string {
    const bytes = concatBytes(this.carried, piece);
    const whole = bytes.subarray(0, isLast ? bytes.length : wholeLength(bytes, this.encoding));
    this.carried = Uint8Array.from(bytes.subarray(whole.length));
    // Node 20 reads windows-1252 as ISO-8859-1 unless it is told to stream.
    const text = this.attempt(whole, !this.encoding.startsWith('utf'));
    if (text === undefined) throw this.errorIn(whole);
    this.line += countLineFeeds(text);
    if (!this.atStart || text === '') return text;
    this.atStart = false;
    return text.replace(/^\uFEFF+/, '');
  }

  private attempt(bytes: Uint8Array, stream: boolean): string | undefined {
    try {
      return new TextDecoder(this.encoding, { fatal: true, ignoreBOM: true }).decode(bytes, { stream });
    } catch {
      return undefined;
    }
  }

  private errorIn(bytes: Uint8Array): InputError {
    let [good, bad] = [0, bytes.length + 1];
    while (bad - good > 1) {
      const middle = (good + bad) >>> 1;
      if (this.attempt(bytes.subarray(0, middle), true) === undefined) bad = middle;
      else good = middle;
    }
    const line = this.line + countLineFeeds(this.attempt(bytes.subarray(0, good), true) ?? '');
    const message = `The bytes here are not valid ${this.encoding.toUpperCase()}. Save the file as UTF-8.`;
    return new InputError('SYNTAX', message, { line });
  }
}

/** A whole file: UTF-8, UTF-16, or what its XML declaration names. */
export function decodeText(bytes: Uint8Array): string {
  return new StrictDecoder(bytes).decode(bytes, true);
}
