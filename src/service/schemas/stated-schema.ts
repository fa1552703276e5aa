import { type Atom, conjunctiveQuery, type Variable } from '../../query/conjunctive.js';
import { InputError } from '../../rdf/input-error.js';
import { EMPTY_SCHEMA } from '../../rdf/schema.js';
import { isBlank, type Term, type Triple } from '../../rdf/term.js';
import {
  OWL,
  RDF_TYPE,
  RDFS_DOMAIN,
  RDFS_RANGE,
  RDFS_SUB_CLASS_OF,
  RDFS_SUB_PROPERTY_OF,
} from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warning.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import { factorize } from '../../reformulation/factorize.js';
import type { SourceReader } from '../../sources/source.js';

export interface StatedSchema {
  readonly triples: readonly Triple[];
  readonly warnings: readonly Warning[];
}

const RELATIONSHIPS = [RDFS_SUB_CLASS_OF, RDFS_SUB_PROPERTY_OF, RDFS_DOMAIN, RDFS_RANGE];
const MAX_STATEMENTS = 1_000_000;

/** A source cannot be asked for a namespace cheaply, so these stand for the OWL that would add answers. */
const OWL_PROPERTIES = `equivalentClass equivalentProperty inverseOf sameAs intersectionOf unionOf someValuesFrom
  allValuesFrom hasValue propertyChainAxiom`.split(/\s+/);
const OWL_CLASSES = ['TransitiveProperty', 'SymmetricProperty', 'FunctionalProperty', 'InverseFunctionalProperty'];

function asStored(head: readonly Variable[], ...atoms: Atom[]): FactoredQuery {
  return factorize(conjunctiveQuery(head, atoms), EMPTY_SCHEMA, false);
}

/** Apart from the blank nodes of any document. */
function relabelled(term: Term): Term {
  return isBlank(term) ? `_:source_${term.slice(2)}` : term;
}

/** All in one call, so that a blank node has one label throughout. */
async function readStatements(reader: SourceReader): Promise<Triple[]> {
  const queries = RELATIONSHIPS.map((predicate) => asStored(['?s', '?o'], ['?s', predicate, '?o']));
  const triples: Triple[] = [];
  for await (const { view, rows } of reader.rows(queries)) {
    for (const [subject, object] of rows) triples.push([relabelled(subject), RELATIONSHIPS[view], relabelled(object)]);
    if (triples.length > MAX_STATEMENTS) {
      const limit = MAX_STATEMENTS.toLocaleString('en');
      throw new InputError('LIMIT_EXCEEDED', `The source has more than ${limit} schema statements.`);
    }
  }
  // The same schema then gives the same queries, and so finds their kept counts.
  return triples.sort();
}

/** No query can name a blank class, so the superclasses of its stated members would be missing from answers. */
async function refuseMembersOfBlankClasses(reader: SourceReader): Promise<void> {
  const classes = asStored(['?class'], ['?class', RDFS_SUB_CLASS_OF, '?super'], ['?member', RDF_TYPE, '?class']);
  for await (const { rows } of reader.rows([classes])) {
    if (!rows.flat().some(isBlank)) continue;
    const message =
      'The source has a blank node that is both the rdf:type of a resource and an rdfs:subClassOf a class. ' +
      'What follows from that cannot be answered exactly. Give the blank class an IRI.';
    throw new InputError('UNSUPPORTED', message);
  }
}

async function owlWarnings(reader: SourceReader): Promise<Warning[]> {
  const counts = await reader.count([
    ...OWL_PROPERTIES.map((name) => asStored([], ['?s', `<${OWL}${name}>`, '?o'])),
    ...OWL_CLASSES.map((name) => asStored([], ['?s', RDF_TYPE, `<${OWL}${name}>`])),
  ]);
  const used = [...OWL_PROPERTIES, ...OWL_CLASSES].filter((_, at) => counts[at].rows > 0).map((name) => `owl:${name}`);
  const message = `Only RDFS adds answers. The source's OWL is ignored, such as ${used.join(', ')}.`;
  return used.length > 0 ? [{ code: 'IGNORED_OWL', message }] : [];
}

/** The RDFS statements among a source's own triples. */
export async function readStatedSchema(reader: SourceReader): Promise<StatedSchema> {
  const triples = await readStatements(reader);
  if (triples.some(([subject, predicate]) => isBlank(subject) && predicate === RDFS_SUB_CLASS_OF)) {
    await refuseMembersOfBlankClasses(reader);
  }
  return { triples, warnings: await owlWarnings(reader) };
}
