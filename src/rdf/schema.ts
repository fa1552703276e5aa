import type { Term } from './term.js';

export type Statement = readonly [subject: Term, object: Term];

export const ENTAILMENTS = ['RDFS', 'OWL'] as const;

/** The rules that a schema is read under. */
export type Entailment = (typeof ENTAILMENTS)[number];

/** The four relationships of the paper's Table 1. */
export const RELATIONSHIPS = ['subClassOf', 'subPropertyOf', 'domain', 'range'] as const;

export type Relationship = (typeof RELATIONSHIPS)[number];

/** A class, then the members of its list. */
export type ClassList = readonly [type: Term, ...members: Term[]];

export type Restriction = readonly [type: Term, property: Term, filler: Term];

/** The OWL that adds answers, by the names of its vocabulary. A property's two kinds list one term a row. */
export interface OwlAxioms {
  readonly inverseOf: readonly Statement[];
  readonly equivalentProperty: readonly Statement[];
  readonly equivalentClass: readonly Statement[];
  readonly SymmetricProperty: readonly (readonly [Term])[];
  readonly TransitiveProperty: readonly (readonly [Term])[];
  readonly intersectionOf: readonly ClassList[];
  readonly unionOf: readonly ClassList[];
  readonly someValuesFrom: readonly Restriction[];
  readonly hasValue: readonly Restriction[];
}

export const NO_AXIOMS: OwlAxioms = {
  inverseOf: [],
  equivalentProperty: [],
  equivalentClass: [],
  SymmetricProperty: [],
  TransitiveProperty: [],
  intersectionOf: [],
  unionOf: [],
  someValuesFrom: [],
  hasValue: [],
};

/** Statements as stated and not closed. Any class or property may be a blank node. */
export interface RdfsSchema extends Readonly<Record<Relationship, readonly Statement[]>> {
  /** Set if the schema is read under OWL. */
  readonly owl?: OwlAxioms;
  /** Under RDFS: what OWL would apply. It adds no answers. */
  readonly ignoredOwl?: OwlAxioms;
}

export const EMPTY_SCHEMA: RdfsSchema = { subClassOf: [], subPropertyOf: [], domain: [], range: [] };

export function rowsOfAxioms(axioms: OwlAxioms | undefined): (readonly Term[])[] {
  return Object.values(axioms ?? {}).flat();
}

/** Of the statements that add answers, with repeats. */
export function termsOfSchema(schema: RdfsSchema): Term[] {
  return [...RELATIONSHIPS.flatMap((name) => schema[name]), ...rowsOfAxioms(schema.owl)].flat();
}

export function underEntailment({ owl, ignoredOwl, ...rdfs }: RdfsSchema, entailment: Entailment): RdfsSchema {
  const axioms = owl ?? ignoredOwl;
  if (entailment === 'OWL') return { ...rdfs, owl: axioms ?? NO_AXIOMS };
  return rowsOfAxioms(axioms).length > 0 ? { ...rdfs, ignoredOwl: axioms } : rdfs;
}
