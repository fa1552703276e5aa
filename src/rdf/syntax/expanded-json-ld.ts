import { checkCharacters } from '../escapes.js';
import { InputError } from '../input-error.js';
import { iri, literal, type Term, type Triple } from '../term.js';
import { RDF, RDF_TYPE, XSD } from '../vocabulary.js';
import { canonicalJson } from './json.js';
import { blankLabels, type ParserSettings } from './syntax-parser.js';

type Properties = Readonly<Record<string, readonly Expanded[]>>;

/** A node, value or list object in expanded form. Its keys that are no keywords are `Properties`. */
export interface Expanded {
  readonly '@id'?: string | null;
  readonly '@type'?: string | readonly string[];
  readonly '@value'?: unknown;
  readonly '@language'?: string;
  readonly '@direction'?: string;
  readonly '@list'?: readonly Expanded[];
  readonly '@graph'?: readonly Expanded[];
  readonly '@included'?: readonly Expanded[];
  readonly '@reverse'?: Properties;
}

/** JSON-LD allows any character in a label, and N-Triples does not. */
function plainLabel(written: string): string {
  return written.replace(/[^A-Za-z0-9]/g, (character) => `_${character.charCodeAt(0).toString(16)}_`) || '_';
}

function lexicalAndType(value: unknown, type: string | undefined): [lexical: string, datatype: string] {
  if (type === '@json') return [canonicalJson(value), `${RDF}JSON`];
  if (typeof value !== 'number') return [String(value), type ?? XSD + typeof value];
  if (Number.isSafeInteger(value) && type !== `${XSD}double`) return [String(value), type ?? `${XSD}integer`];
  const [mantissa, exponent] = value.toExponential().split('e');
  return [`${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`, type ?? `${XSD}double`];
}

/**
 * Section 8 of the JSON-LD 1.1 Processing Algorithms. The library's own conversion drops
 * triples with a relative or ill-formed IRI, and respells doubles that are given as strings.
 */
export class ExpandedJsonLd {
  private readonly label: (written?: string) => string;
  /** The name of the graph that is being read, unless that is the default graph. */
  private graph: [] | [Term] = [];

  constructor(
    private readonly settings: ParserSettings,
    private readonly ignoreKey: (key: string) => void,
  ) {
    this.label = blankLabels(settings.blankPrefix);
  }

  /** Emits the triples of an object, and gives the term that stands for it. */
  read(object: Expanded): Term {
    if ('@value' in object) return this.literal(object);
    return object['@list'] ? this.list(object['@list']) : this.node(object);
  }

  private emit(triple: Triple): void {
    this.settings.emit([...triple, ...this.graph]);
  }

  private resource(id?: string | null): Term {
    if (id === null) throw new InputError('SYNTAX', 'An @id or @type looks like a keyword, or is mapped to null.');
    if (id === undefined || id.startsWith('_:')) return `_:${this.label(id && plainLabel(id.slice(2)))}`;
    return iri(this.settings.checkIri(checkCharacters(id)));
  }

  private literal({ '@value': value, '@type': type, '@language': language, '@direction': direction }: Expanded): Term {
    if (direction) throw new InputError('UNSUPPORTED', 'A base direction on a literal (@direction) is not supported.');
    const [lexical, datatype] = lexicalAndType(value, type?.toString());
    return checkCharacters(literal(lexical, { language, datatype: this.settings.checkIri(datatype) }));
  }

  private list(items: readonly Expanded[]): Term {
    return items.reduceRight((rest, item) => {
      const cell = this.resource();
      this.emit([cell, `<${RDF}first>`, this.read(item)]);
      this.emit([cell, `<${RDF}rest>`, rest]);
      return cell;
    }, `<${RDF}nil>`);
  }

  private node(node: Expanded): Term {
    const subject = this.resource(node['@id']);
    for (const type of [node['@type'] ?? []].flat()) this.emit([subject, RDF_TYPE, this.resource(type)]);
    for (const [predicate, object] of this.links(node as Properties)) this.emit([subject, predicate, object]);
    for (const [predicate, other] of this.links(node['@reverse'] ?? {})) this.emit([other, predicate, subject]);
    for (const inner of node['@included'] ?? []) this.read(inner);
    const outer = this.graph;
    this.graph = [subject];
    for (const inner of node['@graph'] ?? []) this.read(inner);
    this.graph = outer;
    return subject;
  }

  private *links(properties: Properties): Generator<[predicate: Term, value: Term]> {
    for (const [key, values] of Object.entries(properties)) {
      if (key.startsWith('_:')) this.ignoreKey(key);
      else if (!key.startsWith('@')) for (const value of values) yield [this.resource(key), this.read(value)];
    }
  }
}
