import { excerpt } from '../escapes.js';
import { InputError } from '../input-error.js';
import { isBlank, isIri, isLiteral, parseTermWith, type Term, type Triple } from '../term.js';
import { XSD } from '../vocabulary.js';
import { type ParserSettings, placed, type SyntaxParser } from './syntax-parser.js';
import { TurtleParser } from './turtle.js';

// Most lines of a dump are canonical already, and one match reads them.
const IRI_CHARACTERS = String.raw`[!$&-;=?-Z_a-z~\u00A0-\uFFFF]*`;
const IRI_PART = `${IRI_CHARACTERS}(?:%[0-9A-Fa-f]{2}${IRI_CHARACTERS})*`;
const IRI = `<[A-Za-z][A-Za-z0-9+.-]*:${IRI_PART}(?:#${IRI_PART})?>`;
const LITERAL = String.raw`"[ !#-[\]-~\u0080-\uFFFF]*"(?:@[a-z]+(?:-[a-z0-9]+)*|\^\^(?!<${XSD}string>)${IRI})?`;
const CANONICAL_LINE = new RegExp(
  String.raw`^(${IRI})[ \t]*(${IRI})[ \t]*(${IRI}|${LITERAL})[ \t]*(?:(${IRI})[ \t]*)?\.[ \t]*$`,
);

/** Only finds where a term ends: `parseTermWith` judges it. */
const TERM = /<[^>]*>|_:[^ \t<"#]*[^ \t<"#.]|"[^"\\]*(?:\\.[^"\\]*)*"(?:@[\w-]+|\^\^<[^>]*>)?/y;
const GRAPH_AND_DOT = /^(?:<[^<>]*>|_:\S+)\s*\./;
const NOTHING = /^[ \t\uFEFF]*(?:#|$)/;
const LINE_END = /\r\n?|\n/;
const AFTER_LINE_END = /(?<=\n|\r(?!\n))/;
const POSITIONS: readonly [expected: string, allows: (term: Term) => boolean][] = [
  ['an IRI or a blank node as the subject', (term) => !isLiteral(term)],
  ['an IRI as the predicate', isIri],
  ['an IRI, a blank node or a closed string as the object', () => true],
];
const LONGEST_LINE_BEFORE_TURTLE = 1 << 20;

function unexpected(rest: string, expected: string): InputError {
  if (/^(?:<<|\{\|)/.test(rest)) return new InputError('UNSUPPORTED', 'RDF-star is not supported.');
  return new InputError('SYNTAX', `Expected ${expected}, but found ${rest ? excerpt(rest) : 'the end of the line'}.`);
}

/** N-Triples and N-Quads. */
export class NTriplesParser implements SyntaxParser {
  private unfinished = '';
  private linesRead = 0;
  private turtle?: TurtleParser;

  /**
   * A Turtle file may begin with any number of plain lines, so its start cannot tell the two apart. While the syntax
   * is unknown, a fourth term makes it N-Quads, and any other line that is not N-Triples hands the rest of the document
   * to the parser of TriG, which includes Turtle.
   */
  constructor(
    private readonly settings: ParserSettings,
    private syntax: 'n-triples' | 'n-quads' | 'unknown',
  ) {}

  private get mayBeTurtle(): boolean {
    return this.syntax === 'unknown';
  }

  write(text: string): void {
    if (this.turtle) {
      this.turtle.write(text);
      return;
    }
    // A final CR waits for the next piece, which may start with its LF.
    const cut = Math.max(text.lastIndexOf('\n'), text.slice(0, -1).lastIndexOf('\r')) + 1;
    if (cut > 0) this.readLines(this.unfinished + text.slice(0, cut), text.slice(cut));
    else this.unfinished += text;
    if (!this.turtle && this.mayBeTurtle && this.unfinished.length > LONGEST_LINE_BEFORE_TURTLE) this.turnToTurtle('');
  }

  end(): void {
    if (!this.turtle) this.readLines(this.unfinished, '');
    this.turtle?.end();
  }

  private readLines(whole: string, unfinished: string): void {
    this.unfinished = unfinished;
    const lines = whole.split(whole.includes('\r') ? LINE_END : '\n');
    if (lines.at(-1) === '') lines.pop();
    const stop = lines.findIndex((line) => !this.read(line));
    if (stop >= 0) this.turnToTurtle(whole.split(AFTER_LINE_END).slice(stop).join(''));
  }

  private turnToTurtle(unread: string): void {
    this.turtle = new TurtleParser(this.settings, 'application/trig', this.linesRead);
    this.turtle.write(unread + this.unfinished);
  }

  /** False if the line is left to the Turtle parser. */
  private read(line: string): boolean {
    try {
      const match = CANONICAL_LINE.exec(line);
      if (match?.[4]) {
        this.noteGraph();
        this.settings.emit([match[1], match[2], match[3], match[4]]);
      } else if (match) this.settings.emit([match[1], match[2], match[3]]);
      else if (!NOTHING.test(line)) this.settings.emit(this.parse(line));
    } catch (error) {
      if (this.mayBeTurtle && error instanceof InputError && error.code === 'SYNTAX') return false;
      throw placed(error, { line: this.linesRead + 1 });
    }
    this.linesRead++;
    return true;
  }

  private parse(line: string): Triple {
    let rest = line.trimStart();
    const take = (expected: string, allows: (term: Term) => boolean): string => {
      TERM.lastIndex = 0;
      const written = rest.startsWith('<<') ? undefined : TERM.exec(rest)?.[0];
      if (!written || !allows(written)) throw unexpected(rest, expected);
      rest = rest.slice(written.length).trimStart();
      return written;
    };
    const terms = POSITIONS.map(([expected, allows]) => take(expected, allows));
    if (GRAPH_AND_DOT.test(rest)) {
      this.noteGraph();
      terms.push(take('an IRI or a blank node as the graph', () => true));
    }
    if (rest[0] !== '.') throw unexpected(rest, "'.' after the object");
    if (!NOTHING.test(rest.slice(1))) throw unexpected(rest.slice(1).trimStart(), 'the end of the line');
    const [subject, predicate, object, ...graph] = terms.map((written) => {
      const term = parseTermWith(written, this.settings.checkIri);
      return isBlank(term) ? `_:${this.settings.blankPrefix}${term.slice(2)}` : term;
    });
    return [subject, predicate, object, ...graph];
  }

  private noteGraph(): void {
    if (this.syntax === 'n-triples')
      throw new InputError('SYNTAX', 'This line has a fourth term. N-Quads needs the media type application/n-quads.');
    this.syntax = 'n-quads';
  }
}
