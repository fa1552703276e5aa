import { NAME_START } from '../../rdf/term.js';

interface Span {
  readonly start: number;
  readonly end: number;
}

/** A part of a query's text that an application may fill in anew for each request. Terms are as they were written. */
export type Filler = Span &
  (
    | { readonly kind: 'term'; readonly text: string }
    /** The list after IN, with its brackets. */
    | { readonly kind: 'members'; readonly members: readonly string[] }
    /** What stands between the braces of VALUES. Null is UNDEF. */
    | { readonly kind: 'rows'; readonly rows: readonly (readonly (string | null)[])[] }
    | { readonly kind: 'page'; readonly offset?: number; readonly limit?: number }
  );

export interface Scan {
  /** The text without its comments, and with a mark of its kind in the place of each filler. */
  readonly key: string;
  /** In the order written. */
  readonly fillers: readonly Filler[];
}

// The terminals of SPARQL 1.1, Section 19.8, as the parser reads them. A prefix has a bound, so that a long word with
// dots in it is not read over and over in search of a colon.
const VARIABLE_PART = `${NAME_START}\\u00B7\\u0300-\\u036F\\u203F\\u2040`;
const NAME_PART = `${VARIABLE_PART}\\-`;
const ESCAPED = "%[\\dA-Fa-f]{2}|\\\\[!#$%&'()*+,./;=?@_~\\-]";
const PREFIX = `(?:(?![\\d_])[${NAME_START}](?:[${NAME_PART}.]{0,200}[${NAME_PART}])?)?:`;
const LOCAL = `(?:[${NAME_START}:]|${ESCAPED})(?:\\.*(?:[${NAME_PART}:]|${ESCAPED}))*`;
const IRI = '<[^\\0- "<>\\\\^`{|}]*>';
const NAME = `${PREFIX}(?:${LOCAL})?`;
const VARIABLE = `[?$][${VARIABLE_PART}]+`;
const SPACE = '[ \\t\\r\\n]*';
const CHARACTER_ESCAPE = `\\\\["'\\\\bfnrt]`;

function quoted(quote: string): string {
  const [plain, inLine] = [`[^${quote}\\\\]*`, `[^${quote}\\\\\\r\\n]*`];
  const long = `${quote.repeat(3)}${plain}(?:(?:${CHARACTER_ESCAPE}|${quote}(?!${quote}{2}))${plain})*${quote}{3}`;
  return `${long}|${quote}${inLine}(?:${CHARACTER_ESCAPE}${inLine})*${quote}`;
}

function sticky(source: string): RegExp {
  return new RegExp(source, 'uy');
}

const LANGUAGE = '@[A-Za-z]+(?:-[\\dA-Za-z]+)*';
const TOKENS = {
  iri: sticky(IRI),
  name: sticky(NAME),
  string: sticky(`(?:${quoted('"')}|${quoted("'")})(?:${LANGUAGE}|\\^\\^(?:${IRI}|${NAME}))?`),
  number: /[+-]?(?:(?:\d+\.\d*|\.?\d+)[Ee][+-]?\d+|\d+(?:\.\d+)?)/y,
  boolean: /(?:true|false)\b/y,
  variable: sticky(`${VARIABLE}|${LANGUAGE}|_:[${NAME_PART}.]*`),
  word: /\w+/y,
  comment: /#[^\r\n]*/y,
  space: sticky(SPACE),
  undefined: /undef(?![\w.:\u0080-\uFFFF-])/iy,
  declared: sticky(`${SPACE}(?:${PREFIX}${SPACE})?${IRI}`),
  columns: sticky(`${SPACE}(?:${VARIABLE}|\\(${SPACE}(?:${VARIABLE}${SPACE})+\\))${SPACE}\\{`),
  page: /(limit|offset)[ \t\r\n]+(\d+)(?:[ \t\r\n]+(?!\1)(?:limit|offset)[ \t\r\n]+(\d+))?(?![\w.])/iy,
};

