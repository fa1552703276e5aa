import { EventEmitter } from 'node:events';
import type * as RDF from '@rdfjs/types';
import { DataFactory, Parser, type Token } from 'n3';
import { printable, unescapeText } from '../escapes.js';
import { InputError } from '../input-error.js';
import { blankLabels, type ParserSettings, placed, type SyntaxParser, tooDeep, tripleOf } from './syntax-parser.js';

const RDF_STAR_TOKENS = new Set(['<<', '<<(', '{|', '~']);

/** An IRI with characters that the grammar forbids, raw or escaped. `checkIri` decides whether it gets through. */
const LENIENT_IRI =
  /<([^<>\\\r\n]*(?:\\u00(?:[01][\dA-Fa-f]|2[02]|3[CEce]|5[CEce]|60|7[B-Db-d])[^<>\\\r\n]*)*)>[ \t]*/y;

type Format = 'text/turtle' | 'application/trig';

type N3Error = Error & { context: { line: number; token?: Token } };

/** What N3's published types lack: its lexer's pattern for IRIs, and a form of `parse`. */
interface ObservedParser {
  readonly _lexer: { _unescapedIri: RegExp };
  parse(
    input: EventEmitter,
    callbacks: { onQuad(error: N3Error | null, quad: RDF.Quad | null): void; onToken(token: Token): void },
  ): void;
}

function causeOf({ message, context }: N3Error, format: Format): string {
  if (context.token?.type === 'eof') return "The file ends in the middle of a statement, or its last '.' is missing.";
  const cause = `${printable(message.replace(/ on line \d+\.$/, '').slice(0, 200))}.`;
  if (cause.startsWith('Unexpected "<'))
    return `${cause} An IRI ends with '>' and holds no space and none of <"{}|^\`\\.`;
  return format === 'text/turtle' && /^Unexpected (?:graph|\{)|got \{/.test(cause)
    ? `${cause} Graphs need the media type application/trig.`
    : cause;
}

export class TurtleParser implements SyntaxParser {
  /** N3 parses a piece within the event that brings it, so errors come out of `write`. */
  private readonly input = new EventEmitter();
  private line = 1;
  private depth = 0;

  /** `linesBefore` counts the lines of the document that another parser has read. */
  constructor(
    settings: ParserSettings,
    format: Format,
    private readonly linesBefore = 0,
  ) {
    const label = blankLabels(settings.blankPrefix);
    const factory = {
      ...DataFactory,
      namedNode: <Iri extends string>(value: Iri): RDF.NamedNode<Iri> =>
        DataFactory.namedNode(unescapeText(value) as Iri),
      blankNode: (name?: string): RDF.BlankNode => DataFactory.blankNode(label(name)),
    };
    const parser = new Parser({ format, baseIRI: settings.baseIri, blankNodePrefix: '', factory });
    const observed = parser as unknown as ObservedParser;
    observed._lexer._unescapedIri = LENIENT_IRI;
    observed.parse(this.input, {
      onToken: ({ type, line }): void => {
        this.line = line;
        if (type === ']' || type === ')') this.depth--;
        if ((type === '[' || type === '(') && ++this.depth > settings.maxDepth) {
          throw tooDeep('Brackets', settings.maxDepth);
        }
        if (RDF_STAR_TOKENS.has(type)) throw new InputError('UNSUPPORTED', 'RDF-star is not supported.');
      },
      onQuad: (error, quad): void => {
        if (error) throw new InputError('SYNTAX', causeOf(error, format), { line: linesBefore + error.context.line });
        if (quad) settings.emit(tripleOf(quad, settings));
      },
    });
  }

  write(text: string): void {
    this.send('data', text);
  }

  end(): void {
    this.send('end');
  }

  private send(event: 'data' | 'end', text?: string): void {
    try {
      this.input.emit(event, text);
    } catch (error) {
      throw placed(error, { line: this.linesBefore + this.line });
    }
  }
}
