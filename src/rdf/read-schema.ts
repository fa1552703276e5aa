import { setImmediate } from 'node:timers/promises';
import { checkCharacters, excerpt, printable } from './escapes.js';
import { InputError } from './input-error.js';
import { DEFAULT_READ_LIMITS, type ReadLimits } from './read-limits.js';
import { addsOwl, readOwl } from './read-owl.js';
import {
  type Entailment,
  type RdfsSchema,
  type Relationship,
  type Statement,
  termsOfSchema,
  underEntailment,
} from './schema.js';
import { DocumentParser } from './syntax/document.js';
import { checkIri, isLiteral, type Term, type Triple } from './term.js';
import { RDFS, RDFS_DOMAIN, RDFS_RANGE, RDFS_SUB_CLASS_OF, RDFS_SUB_PROPERTY_OF } from './vocabulary.js';
import type { Warning } from './warning.js';

export interface SchemaDocument {
  readonly content: string;
  readonly mediaType?: string;
  readonly baseIri?: string;
}

const RELATIONSHIPS = new Map<Term, Relationship>([
  [RDFS_SUB_CLASS_OF, 'subClassOf'],
  [RDFS_SUB_PROPERTY_OF, 'subPropertyOf'],
  [RDFS_DOMAIN, 'domain'],
  [RDFS_RANGE, 'range'],
]);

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
  entailment: Entailment = 'RDFS',
): Promise<Triple[]> {
  const triples: Triple[] = [];
  let characters = 0;
  const emit = (triple: Triple): void => {
    characters += triple[0].length + triple[1].length + triple[2].length;
    if (characters > MAX_CHARACTERS) {
      const limit = MAX_CHARACTERS.toLocaleString('en');
      throw new InputError('LIMIT_EXCEEDED', `The schema's statements come to more than ${limit} characters.`);
    }
    const relative =
      (RELATIONSHIPS.has(triple[1]) || (entailment === 'OWL' && addsOwl(triple))) &&
      triple.find((term) => term.startsWith(`<${NO_BASE}`));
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

function listed(counts: Iterable<readonly [string, number]>): string {
  return [...counts]
    .sort()
    .map(([name, count]) => `owl:${printable(name)} (${count})`)
    .join(', ');
}

/** Begins the warning of OWL that the other entailment would apply. Stored warnings are told apart by it. */
export const ONLY_RDFS = 'Only RDFS adds answers.';

/** Whether `entailmentWarnings` replaces the warning when the entailment changes. */
export function dependsOnEntailment({ code, message }: Warning): boolean {
  return code === 'EMPTY_SCHEMA' || message.startsWith(ONLY_RDFS);
}

export function entailmentWarnings(schema: RdfsSchema): Warning[] {
  const warnings: Warning[] = [];
  const counts = Object.entries(schema.ignoredOwl ?? {}).flatMap(([name, { length }]) =>
    length > 0 ? [[name, length] as const] : [],
  );
  if (counts.length > 0) {
    const message = `${ONLY_RDFS} This OWL is ignored unless the entailment is OWL: ${listed(counts)}.`;
    warnings.push({ code: 'IGNORED_OWL', message });
  }
  if (termsOfSchema(schema).length === 0) {
    const owl = schema.owl ? ' Nor has it any OWL that is applied.' : '';
    const message = `The schema has no rdfs:subClassOf, rdfs:subPropertyOf, rdfs:domain or rdfs:range, so it adds no answers.${owl}`;
    warnings.push({ code: 'EMPTY_SCHEMA', message });
  }
  return warnings;
}

export function unsupportedOwl(counts: ReadonlyMap<string, number>): Warning[] {
  if (counts.size === 0) return [];
  const imports = counts.has('imports') ? ' Imports are not fetched: add them to the schema as documents.' : '';
  return [{ code: 'IGNORED_OWL', message: `This OWL is ignored under any entailment: ${listed(counts)}.${imports}` }];
}

function statementWarnings(ignored: readonly Triple[], cause: string): Warning[] {
  if (ignored.length === 0) return [];
  const example = printable(ignored[0].map((term) => term.slice(0, 200)).join(' '));
  const count = ignored.length === 1 ? '1 statement is' : `${ignored.length} statements are`;
  return [{ code: 'IGNORED_STATEMENT', message: `${count} ignored, because ${cause}. The first is ${example}.` }];
}

/** Keeps the statements that add answers, and warns of whatever else might be expected to. */
export function schemaFrom(
  triples: readonly Triple[],
  entailment: Entailment = 'RDFS',
): { schema: RdfsSchema; warnings: Warning[] } {
  const distinct = [...new Map(triples.map((triple) => [triple.join(' '), triple])).values()];
  const stated = distinct.filter(([, predicate]) => RELATIONSHIPS.has(predicate));
  const usable = stated.filter(([, , object]) => !isLiteral(object));
  const rdfs: Record<Relationship, Statement[]> = { subClassOf: [], subPropertyOf: [], domain: [], range: [] };
  for (const [predicate, relationship] of RELATIONSHIPS) {
    rdfs[relationship] = usable
      .filter((triple) => triple[1] === predicate)
      .map(([subject, , object]) => [subject, object]);
  }

  const withLiteral = stated.filter(([, , object]) => isLiteral(object));
  const misspelt = distinct.filter(([, predicate]) => isMisspelt(predicate));
  const { axioms, ignored, malformed } = readOwl(distinct);
  const schema = underEntailment({ ...rdfs, owl: axioms }, entailment);
  const warnings = [
    ...entailmentWarnings(schema),
    ...unsupportedOwl(ignored),
    ...statementWarnings(withLiteral, 'a literal is neither a class nor a property'),
    ...statementWarnings(misspelt, `the predicate resembles one in <${RDFS}> but is spelt otherwise`),
    ...statementWarnings(
      malformed,
      'owl:someValuesFrom needs a class and no datatype, owl:hasValue a value that is no blank node, both exactly one ' +
        'owl:onProperty, a list all of its cells, and other OWL no literal',
    ),
  ];
  return { schema, warnings };
}

/** Such as rdfs:subclassOf, rdf:range, or the namespace with https. */
function isMisspelt(predicate: Term): boolean {
  const resembles =
    /^<https?:\/\/www\.w3\.org\/.*(?:rdf-schema|rdf-syntax-ns)[#/]?(?:sub(?:class|property)(?:of)?|domain|range)>$/i;
  return !RELATIONSHIPS.has(predicate) && resembles.test(predicate);
}
