import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { pastLimit } from '../past-limit.js';
import { codePointEscape, MULTI_CHARACTER_ESCAPES, propertyClass, subtractClass } from './character-classes.js';

const MAX_SUBTRACTIONS = 8;
const CONTROL_ESCAPES = new Map(Object.entries({ n: 0x0a, r: 0x0d, t: 0x09 }));

class MalformedPattern extends Error {}

/** Applied to each part of a pattern that stands for one character. */
type AtomWrapper = (atom: string) => string;

function verbatim(text: string, wrap: AtomWrapper): string {
  return Array.from(text, (character) => wrap(codePointEscape(character.codePointAt(0) ?? 0))).join('');
}

/** The flag `x` leaves the space inside a class alone. */
function withoutSpace(source: string): string {
  let depth = 0;
  return source.replace(/\\.|[[\] \t\r\n]/gs, (token) => {
    if (token === '[') depth++;
    else if (token === ']') depth = Math.max(depth - 1, 0);
    return depth === 0 && token.trim() === '' ? '' : token;
  });
}

class Translator {
  private at = 0;
  private subtractions = 0;

  constructor(
    private readonly source: string,
    private readonly flags: string,
    private readonly wrap: AtomWrapper,
  ) {}

  pattern(): string {
    let result = '';
    let depth = 0;
    while (this.at < this.source.length) {
      if (this.take(/\(\?<?[=!]/y)) throw this.unsupported('a look-around');
      const [opening] = this.take(/\((?:\?:)?|\|/y) ?? [];
      const closing = !opening && this.take(/\)/y);
      if (opening && opening !== '|') depth++;
      if (closing && --depth < 0) throw new MalformedPattern();
      result += opening ?? (closing ? ')' : (this.assertion() ?? this.wrap(this.atom()))) + this.quantifier();
    }
    if (depth > 0) throw new MalformedPattern();
    return result;
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const match = token.exec(this.source);
    if (match) this.at = token.lastIndex;
    return match;
  }

  private unsupported(construct: string): InputError {
    const message = `The regular expression ${excerpt(this.source)} has ${construct}, which is not supported.`;
    return new InputError('UNSUPPORTED', message);
  }

  private quantifier(): string {
    const [text = '', least, most] = this.take(/(?:[?*+]|\{(\d+)(?:,(\d*))?\})\??/y) ?? [];
    if (most && Number(most) < Number(least)) throw new MalformedPattern();
    return text.replace(/\b0+(?=\d)/g, '');
  }

  private assertion(): string | undefined {
    return this.take(/[$^]|\\[bB]/y)?.[0];
  }

  private atom(): string {
    if (this.take(/\./y)) return this.flags.includes('s') ? '(?s:.)' : '[^\\n\\r]';
    if (this.take(/\[/y)) return `[${this.characterClass()}]`;
    if (this.take(/\\[1-9]/y)) throw this.unsupported('a back-reference');
    if (this.take(/[?*+{]/y)) throw new MalformedPattern();
    const item = this.item();
    // The flag `i` does not widen a category such as \p{Lu}.
    return typeof item === 'number' ? codePointEscape(item) : `(?-i:[${item}])`;
  }

  /** A code point, or a class. */
  private item(): number | string {
    const [, sign, name] = this.take(/\\([pP])\{([\w-]+)\}/y) ?? [];
    const [, escaped, plain] = (sign ? null : this.take(/\\(.)|([^\\])/suy)) ?? [];
    let item: number | string | undefined = plain?.codePointAt(0);
    if (sign) item = propertyClass(name, sign === 'P');
    else if (escaped && /[ -/:-@[-`{-~]/.test(escaped)) item = escaped.charCodeAt(0);
    else if (escaped) item = CONTROL_ESCAPES.get(escaped) ?? MULTI_CHARACTER_ESCAPES.get(escaped);
    if (item === undefined) throw new MalformedPattern();
    return item;
  }

  private range(): string {
    if (this.take(/[[\]]/y)) throw new MalformedPattern();
    const first = this.item();
    if (typeof first === 'string') return first;
    if (!this.take(/-(?![[\]])/y)) return codePointEscape(first);
    const last = this.item();
    if (typeof last === 'string' || last < first) throw new MalformedPattern();
    return `${codePointEscape(first)}-${codePointEscape(last)}`;
  }

  /** From after the opening bracket to after the closing one. */
  private characterClass(): string {
    let items = (this.take(/\^/y) ? '^' : '') + this.range();
    while (!this.take(/\]/y)) {
      if (this.take(/-\[/y)) return this.subtraction(items);
      items += this.range();
    }
    return items;
  }

  private subtraction(whole: string): string {
    if (++this.subtractions > MAX_SUBTRACTIONS)
      throw pastLimit('A regular expression has', MAX_SUBTRACTIONS, 'class subtractions');
    const part = this.characterClass();
    if (!this.take(/\]/y)) throw new MalformedPattern();
    return subtractClass(whole, part, this.flags.includes('i'));
  }
}

/**
 * From the syntax of XPath Functions 3.1, Section 5.6.1; undefined if the pattern or the flags are malformed.
 * Like common stores, it also takes leading flags such as `(?i)`, `\b`, `\B`, and a backslash before any punctuation.
 */
export function toRe2Syntax(source: string, flags: string, wrap: AtomWrapper = (atom) => atom): string | undefined {
  if (!/^[smixq]*$/.test(flags)) return undefined;
  const [leading = '', inline = ''] = (flags.includes('q') ? null : /^\(\?([smix]+)\)/.exec(source)) ?? [];
  const letters = flags + inline;
  const modes = ['i', 'm'].map((letter) => (letters.includes(letter) ? `(?${letter})` : '')).join('');
  if (letters.includes('q')) return modes + verbatim(source, wrap);
  const rest = source.slice(leading.length);
  try {
    return modes + new Translator(letters.includes('x') ? withoutSpace(rest) : rest, letters, wrap).pattern();
  } catch (error) {
    if (error instanceof MalformedPattern) return undefined;
    throw error;
  }
}
