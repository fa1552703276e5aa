import {
  type Atom,
  type ConjunctiveQuery,
  conjunctiveQuery,
  isVariable,
  type Slot,
  substitute,
  type Variable,
} from '../query/conjunctive.js';
import type { Restriction, Statement } from '../rdf/schema.js';
import { isLiteral, type Term } from '../rdf/term.js';
import { RDF_TYPE } from '../rdf/vocabulary.js';
import type { Theory } from './owl/theory.js';

function subjectsByObject(statements: readonly Statement[]): Map<Term, Term[]> {
  const index = new Map<Term, Term[]>();
  for (const [subject, object] of statements) {
    const subjects = index.get(object) ?? [];
    subjects.push(subject);
    index.set(object, subjects);
  }
  return index;
}

function restrictionsBy(place: 0 | 1, restrictions: readonly Restriction[]): Map<Term, Restriction[]> {
  const index = new Map<Term, Restriction[]>();
  for (const restriction of restrictions)
    index.set(restriction[place], [...(index.get(restriction[place]) ?? []), restriction]);
  return index;
}

/** The six rules of Figure 2, and those of OWL 2 RL that have one premise, applied backwards. */
export class Rules {
  private readonly subClasses: Map<Term, Term[]>;
  private readonly subProperties: Map<Term, Term[]>;
  private readonly withDomain: Map<Term, Term[]>;
  private readonly withRange: Map<Term, Term[]>;
  private readonly inverses: Map<Term, Term[]>;
  private readonly valuesByClass: Map<Term, Restriction[]>;
  private readonly valuesByProperty: Map<Term, Restriction[]>;
  private readonly classes: Set<Term>;
  private readonly properties: Set<Term>;

  constructor({ subClassOf, subPropertyOf, domain, range, inverseOf, hasValue, transitive, definitions }: Theory) {
    this.subClasses = subjectsByObject(subClassOf);
    this.subProperties = subjectsByObject(subPropertyOf);
    this.withDomain = subjectsByObject(domain);
    this.withRange = subjectsByObject(range);
    this.inverses = subjectsByObject(inverseOf);
    this.valuesByClass = restrictionsBy(0, hasValue);
    this.valuesByProperty = restrictionsBy(1, hasValue);
    const typings = [...domain, ...range, ...hasValue.map(([type, property]) => [property, type])];
    this.classes = new Set([...subClassOf.flat(), ...typings.map(([, type]) => type), ...definitions.keys()]);
    this.properties = new Set([
      ...subPropertyOf.flat(),
      ...typings.map(([property]) => property),
      RDF_TYPE,
      ...inverseOf.flat(),
      ...transitive,
    ]);
  }

  /** What one rule makes of a query of one atom. `unknown` is a variable that the query does not have. */
  *apply(query: ConjunctiveQuery, unknown: Variable): Generator<ConjunctiveQuery> {
    const [subject, predicate, object] = query.atoms[0];
    const replaced = (atom: Atom, nonLiteral = query.nonLiteral): ConjunctiveQuery =>
      conjunctiveQuery(query.head, [atom], nonLiteral);
    const bound = (variable: Slot, term: Term): ConjunctiveQuery =>
      substitute(query, (slot) => (slot === variable ? term : slot));

    if (predicate === RDF_TYPE) {
      for (const type of this.subClasses.get(object) ?? []) yield replaced([subject, RDF_TYPE, type]); // 1
      for (const property of this.withDomain.get(object) ?? []) yield replaced([subject, property, unknown]); // 3
      if (!isLiteral(subject)) {
        for (const property of this.withRange.get(object) ?? [])
          yield replaced([unknown, property, subject], [subject]); // 4
      }
      if (isVariable(object)) for (const type of this.classes) yield bound(object, type); // 5
      for (const [, property, value] of this.valuesByClass.get(object) ?? [])
        yield replaced([subject, property, value]); // cls-hv2
    }
    for (const property of this.subProperties.get(predicate) ?? []) yield replaced([subject, property, object]); // 2
    if (isVariable(predicate)) for (const property of this.properties) yield bound(predicate, property); // 6
    if (isLiteral(subject)) return;
    for (const property of isLiteral(object) ? [] : (this.inverses.get(predicate) ?? [])) {
      yield replaced([object, property, subject], [subject]); // prp-inv, prp-symp
    }
    for (const [type, , value] of this.valuesByProperty.get(predicate) ?? []) {
      if (isLiteral(value) && (object === subject || query.nonLiteral.includes(object))) continue;
      if (object === value)
        yield replaced([subject, RDF_TYPE, type]); // cls-hv1
      else if (isVariable(object)) yield bound(object, value);
    }
  }
}
