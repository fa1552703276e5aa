import { excerpt } from '../escapes.js';
import { InputError } from '../input-error.js';
import { checkIri } from '../term.js';
import { JsonLdSyntaxParser } from './json-ld.js';
import { NTriplesParser } from './n-triples.js';
import { RdfXmlSyntaxParser } from './rdf-xml.js';
import type { ParserSettings, SyntaxParser } from './syntax-parser.js';
import { TurtleParser } from './turtle.js';

type ParserMaker = (settings: ParserSettings) => SyntaxParser;

const PARSERS = new Map<string, ParserMaker>([
  ['application/n-triples', (settings) => new NTriplesParser(settings, 'n-triples')],
  ['application/n-quads', (settings) => new NTriplesParser(settings, 'n-quads')],
  ['text/turtle', (settings) => new TurtleParser(settings, 'text/turtle')],
  ['application/trig', (settings) => new TurtleParser(settings, 'application/trig')],
  ['application/ld+json', (settings) => new JsonLdSyntaxParser(settings)],
  ['application/rdf+xml', (settings) => new RdfXmlSyntaxParser(settings)],
]);

const RDF_MEDIA_TYPES: readonly string[] = [...PARSERS.keys()];

const HEAD_CHARACTERS = 1024;
/** Bounds what a parser can be made to hold, as by a string that never closes. */
const MAX_CHARACTERS_WITHOUT_TRIPLE = 32_000_000;
/** Bounds a batch, where a huge prefix or subject is used again and again. */
const MAX_CHARACTERS_FROM_PIECE = 128_000_000;

/** An element is told from an IRI by its attributes: RDF/XML cannot do without a namespace declaration. */
const XML = /^\s*<(?:\?xml|!|[\p{L}_][\p{L}\p{N}_.:-]*\s+[^\s=<>]+\s*=)/u;

/** TriG can start with a brace or a bracket too, but with no string or brace after it. */
const JSON_START = /^\s*(?:\{\s*(?:"|$)|\[\s*(?:\{|\]\s*$))/;

/** They only explain a document that has failed to parse. */
const MISTAKEN_FILES: readonly [start: RegExp, message: string][] = [
  [
    /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--(?:(?!-->).)*-->\s*)*<(?:!doctype\s+html|html|head|body)[\s>]/is,
    'This is an HTML page, not RDF. Download the raw file instead of the page that shows it.',
  ],
  [/^\s*(?:Prefix|Ontology)\s*[(:]/, "This is OWL's functional or Manchester syntax. Save it as RDF/XML or Turtle."],
  [/^version https:\/\/git-lfs/, "This is a Git LFS pointer, not the file itself. Run 'git lfs pull'."],
];

function makerOf(mediaType: string): ParserMaker {
  const maker = PARSERS.get(mediaType.split(';')[0].trim().toLowerCase());
  if (maker) return maker;
  const known = RDF_MEDIA_TYPES.join(', ');
  throw new InputError('UNSUPPORTED', `The media type ${excerpt(mediaType)} is not supported. Use one of ${known}.`);
}

function detectedParser(head: string, settings: ParserSettings): SyntaxParser {
  if (XML.test(head)) return new RdfXmlSyntaxParser(settings);
  return JSON_START.test(head) ? new JsonLdSyntaxParser(settings) : new NTriplesParser(settings, 'unknown');
}

/** Reads a document in the syntax of its media type or, without one, in the syntax that its start shows. */
export class DocumentParser implements SyntaxParser {
  private readonly settings: ParserSettings;
  private parser?: SyntaxParser;
  private head = '';
  private charactersWithoutTriple = 0;
  private charactersFromPiece = 0;

  constructor(settings: ParserSettings, mediaType: string | undefined) {
    if (settings.baseIri !== undefined) checkIri(settings.baseIri);
    this.settings = {
      ...settings,
      emit: (triple): void => {
        this.charactersWithoutTriple = 0;
        this.charactersFromPiece += triple[0].length + triple[1].length + triple[2].length + (triple[3]?.length ?? 0);
        if (this.charactersFromPiece > MAX_CHARACTERS_FROM_PIECE) {
          throw new InputError('LIMIT_EXCEEDED', 'A very long IRI is repeated too often to be held in memory.');
        }
        settings.emit(triple.length === 3 || settings.keepsGraphs ? triple : [triple[0], triple[1], triple[2]]);
      },
    };
    if (mediaType) this.parser = makerOf(mediaType)(this.settings);
  }

  write(text: string): void {
    this.charactersFromPiece = 0;
    const hadHead = this.head.length >= HEAD_CHARACTERS;
    if (!hadHead) this.head += text;
    if (this.head.length >= HEAD_CHARACTERS) this.run((parser) => parser.write(hadHead ? text : this.head));
    this.charactersWithoutTriple += text.length;
    if (this.charactersWithoutTriple > MAX_CHARACTERS_WITHOUT_TRIPLE) {
      const limit = MAX_CHARACTERS_WITHOUT_TRIPLE.toLocaleString('en');
      throw new InputError('LIMIT_EXCEEDED', `A statement is longer than ${limit} characters. Is a string left open?`);
    }
  }

  end(): void {
    if (this.head.length < HEAD_CHARACTERS) this.run((parser) => parser.write(this.head));
    this.run((parser) => parser.end());
  }

  async readOn(): Promise<boolean> {
    this.charactersFromPiece = 0;
    try {
      return (await this.parser?.readOn?.()) ?? false;
    } catch (error) {
      throw this.explained(error);
    }
  }

  private run(step: (parser: SyntaxParser) => void): void {
    this.parser ??= detectedParser(this.head, this.settings);
    try {
      step(this.parser);
    } catch (error) {
      throw this.explained(error);
    }
  }

  private explained(error: unknown): unknown {
    if (error instanceof RangeError) return new InputError('LIMIT_EXCEEDED', 'A statement is too long or too deep.');
    const head = this.head.slice(0, HEAD_CHARACTERS);
    const mistaken = error instanceof InputError && MISTAKEN_FILES.find(([start]) => start.test(head));
    if (mistaken) return new InputError('UNSUPPORTED', mistaken[1], { line: 1 });
    return error instanceof InputError && JSON_START.test(head) && !(this.parser instanceof JsonLdSyntaxParser)
      ? new InputError('SYNTAX', 'This is JSON. JSON-LD needs the media type application/ld+json.', { line: 1 })
      : error;
  }
}
