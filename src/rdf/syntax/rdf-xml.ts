import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import { type IActiveTag, RdfXmlParser } from 'rdfxml-streaming-parser';
import { excerpt, printable } from '../escapes.js';
import { InputError } from '../input-error.js';
import { resolveIri } from '../resolve-iri.js';
import { OWL, RDF as RDF_NAMESPACE } from '../vocabulary.js';
import { blankLabels, type ParserSettings, placed, type SyntaxParser, tooDeep, tripleOf } from './syntax-parser.js';
import { XmlEntities } from './xml-entities.js';

/** Entities may add this many characters for each one of the document, beyond a first million. */
const MAX_ENTITY_GROWTH = 50;

type Tag = Parameters<RdfXmlParser['onTag']>[0];

/** What the library keeps private, and its faults cannot be mended without. */
interface Internals {
  readonly activeTagStack: IActiveTag[];
  readonly saxParser: {
    readonly line: number;
    readonly ENTITIES: Record<string, string>;
    write(text: string): void;
    close(): void;
  };
}

function checkRoot({ uri, local, name, attributes }: Tag): void {
  const hasRdfAttribute = Object.values(attributes).some((attribute) => attribute.uri === RDF_NAMESPACE);
  if (uri === OWL && local === 'Ontology' && !hasRdfAttribute) {
    throw new InputError('UNSUPPORTED', 'This is OWL/XML, not RDF/XML. Save the ontology as RDF/XML or Turtle.');
  }
  if (!uri || local === 'html' || local === 'sparql') {
    throw new InputError('SYNTAX', `This is XML but not RDF/XML: its root element is ${excerpt(name)}.`);
  }
}

function escapeXml(text: string, special: RegExp): string {
  const names: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };
  return text.replace(special, (character) => `&${names[character]};`);
}

/** The library's parser, driven without its stream, and mended where it would lose or change data in silence. */
class MendedParser extends RdfXmlParser {
  readonly internals = this as unknown as Internals;
  entityAllowance = 1_000_000;
  depth = 0;

  constructor(private readonly settings: ParserSettings) {
    const dataFactory = new DataFactory();
    const [label, blankNode] = [blankLabels(settings.blankPrefix), dataFactory.blankNode.bind(dataFactory)];
    dataFactory.blankNode = (name): ReturnType<typeof blankNode> => blankNode(label(name));
    super({ dataFactory, baseIRI: settings.baseIri, trackPosition: true, validateUri: false });
    this.on('error', (error: Error) => {
      throw error;
    });
  }

  override push(quad: RDF.Quad): boolean {
    this.settings.emit(tripleOf(quad, this.settings));
    return true;
  }

  override valueToUri(value: string, { baseIRI }: IActiveTag): RDF.NamedNode {
    return this.uriToNamedNode(resolveIri(value, baseIRI || undefined));
  }

  override validateNcname(value: string): void {
    if (value.includes('#')) throw this.newParseError(`Not a valid NCName: ${value}`);
    super.validateNcname(value.replaceAll('\u00B7', '-'));
  }

  protected override onTag(tag: Tag): void {
    if (++this.depth > this.settings.maxDepth) throw tooDeep('Elements', this.settings.maxDepth);
    if (this.depth === 1 && !(tag.uri === RDF_NAMESPACE && tag.local === 'RDF')) {
      checkRoot(tag);
      // rdf:RDF is optional, but without it the library drops the root's rdf:about and property attributes.
      super.onTag({ ...tag, uri: RDF_NAMESPACE, local: 'RDF', attributes: {} });
    }
    const isInXmlLiteral = this.internals.activeTagStack.at(-1)?.childrenStringTags;
    for (const attribute of Object.values(tag.attributes)) {
      if (isInXmlLiteral) attribute.value = escapeXml(attribute.value, /[&<"]/g);
      else if (attribute.uri === RDF_NAMESPACE && attribute.local === 'parseType' && attribute.value === 'Triple') {
        throw new InputError('UNSUPPORTED', 'RDF-star is not supported.');
      }
    }
    super.onTag(tag);
  }

  /** The library keeps only the last part of a text that a comment or a CDATA section divides. */
  protected override onText(text: string): void {
    const open = this.internals.activeTagStack.at(-1);
    if (open?.childrenStringTags) super.onText(escapeXml(text, /[&<>]/g));
    else if (open?.predicate && !open.hadChildren) super.onText((open.text ?? '') + text);
    else if (open && text.trim()) throw this.newParseError(`The text ${excerpt(text.trim())} is no property's value`);
  }

  protected override onCloseTag(): void {
    this.depth--;
    super.onCloseTag();
  }

  /** The library does not expand an entity inside another. */
  protected override onDoctype(doctype: string): void {
    const entities = new XmlEntities(doctype);
    for (const name of entities.names()) {
      const get = (): string => {
        this.entityAllowance -= entities.textOf(name).length;
        if (this.entityAllowance >= 0) return entities.textOf(name);
        throw new InputError('LIMIT_EXCEEDED', `Entities make the file over ${MAX_ENTITY_GROWTH} times as long.`);
      };
      Object.defineProperty(this.internals.saxParser.ENTITIES, name, { get });
    }
  }
}

export class RdfXmlSyntaxParser implements SyntaxParser {
  private readonly parser: MendedParser;
  private isEmpty = true;
  private blankLines = 0;

  constructor(settings: ParserSettings) {
    this.parser = new MendedParser(settings);
  }

  write(text: string): void {
    // XML allows nothing before its declaration, but templates often leave blank lines there.
    const content = this.isEmpty ? text.trimStart() : text;
    this.blankLines += text.slice(0, text.length - content.length).split('\n').length - 1;
    this.isEmpty &&= content === '';
    this.parser.entityAllowance += MAX_ENTITY_GROWTH * content.length;
    this.explaining(() => this.parser.internals.saxParser.write(content));
  }

  end(): void {
    this.explaining(() => {
      if (this.parser.depth > 0) throw new InputError('SYNTAX', 'The file is cut off: its root element is not closed.');
      if (!this.isEmpty) this.parser.internals.saxParser.close();
    });
  }

  private explaining(step: () => void): void {
    try {
      step();
    } catch (error) {
      const place = { line: this.blankLines + this.parser.internals.saxParser.line };
      if (error instanceof InputError) throw placed(error, place);
      const cause = (error as Error).message.replace(/^(?:\d+:\d+|Line \d+ column \d+): |\.$/g, '');
      throw new InputError('SYNTAX', `Not valid RDF/XML: ${printable(cause.slice(0, 200))}.`, place);
    }
  }
}
