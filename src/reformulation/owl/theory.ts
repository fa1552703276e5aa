import { NO_AXIOMS, type RdfsSchema, type Restriction, type Statement } from '../../rdf/schema.js';
import type { Term } from '../../rdf/term.js';
import { OWL } from '../../rdf/vocabulary.js';

const THING = `<${OWL}Thing>`;

/** One way to be a member of a class that takes several triples: `cls-int1` and `cls-svf1` of OWL 2 RL. */
export type Definition = { readonly allOf: readonly Term[] } | { readonly property: Term; readonly filler: Term };

/** A schema's statements, sorted by the rules that they take part in. */
export interface Theory extends Omit<RdfsSchema, 'owl' | 'ignoredOwl'> {
  /** Each pair in both orders. A symmetric property is its own inverse. */
  readonly inverseOf: readonly Statement[];
  readonly hasValue: readonly Restriction[];
  /** The rules for these two have several premises. All the others have one, and are rules of reformulation. */
  readonly transitive: ReadonlySet<Term>;
  readonly definitions: ReadonlyMap<Term, readonly Definition[]>;
}

function bothWays(pairs: readonly Statement[]): Statement[] {
  return pairs.flatMap(([one, other]): Statement[] => [
    [one, other],
    [other, one],
  ]);
}

function compile({ subClassOf, subPropertyOf, domain, range, owl = NO_AXIOMS }: RdfsSchema): Theory {
  const definitions = new Map<Term, Definition[]>();
  const define = (type: Term, definition: Definition): unknown =>
    definitions.set(type, [...(definitions.get(type) ?? []), definition]);
  for (const [type, ...allOf] of owl.intersectionOf) define(type, { allOf: [...new Set(allOf)] });
  for (const [type, property, filler] of owl.someValuesFrom) if (filler !== THING) define(type, { property, filler });
  return {
    subClassOf: [
      ...subClassOf,
      ...bothWays(owl.equivalentClass),
      ...owl.intersectionOf.flatMap(([type, ...members]) => members.map((member): Statement => [type, member])),
      ...owl.unionOf.flatMap(([type, ...members]) => members.map((member): Statement => [member, type])),
    ],
    subPropertyOf: [...subPropertyOf, ...bothWays(owl.equivalentProperty)],
    // `cls-svf2`: whatever has the property has it with some thing.
    domain: [
      ...domain,
      ...owl.someValuesFrom.flatMap(([type, property, filler]): Statement[] =>
        filler === THING ? [[property, type]] : [],
      ),
    ],
    range,
    inverseOf: [
      ...bothWays(owl.inverseOf),
      ...owl.SymmetricProperty.map(([property]): Statement => [property, property]),
    ],
    hasValue: owl.hasValue,
    transitive: new Set(owl.TransitiveProperty.flat()),
    definitions,
  };
}

const theories = new WeakMap<RdfsSchema, Theory>();

export function theoryOf(schema: RdfsSchema): Theory {
  const theory = theories.get(schema) ?? compile(schema);
  theories.set(schema, theory);
  return theory;
}

/** Whether the schema has rules with several premises, which no view applies. */
export function needsUnfolding(schema: RdfsSchema): boolean {
  return schema.owl !== undefined && theoryOf(schema).transitive.size + theoryOf(schema).definitions.size > 0;
}
