import { InputError } from '../rdf/input-error.js';
import type { RdfsSchema, Statement } from '../rdf/schema.js';
import { isBlank, isLiteral, type Term, type Triple } from '../rdf/term.js';
import { RDF_TYPE } from '../rdf/vocabulary.js';
import { DataGraph } from './data-graph.js';
import { TripleSet } from './triple-set.js';

const MAX_TERMS = 10_000_000;

class Dictionary {
  readonly terms: Term[] = [];
  private readonly numbers = new Map<Term, number>();

  numberOf(term: Term): number {
    const known = this.numbers.get(term);
    if (known !== undefined) return known;
    if (this.terms.length === MAX_TERMS) {
      const limit = MAX_TERMS.toLocaleString('en');
      throw new InputError('LIMIT_EXCEEDED', `The data has more than ${limit} distinct terms. Give a part of it.`);
    }
    this.numbers.set(term, this.terms.length);
    return this.terms.push(term) - 1;
  }
}

function objectsBySubject(statements: readonly Statement[], dictionary: Dictionary): (subject: number) => number[] {
  const index = new Map<number, number[]>();
  for (const statement of statements) {
    const [subject, object] = statement.map((term) => dictionary.numberOf(term));
    index.get(subject)?.push(object) ?? index.set(subject, [object]);
  }
  return (subject) => index.get(subject) ?? [];
}

/** The paper's Table 1, to a fixpoint. */
function saturate(triples: TripleSet, schema: RdfsSchema, dictionary: Dictionary): void {
  const type = dictionary.numberOf(RDF_TYPE);
  const superClasses = objectsBySubject(schema.subClassOf, dictionary);
  const superProperties = objectsBySubject(schema.subPropertyOf, dictionary);
  const domains = objectsBySubject(schema.domain, dictionary);
  const ranges = objectsBySubject(schema.range, dictionary);
  triples.forEach((subject, property, object) => {
    if (property === type) for (const wider of superClasses(object)) triples.add(subject, type, wider);
    for (const wider of superProperties(property)) triples.add(subject, wider, object);
    for (const domain of domains(property)) triples.add(subject, type, domain);
    if (!isLiteral(dictionary.terms[object])) for (const range of ranges(property)) triples.add(object, type, range);
  });
}

/** The data with all that the schema implies. Terms are numbered in sorted order, so the triples' order is lost. */
export async function saturatedGraph(
  batches: AsyncIterable<readonly Triple[]> | Iterable<readonly Triple[]>,
  schema: RdfsSchema,
): Promise<DataGraph> {
  const dictionary = new Dictionary();
  const triples = new TripleSet();
  for await (const batch of batches) {
    for (const [subject, property, object] of batch) {
      triples.add(dictionary.numberOf(subject), dictionary.numberOf(property), dictionary.numberOf(object));
    }
  }
  saturate(triples, schema, dictionary);

  // The schema's blank nodes have carried inferences along, and show in no answer.
  const hidden = new Set<Term>(Object.values(schema).flat(2).filter(isBlank));
  const terms = dictionary.terms.filter((term) => !hidden.has(term)).sort();
  const nodes = new Int32Array(dictionary.terms.length).fill(-1);
  for (const [node, term] of terms.entries()) nodes[dictionary.numberOf(term)] = node;
  return new DataGraph(terms, (visit) =>
    triples.forEach((subject, property, object) => {
      if (Math.min(nodes[subject], nodes[property], nodes[object]) < 0) return;
      visit(nodes[subject], nodes[property], nodes[object]);
    }),
  );
}
