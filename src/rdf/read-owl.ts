import { type ClassList, NO_AXIOMS, type OwlAxioms, type Restriction, type Statement } from './schema.js';
import { isBlank, isLiteral, type Term, type Triple } from './term.js';
import { OWL, RDF, RDF_TYPE, RDFS, XSD } from './vocabulary.js';

export const [FIRST, REST] = [`<${RDF}first>`, `<${RDF}rest>`];
export const ON_PROPERTY = `<${OWL}onProperty>`;
const NIL = `<${RDF}nil>`;

/** OWL that declares or annotates. It would add no answers, so ignoring it is not worth a warning. */
const WITHOUT_INFERENCES = new Set(
  `Ontology Class ObjectProperty DatatypeProperty AnnotationProperty OntologyProperty NamedIndividual Thing
   DeprecatedClass DeprecatedProperty deprecated versionInfo versionIRI priorVersion backwardCompatibleWith
   incompatibleWith Axiom Annotation annotatedSource annotatedProperty annotatedTarget`.split(/\s+/),
);

/** These only hold a restriction together, so what counts is the restriction's own kind. */
const OF_RESTRICTIONS = ['Restriction', 'onProperty'];

export interface ReadOwl {
  readonly axioms: OwlAxioms;
  /** How many statements use each word of OWL that no entailment applies. */
  readonly ignored: ReadonlyMap<string, number>;
  /** Of a kind that OWL applies, but not usable as it is written. */
  readonly malformed: readonly Triple[];
}

function wordOf([, predicate, object]: Triple): string | undefined {
  const term = predicate === RDF_TYPE ? object : predicate;
  return term.startsWith(`<${OWL}`) ? term.slice(OWL.length + 1, -1) : undefined;
}

export function addsOwl(triple: Triple): boolean {
  return triple[1] === ON_PROPERTY || Object.hasOwn(NO_AXIOMS, wordOf(triple) ?? '');
}

/** No literal is a member of a class here, so a restriction to a datatype would never hold. */
function isDatatype(term: Term): boolean {
  return term.startsWith(`<${XSD}`) || term === `<${RDFS}Literal>`;
}

/** `triples` has none twice. */
export function readOwl(triples: readonly Triple[]): ReadOwl {
  const links = new Map<string, Term[]>();
  for (const [subject, predicate, object] of triples) {
    if (predicate !== FIRST && predicate !== REST && predicate !== ON_PROPERTY) continue;
    links.set(`${subject} ${predicate}`, [...(links.get(`${subject} ${predicate}`) ?? []), object]);
  }
  const only = (subject: Term, predicate: Term): Term | undefined => {
    const objects = links.get(`${subject} ${predicate}`);
    return objects?.length === 1 && !isLiteral(objects[0]) ? objects[0] : undefined;
  };
  const listOf = (type: Term, head: Term): ClassList | undefined => {
    const [cells, members] = [new Set<Term>(), [] as Term[]];
    for (let cell: Term | undefined = head; cell !== NIL; cell = only(cell, REST)) {
      const member: Term | undefined = cell && only(cell, FIRST);
      if (!cell || !member || cells.has(cell)) return undefined;
      cells.add(cell);
      members.push(member);
    }
    return members.length > 0 ? [type, ...members] : undefined;
  };
  const pair = (subject: Term, object: Term): Statement | undefined =>
    isLiteral(object) ? undefined : [subject, object];
  const restriction = (type: Term, filler: Term): Restriction | undefined => {
    const property = only(type, ON_PROPERTY);
    return property ? [type, property, filler] : undefined;
  };

  const [ignored, malformed] = [new Map<string, number>(), [] as Triple[]];
  const byWord = new Map<string, Triple[]>();
  for (const triple of triples) {
    const word = wordOf(triple);
    if (word === undefined || WITHOUT_INFERENCES.has(word) || OF_RESTRICTIONS.includes(word)) continue;
    const alike = byWord.get(word) ?? [];
    alike.push(triple);
    byWord.set(word, alike);
  }
  const take = <Row>(word: keyof OwlAxioms, read: (subject: Term, object: Term) => Row | undefined): Row[] => {
    const stated = byWord.get(word) ?? [];
    byWord.delete(word);
    return stated.flatMap((triple) => {
      const isKind = /^[A-Z]/.test(word);
      const row = isKind === (triple[1] === RDF_TYPE) ? read(triple[0], triple[2]) : undefined;
      if (row === undefined) malformed.push(triple);
      return row === undefined ? [] : [row];
    });
  };
  const axioms: OwlAxioms = {
    inverseOf: take('inverseOf', pair),
    equivalentProperty: take('equivalentProperty', pair),
    equivalentClass: take('equivalentClass', pair),
    SymmetricProperty: take('SymmetricProperty', (property) => [property] as const),
    TransitiveProperty: take('TransitiveProperty', (property) => [property] as const),
    intersectionOf: take('intersectionOf', listOf),
    unionOf: take('unionOf', listOf),
    someValuesFrom: take('someValuesFrom', (type, filler) =>
      isLiteral(filler) || isDatatype(filler) ? undefined : restriction(type, filler),
    ),
    hasValue: take('hasValue', (type, value) => (isBlank(value) ? undefined : restriction(type, value))),
  };
  for (const [word, { length }] of byWord) ignored.set(word, length);
  return { axioms, ignored, malformed };
}
