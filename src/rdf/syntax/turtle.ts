import { EventEmitter } from 'node:events';
import type * as RDF from '@rdfjs/types';
import { DataFactory, Parser, type Token } from 'n3';
import { printable } from '../escapes.js';
import { InputError } from '../input-error.js';
import { blankLabels, MAX_DEPTH, type ParserSettings, placed, type SyntaxParser, tripleOf } from './syntax-parser.js';

const RDF_STAR_TOKENS = new Set(['<<', '<<(', '{|', '~']);

type N3Error = Error & { context: { line: number; token?: Token } };

/** The form of N3's `parse` that its published types lack. */
interface ObservedParser {
  parse(
    input: EventEmitter,
    callbacks: { onQuad(error: N3Error | null, quad: RDF.Quad | null): void; onToken(token: Token): void },
  ): void;
}

function causeOf({ message, context }: N3Error): string {
  if (context.token?.type === 'eof') return "The file ends in the middle of a statement, or its last '.' is missing.";
  const cause = `${printable(message.replace(/ on line \d+\.$/, '').slice(0, 200))}.`;
  if (cause.startsWith('Unexpected "<'))
    return `${cause} An IRI ends with '>' and holds no space and none of <"{}|^\`\\.`;
  return /^Unexpected (?:graph|\{)|got \{/.test(cause) ? `${cause} Named graphs (TriG) are not supported.` : cause;
}

export class TurtleParser implements SyntaxParser {
  /** N3 parses a piece within the event that brings it, so errors come out of `write`. */
  private readonly input = new EventEmitter();
  private line = 1;
  private depth = 0;

  /** `linesBefore` counts the lines of the document that another parser has read. */
  constructor(
    { baseIri, blankPrefix, emit }: ParserSettings,
    private readonly linesBefore = 0,
  ) {
    const label = blankLabels(blankPrefix);
    const factory = { ...DataFactory, blankNode: (name?: string): RDF.BlankNode => DataFactory.blankNode(label(name)) };
    const parser = new Parser({ format: 'text/turtle', baseIRI: baseIri, blankNodePrefix: '', factory });
    (parser as unknown as ObservedParser).parse(this.input, {
      onToken: ({ type, line }): void => {
        this.line = line;
        if (type === ']' || type === ')') this.depth--;
        if ((type === '[' || type === '(') && ++this.depth > MAX_DEPTH) {
          throw new InputError('LIMIT_EXCEEDED', `Brackets nest more than ${MAX_DEPTH} deep.`);
        }
        if (RDF_STAR_TOKENS.has(type)) throw new InputError('UNSUPPORTED', 'RDF-star is not supported.');
      },
      onQuad: (error, quad): void => {
        if (error) throw new InputError('SYNTAX', causeOf(error), { line: linesBefore + error.context.line });
        if (quad) emit(tripleOf(quad));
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
