import { setImmediate } from 'node:timers/promises';
import { checkCharacters, excerpt, printable } from './escapes.js';
import { InputError } from './input-error.js';
import { DEFAULT_READ_LIMITS, type ReadLimits } from './read-limits.js';
import type { RdfsSchema, Statement } from './schema.js';
import { DocumentParser } from './syntax/document.js';
import { checkIri, isLiteral, type Term, type Triple } from './term.js';
import { OWL, RDF_TYPE, RDFS, RDFS_DOMAIN, RDFS_RANGE, RDFS_SUB_CLASS_OF, RDFS_SUB_PROPERTY_OF } from './vocabulary.js';
import type { Warning } from './warning.js';

export interface SchemaDocument {
  readonly content: string;
  readonly mediaType?: string;
  readonly baseIri?: string;
}

const RELATIONSHIPS = new Map<Term, keyof RdfsSchema>([
  [RDFS_SUB_CLASS_OF, 'subClassOf'],
  [RDFS_SUB_PROPERTY_OF, 'subPropertyOf'],
  [RDFS_DOMAIN, 'domain'],
  [RDFS_RANGE, 'range'],
]);

/** OWL that declares or annotates. It would add no answers, so ignoring it is not worth a warning. */
const OWL_WITHOUT_INFERENCES = new Set(
  `Ontology Class ObjectProperty DatatypeProperty AnnotationProperty OntologyProperty NamedIndividual Thing
   DeprecatedClass DeprecatedProperty deprecated versionInfo versionIRI priorVersion backwardCompatibleWith
   incompatibleWith Axiom Annotation annotatedSource annotatedProperty annotatedTarget`.split(/\s+/),
);

/** Ontologies often name themselves with `<>`, which does no harm. Against this base such IRIs can be told later. */
const NO_BASE = 'x-no-base:/';
const PIECE_CHARACTERS = 1 << 16;
/** Unlike data, a schema is held whole. */
const MAX_CHARACTERS = 200_000_000;

/** `index` is the document's position in its schema, which keeps its blank nodes apart from the others'. */
export async function readSchemaDocument(
  { content, mediaType, baseIri = NO_BASE }: SchemaDocument,
  index: number,
  { rdfDepth: maxDepth }: ReadLimits = DEFAULT_READ_LIMITS,
): Promise<Triple[]> {
  const triples: Triple[] = [];
  let characters = 0;
  const emit = (triple: Triple): void => {
    characters += triple[0].length + triple[1].length + triple[2].length;
    if (characters > MAX_CHARACTERS) {
      const limit = MAX_CHARACTERS.toLocaleString('en');
      throw new InputError('LIMIT_EXCEEDED', `The schema's statements come to more than ${limit} characters.`);
    }
    const relative = RELATIONSHIPS.has(triple[1]) && triple.find((term) => term.startsWith(`<${NO_BASE}`));
    if (relative) {
      const written = excerpt(relative.slice(NO_BASE.length + 1, -1));
      throw new InputError('SYNTAX', `The IRI ${written} is relative. Declare a base with @base or xml:base.`);
    }
    triples.push(triple);
  };
  const parser = new DocumentParser({ baseIri, blankPrefix: `schema${index}_`, maxDepth, emit, checkIri }, mediaType);
  const text = checkCharacters(content.replace(/^\uFEFF/, ''));
  for (let at = 0; at < text.length; at += PIECE_CHARACTERS) {
    parser.write(text.slice(at, at + PIECE_CHARACTERS));
    // A large ontology must not hold up the service's other requests.
    await setImmediate();
  }
  parser.end();
  while (await parser.readOn());
  return triples;
}

function ignoredOwlIn([, predicate, object]: Triple): string | undefined {
  const term = predicate === RDF_TYPE ? object : predicate;
  const name = term.startsWith(`<${OWL}`) ? term.slice(OWL.length + 1, -1) : undefined;
  return name === undefined || OWL_WITHOUT_INFERENCES.has(name) ? undefined : name;
}

function owlWarnings(triples: readonly Triple[]): Warning[] {
  const counts = new Map<string, number>();
  for (const name of triples.map(ignoredOwlIn)) if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
  if (counts.size === 0) return [];
  const list = [...counts].sort().map(([name, count]) => `owl:${printable(name)} (${count})`);
  const imports = counts.has('imports') ? ' Imports are not fetched: add them to the schema as documents.' : '';
  return [
    { code: 'IGNORED_OWL', message: `Only RDFS adds answers. This OWL is ignored: ${list.join(', ')}.${imports}` },
  ];
}

function statementWarnings(ignored: readonly Triple[], cause: string): Warning[] {
  if (ignored.length === 0) return [];
  const example = printable(ignored[0].map((term) => term.slice(0, 200)).join(' '));
  const count = ignored.length === 1 ? '1 statement is' : `${ignored.length} statements are`;
  return [{ code: 'IGNORED_STATEMENT', message: `${count} ignored, because ${cause}. The first is ${example}.` }];
}

/** Keeps the four relationships of the paper's Table 1, and warns of whatever else might be expected to add answers. */
export function schemaFrom(triples: readonly Triple[]): { schema: RdfsSchema; warnings: Warning[] } {
  const distinct = [...new Map(triples.map((triple) => [triple.join(' '), triple])).values()];
  const stated = distinct.filter(([, predicate]) => RELATIONSHIPS.has(predicate));
  const usable = stated.filter(([, , object]) => !isLiteral(object));
  const schema: Record<keyof RdfsSchema, Statement[]> = { subClassOf: [], subPropertyOf: [], domain: [], range: [] };
  for (const [predicate, relationship] of RELATIONSHIPS) {
    schema[relationship] = usable
      .filter((triple) => triple[1] === predicate)
      .map(([subject, , object]) => [subject, object]);
  }

  const withLiteral = stated.filter(([, , object]) => isLiteral(object));
  const misspelt = distinct.filter(([, predicate]) => isMisspelt(predicate));
  const warnings = [
    ...owlWarnings(distinct),
    ...statementWarnings(withLiteral, 'a literal is neither a class nor a property'),
    ...statementWarnings(misspelt, `the predicate resembles one in <${RDFS}> but is spelt otherwise`),
  ];
  if (usable.length === 0) {
    const message =
      'The schema has no rdfs:subClassOf, rdfs:subPropertyOf, rdfs:domain or rdfs:range, so it adds no answers.';
    warnings.push({ code: 'EMPTY_SCHEMA', message });
  }
  return { schema, warnings };
}

/** Such as rdfs:subclassOf, rdf:range, or the namespace with https. */
function isMisspelt(predicate: Term): boolean {
  const resembles =
    /^<https?:\/\/www\.w3\.org\/.*(?:rdf-schema|rdf-syntax-ns)[#/]?(?:sub(?:class|property)(?:of)?|domain|range)>$/i;
  return !RELATIONSHIPS.has(predicate) && resembles.test(predicate);
}
