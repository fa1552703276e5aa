import { excerpt } from '../../rdf/escapes.js';
import { InputError } from '../../rdf/input-error.js';
import { checkIri } from '../../rdf/term.js';
import { OWL, RDF, RDFS, XSD } from '../../rdf/vocabulary.js';
import { AFN, FN, MATH } from '../algebra/expression.js';

/** Namespaces by their prefixes, which have no colon. */
export type Prefixes = ReadonlyMap<string, string>;

export const NO_PREFIXES: Prefixes = new Map();

/** Those on which stores agree. They differ on `geo:` and `schema:`, and a wrong guess would be a wrong answer. */
export const USUAL_PREFIXES: Prefixes = new Map(
  Object.entries({
    rdf: RDF,
    rdfs: RDFS,
    owl: OWL,
    xsd: XSD,
    dc: 'http://purl.org/dc/elements/1.1/',
    dct: 'http://purl.org/dc/terms/',
    dcterms: 'http://purl.org/dc/terms/',
    dcat: 'http://www.w3.org/ns/dcat#',
    foaf: 'http://xmlns.com/foaf/0.1/',
    prov: 'http://www.w3.org/ns/prov#',
    sioc: 'http://rdfs.org/sioc/ns#',
    skos: 'http://www.w3.org/2004/02/skos/core#',
    skosxl: 'http://www.w3.org/2008/05/skos-xl#',
    void: 'http://rdfs.org/ns/void#',
    fn: FN,
    afn: AFN,
    math: MATH,
    hint: 'http://www.bigdata.com/queryHints#',
    bds: 'http://www.bigdata.com/rdf/search#',
    bif: 'bif:',
    sql: 'sql:',
  }),
);

const ADDED_LINE_END = ' # predefined prefixes\n';

/** The declarations that `withPrefixes` has added, if any, and the text as its author wrote it. */
export function partedAtAddedLine(sparql: string): [added: string, written: string] {
  const line = sparql.slice(0, sparql.indexOf('\n') + 1);
  return line.endsWith(ADDED_LINE_END)
    ? [line.slice(0, -ADDED_LINE_END.length), sparql.slice(line.length)]
    : ['', sparql];
}

const PREFIX = '(?:\\p{L}(?:[\\p{L}\\p{N}\\p{M}_.-]{0,200}[\\p{L}\\p{N}\\p{M}_-])?)?';
const DECLARATION = new RegExp(`\\s+|#[^\\r\\n]*|@?prefix\\s+(${PREFIX}):\\s*<([^<>\\s]*)>(?:\\s*\\.)?|(\\S+)`, 'giu');

/** Reads declarations as SPARQL or Turtle writes them. Throws `InputError`. */
export function readPrefixes(text: string): Prefixes {
  const prefixes = new Map<string, string>();
  for (const { 1: prefix, 2: namespace, 3: stray, index } of text.matchAll(DECLARATION)) {
    try {
      if (stray) {
        const expected = 'Expected a declaration such as PREFIX ex: <http://example.org/>.';
        throw new InputError('SYNTAX', `Cannot read what begins with ${excerpt(stray)}. ${expected}`);
      }
      if (namespace === undefined) continue;
      if ((prefixes.get(prefix) ?? namespace) !== namespace) {
        throw new InputError('CONFLICT', `The prefix ${excerpt(`${prefix}:`)} has another namespace above.`);
      }
      prefixes.set(prefix, checkIri(namespace));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.code, error.message, { line: text.slice(0, index).split(/\r\n?|\n/).length });
    }
  }
  return prefixes;
}

/**
 * The query with a first line that declares those of the prefixes which it may use, so that its text stands on its own
 * wherever it is stored or sent. Its own declarations come later, and so prevail.
 */
export function withPrefixes(sparql: string, prefixes: Prefixes = NO_PREFIXES): string {
  if (prefixes.size === 0) return sparql;
  const [before, rest] = partedAtAddedLine(sparql.replace(/^\uFEFF/, ''));
  const declarations = [...prefixes]
    .filter(([prefix]) => rest.includes(`${prefix}:`) && !before.includes(`PREFIX ${prefix}: `))
    .map(([prefix, namespace]) => `PREFIX ${prefix}: <${namespace}>`);
  return declarations.length > 0 ? [...declarations, before].join(' ').trimEnd() + ADDED_LINE_END + rest : sparql;
}
