import { isBlank, NAME_START, type Term } from '../../rdf/term.js';
import { RDF } from '../../rdf/vocabulary.js';
import { remembered } from '../remembered.js';
import {
  type AnswerRow,
  chunks,
  fitsXml,
  partsOf,
  type Writable,
  XML_DECLARATION,
  xmlAttribute,
  xmlText,
} from './formats.js';

const NAME_CHARACTER = new RegExp(`[${NAME_START}\\u00B7\\u0300-\\u036F\\u203F\\u2040.-]`, 'u');
const FIRST_CHARACTER = new RegExp(`(?!\\d)[${NAME_START}]`, 'u');
/** RDF/XML, Section 7.2.6: names that are syntax, and `li`, which a reader turns into `_1`, `_2` and so on. */
const RESERVED = new Set(
  'RDF ID about parseType resource nodeID datatype Description li aboutEach aboutEachPrefix bagID'
    .split(' ')
    .map((name) => `<${RDF}${name}>`),
);

/** RDF/XML writes a property as an XML name: a namespace, and the longest end that is a name. */
function split(property: Term): [namespace: string, name: string] | undefined {
  const characters = [...partsOf(property).value];
  const rest = characters.findLastIndex((character) => !NAME_CHARACTER.test(character)) + 1;
  const cut = characters.findIndex((character, at) => at >= rest && FIRST_CHARACTER.test(character));
  const namespace = characters.slice(0, cut).join('');
  if (cut <= 0 || RESERVED.has(property) || property.includes('\\') || namespace === 'http://www.w3.org/2000/xmlns/')
    return undefined;
  return [namespace, characters.slice(cut).join('')];
}

export function fitsRdfXml(answer: Writable): boolean {
  const properties = new Set<Term>();
  for (const triple of answer.rows) properties.add(triple[1] as Term);
  return [...properties].every(split) && fitsXml(answer);
}

/** For a graph that `fitsRdfXml`. */
export function writeRdfXml({ rows }: Writable): Iterable<string> {
  const [labels, tags] = [new Map<Term, string>(), new Map<Term, [opening: string, closing: string]>()];
  // A blank node's own label need not be an XML name.
  const naming = (attribute: string, node: Term): string =>
    isBlank(node)
      ? xmlAttribute(
          'rdf:nodeID',
          remembered(labels, node, () => `b${labels.size}`),
        )
      : xmlAttribute(attribute, partsOf(node).value);
  const statement = (property: Term, object: Term): string => {
    const [opening, closing] = remembered(tags, property, (): [string, string] => {
      const [namespace, name] = split(property) as [string, string];
      return [`<p:${name}${xmlAttribute('xmlns:p', namespace)}`, `</p:${name}>`];
    });
    const { type, value, language, datatype } = partsOf(object);
    if (type !== 'literal') return `${opening}${naming('rdf:resource', object)}/>`;
    return `${opening}${xmlAttribute('xml:lang', language)}${xmlAttribute('rdf:datatype', datatype)}>${xmlText(value)}${closing}`;
  };
  const END = '</rdf:Description>\n';
  let last: Term | undefined;
  const write = (triple: AnswerRow): string => {
    const [subject, property, object] = triple as Term[];
    const opening = subject === last ? '' : `${last ? END : ''}<rdf:Description${naming('rdf:about', subject)}>\n`;
    last = subject;
    return `${opening}  ${statement(property, object)}\n`;
  };
  return chunks(
    `${XML_DECLARATION}<rdf:RDF xmlns:rdf="${RDF}">\n`,
    rows,
    write,
    `${rows.length > 0 ? END : ''}</rdf:RDF>\n`,
  );
}

function jsonLdTerm(term: Term): string {
  const { type, value, language, datatype } = partsOf(term);
  if (type !== 'literal') return `"@id":"${type === 'bnode' ? '_:' : ''}${value}"`;
  return `"@value":"${value}"${language ? `,"@language":"${language}"` : datatype ? `,"@type":"${datatype}"` : ''}`;
}

/** JSON-LD in expanded form, with an object for each triple. A reader merges the objects that have one `@id`. */
export function writeJsonLd({ rows }: Writable): Iterable<string> {
  const write = (triple: AnswerRow, number: number): string => {
    const [subject, property, object] = triple as Term[];
    return `${number === 0 ? '' : ','}\n{${jsonLdTerm(subject)},"${partsOf(property).value}":[{${jsonLdTerm(object)}}]}`;
  };
  return chunks('[', rows, write, '\n]\n');
}
