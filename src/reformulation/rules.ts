import {
  type Atom,
  type ConjunctiveQuery,
  conjunctiveQuery,
  isVariable,
  type Slot,
  substitute,
  type Variable,
} from '../query/conjunctive.js';
import type { RdfsSchema, Statement } from '../rdf/schema.js';
import { isLiteral, type Term } from '../rdf/term.js';
import { RDF_TYPE } from '../rdf/vocabulary.js';

function subjectsByObject(statements: readonly Statement[]): Map<Term, Term[]> {
  const index = new Map<Term, Term[]>();
  for (const [subject, object] of statements) {
    const subjects = index.get(object) ?? [];
    subjects.push(subject);
    index.set(object, subjects);
  }
  return index;
}

/** The six rules of Figure 2, applied backwards. */
export class Rules {
  private readonly subClasses: Map<Term, Term[]>;
  private readonly subProperties: Map<Term, Term[]>;
  private readonly withDomain: Map<Term, Term[]>;
  private readonly withRange: Map<Term, Term[]>;
  private readonly classes: Set<Term>;
  private readonly properties: Set<Term>;

  constructor({ subClassOf, subPropertyOf, domain, range }: RdfsSchema) {
    this.subClasses = subjectsByObject(subClassOf);
    this.subProperties = subjectsByObject(subPropertyOf);
    this.withDomain = subjectsByObject(domain);
    this.withRange = subjectsByObject(range);
    const typings = [...domain, ...range];
    this.classes = new Set([...subClassOf.flat(), ...typings.map(([, type]) => type)]);
    this.properties = new Set([...subPropertyOf.flat(), ...typings.map(([property]) => property), RDF_TYPE]);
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
    }
    for (const property of this.subProperties.get(predicate) ?? []) yield replaced([subject, property, object]); // 2
    if (isVariable(predicate)) for (const property of this.properties) yield bound(predicate, property); // 6
  }
}