/** Characters that begin no term, comment or keyword. */
const IS_PLAIN = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(!/[\w<"'#?$@:+.-]/.test(String.fromCharCode(code))),
);

/** Terms of one mark can stand in each other's places without a change in how the text around them is read. */
function markOf(term: string): string {
  const first = term[0];
  if (first === '"' || first === "'") return '"';
  if (first === '+' || first === '-' || first === '.') return first;
  if (first <= '9') return '0';
  return term === 'true' || term === 'false' ? 't' : '<';
}

class Scanner {
  private readonly fillers: Filler[] = [];
  /** In lower case. */
  readonly words: string[] = [];
  private readonly keyParts: string[] = [];
  private at = 0;
  private copied = 0;

  constructor(private readonly text: string) {}

  scan(): Scan {
    const { text, fillers, keyParts } = this;
    while (this.at < text.length) {
      if (IS_PLAIN[text.charCodeAt(this.at)]) this.at++;
      else this.token();
    }
    // With their number in it, no text can imitate the marks.
    keyParts.push(text.slice(this.copied), `\0${fillers.length}`);
    return { key: keyParts.join(''), fillers };
  }

  private token(): void {
    const start = this.at;
    const first = this.text[start];
    if (first === '?' || first === '$' || first === '@' || first === '_') {
      if (!this.pass(TOKENS.variable)) this.at++;
      return;
    }
    const text = this.term();
    if (text !== undefined) this.lift({ kind: 'term', text, start, end: this.at }, markOf(text));
    else if (this.pass(TOKENS.word)) this.afterWord(start);
    else if (this.pass(TOKENS.comment)) this.leaveOut(start, this.at, '');
    else if (first !== '"' && first !== "'") this.at++;
    else {
      // Nothing can be told of what follows a string that is not closed, so all of it may be keywords.
      for (const [word] of this.text.slice(start).matchAll(/\w+/g)) this.words.push(word.toLowerCase());
      this.at = this.text.length;
    }
  }

  private afterWord(start: number): void {
    const end = this.at;
    const word = this.text.slice(start, end).toLowerCase();
    this.words.push(word);
    if (word === 'prefix' || word === 'base') this.pass(TOKENS.declared);
    else if (word === 'limit' || word === 'offset') this.page(start, word);
    // A list that holds anything else is read again, token by token.
    else if (word === 'in' ? !this.members() : word === 'values' && !this.rows()) this.at = end;
  }

  private page(start: number, word: 'limit' | 'offset'): void {
    TOKENS.page.lastIndex = start;
    const found = TOKENS.page.exec(this.text);
    if (!found) return;
    const [first, second] = [found[2], found[3]].map((digits) => (digits ? Number(digits) : undefined));
    const [limit, offset] = word === 'limit' ? [first, second] : [second, first];
    this.at = TOKENS.page.lastIndex;
    this.lift({ kind: 'page', limit, offset, start, end: this.at }, 'L');
  }

  private members(): boolean {
    if (!this.sign('(')) return false;
    const start = this.at - 1;
    const members: string[] = [];
    do {
      this.pass(TOKENS.space);
      const member = this.term();
      if (member === undefined) return false;
      members.push(member);
    } while (this.sign(','));
    if (!this.sign(')')) return false;
    this.lift({ kind: 'members', members, start, end: this.at }, ',');
    return true;
  }

  private rows(): boolean {
    const before = this.at;
    if (!this.pass(TOKENS.columns)) return false;
    const start = this.at;
    const columns = this.text.slice(before, start);
    const hasBrackets = columns.includes('(');
    // A column with UNDEF in it is planned for in another way, so that is part of the key.
    const gaps = Array.from(columns.matchAll(/[?$]/g), () => 0);
    const rows: (string | null)[][] = [];
    while (!this.sign('}')) {
      if (hasBrackets && !this.sign('(')) return false;
      const row: (string | null)[] = [];
      while (row.length < gaps.length) {
        this.pass(TOKENS.space);
        const cell = this.pass(TOKENS.undefined) ? null : this.term();
        if (cell === undefined) return false;
        if (cell === null) gaps[row.length] = 1;
        row.push(cell);
      }
      if (hasBrackets && !this.sign(')')) return false;
      rows.push(row);
    }
    this.lift({ kind: 'rows', rows, start, end: this.at - 1 }, `V${gaps.join('')}`);
    return true;
  }

  private term(): string | undefined {
    const start = this.at;
    const first = this.text[start];
    let isTerm: boolean;
    if (first === '<') isTerm = this.pass(TOKENS.iri);
    else if (first === '"' || first === "'") isTerm = this.pass(TOKENS.string);
    else if (first <= '9') isTerm = this.pass(TOKENS.number);
    else isTerm = this.pass(TOKENS.name) || this.pass(TOKENS.boolean);
    return isTerm ? this.text.slice(start, this.at) : undefined;
  }

  private sign(sign: string): boolean {
    this.pass(TOKENS.space);
    if (this.text[this.at] !== sign) return false;
    this.at++;
    return true;
  }

  private pass(token: RegExp): boolean {
    token.lastIndex = this.at;
    if (!token.test(this.text)) return false;
    this.at = token.lastIndex;
    return true;
  }

  private lift(filler: Filler, mark: string): void {
    this.fillers.push(filler);
    this.leaveOut(filler.start, filler.end, `\0${mark}`);
  }

  private leaveOut(start: number, end: number, instead: string): void {
    this.keyParts.push(this.text.slice(this.copied, start), instead);
    this.copied = end;
  }
}

/**
 * One pass over the tokens of a query whose code point escapes have been replaced. It knows no grammar and refuses
 * nothing: `Template` asks the parser, once for each key, what the fillers are.
 */
export function scan(text: string): Scan {
  return new Scanner(text).scan();
}

/** The words of any text, also of one that is no SPARQL, outside its terms, variables and comments. In lower case. */
export function keywordsIn(text: string): string[] {
  const scanner = new Scanner(text);
  scanner.scan();
  return scanner.words;
}

export interface Token {
  readonly text: string;
  readonly start: number;
}

const ANY_TOKEN = [TOKENS.comment, TOKENS.variable, TOKENS.iri, TOKENS.string, TOKENS.name, TOKENS.word];

/** Of a text whose code point escapes have been replaced, without its comments. Any other sign is a token of its own. */
export function* tokensOf(text: string): Generator<Token> {
  for (let start = 0, end = 0; start < text.length; start = end) {
    const token = ANY_TOKEN.find((kind) => {
      kind.lastIndex = start;
      return kind.test(text);
    });
    end = token?.lastIndex ?? start + 1;
    if (token !== TOKENS.comment && /\S/.test(text[start])) yield { text: text.slice(start, end), start };
  }
}
