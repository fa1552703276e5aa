import {
  NO_AXIOMS,
  type OwlAxioms,
  type RdfsSchema,
  RELATIONSHIPS,
  type Relationship,
  type Statement,
} from '../../rdf/schema.js';
import type { Term } from '../../rdf/term.js';
import { fieldsOf, flag, inconsistent, indexInto, listOf, optional, term, text } from './manifest-fields.js';

export interface WrittenQuery {
  readonly name: string;
  readonly sparql: string;
  readonly baseIri?: string;
}

/** Terms that begin alike. */
interface Namespace {
  readonly start: string;
  readonly ends: readonly string[];
}

/** A schema can be large, so each term is written once. A relationship lists subject, object, subject, … by number. */
type PackedSchema = Readonly<Record<Relationship, readonly number[]>> & {
  readonly namespaces: readonly Namespace[];
  /** Set under OWL. */
  readonly owl?: OwlAxioms;
};

/** What the views were chosen for. No named query needs it: it serves to answer texts, and to reformulate others. */
export interface ManifestWorkload {
  readonly queries: readonly WrittenQuery[];
  readonly schema: PackedSchema;
  /** Whether the views' rows include inferences, which after pre-reformulation they do not. Older snapshots lack it. */
  readonly saturated?: boolean;
}

function byRelationship<Value>(make: (name: Relationship) => Value): Record<Relationship, Value> {
  return Object.fromEntries(RELATIONSHIPS.map((name) => [name, make(name)])) as Record<Relationship, Value>;
}

function termsOf(namespaces: readonly Namespace[]): Term[] {
  return namespaces.flatMap(({ start, ends }) => ends.map((end) => start + end));
}

function packSchema(schema: RdfsSchema): PackedSchema {
  const statements = byRelationship((name) => schema[name].flat());
  const byStart = new Map<string, string[]>();
  for (const term of new Set(Object.values(statements).flat())) {
    const cut = 1 + Math.max(term.lastIndexOf('/'), term.lastIndexOf('#'), term.indexOf(':'));
    const ends = byStart.get(term.slice(0, cut)) ?? [];
    ends.push(term.slice(cut));
    byStart.set(term.slice(0, cut), ends);
  }
  const namespaces = Array.from(byStart, ([start, ends]) => ({ start, ends }));
  const numbers = new Map(termsOf(namespaces).map((term, number) => [term, number]));
  return {
    namespaces,
    ...byRelationship((name) => statements[name].map((term) => numbers.get(term) as number)),
    ...(schema.owl && { owl: schema.owl }),
  };
}

export function manifestWorkload(
  queries: readonly WrittenQuery[],
  schema: RdfsSchema,
  saturated?: boolean,
): ManifestWorkload {
  return {
    queries: queries.map(({ name, sparql, baseIri }) => ({ name, sparql, ...(baseIri ? { baseIri } : {}) })),
    schema: packSchema(schema),
    saturated,
  };
}

export function schemaOf({ schema }: ManifestWorkload): RdfsSchema {
  const terms = termsOf(schema.namespaces);
  const statements = byRelationship((name) =>
    schema[name].flatMap((number, at, all): Statement[] => (at % 2 ? [] : [[terms[number], terms[all[at + 1]]]])),
  );
  return { ...statements, ...(schema.owl && { owl: schema.owl }) };
}

function writtenQuery(value: unknown, path: string): WrittenQuery {
  const field = fieldsOf(value, path);
  const baseIri = field('baseIri', optional(text));
  return { name: field('name', text), sparql: field('sparql', text), ...(baseIri ? { baseIri } : {}) };
}

function namespace(value: unknown, path: string): Namespace {
  const field = fieldsOf(value, path);
  return { start: field('start', text), ends: field('ends', listOf(text)) };
}

/** The least number of terms in a row of each kind. */
const WIDTHS: Readonly<Record<string, number>> = {
  SymmetricProperty: 1,
  TransitiveProperty: 1,
  someValuesFrom: 3,
  hasValue: 3,
};

function owlAxioms(value: unknown, path: string): OwlAxioms {
  const field = fieldsOf(value, path);
  const kinds = Object.keys(NO_AXIOMS).map((name) => {
    const rows = field(name, listOf(listOf(term)));
    if (rows.some(({ length }) => length < (WIDTHS[name] ?? 2)))
      throw inconsistent(`${path}.${name}`, 'has a row that is too short');
    return [name, rows];
  });
  return Object.fromEntries(kinds);
}

function packedSchema(value: unknown, path: string): PackedSchema {
  const field = fieldsOf(value, path);
  const namespaces = field('namespaces', listOf(namespace));
  const numbers = listOf(indexInto(namespaces.flatMap(({ ends }) => ends)));
  const statements = byRelationship((name) => {
    const parsed = field(name, numbers);
    if (parsed.length % 2) throw inconsistent(`${path}.${name}`, 'is not a list of pairs');
    return parsed;
  });
  const owl = field('owl', optional(owlAxioms));
  return { namespaces, ...statements, ...(owl && { owl }) };
}

export function parseManifestWorkload(value: unknown, path: string): ManifestWorkload {
  const field = fieldsOf(value, path);
  return {
    queries: field('queries', listOf(writtenQuery)),
    schema: field('schema', packedSchema),
    saturated: field('saturated', optional(flag)),
  };
}
