import { type Atom, conjunctiveQuery, type Variable, variablesOf } from '../../query/conjunctive.js';
import { InputError } from '../../rdf/input-error.js';
import { FIRST, ON_PROPERTY, REST } from '../../rdf/read-owl.js';
import { ONLY_RDFS } from '../../rdf/read-schema.js';
import { EMPTY_SCHEMA, type Entailment, NO_AXIOMS } from '../../rdf/schema.js';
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

/** A source cannot be asked for a namespace cheaply, so these stand for the OWL that no entailment applies. */
const UNSUPPORTED_WORDS = [
  'sameAs',
  'allValuesFrom',
  'propertyChainAxiom',
  'FunctionalProperty',
  'InverseFunctionalProperty',
];

const CLASS_WORDS = ['equivalentClass', 'intersectionOf', 'unionOf', 'someValuesFrom', 'hasValue'];

/** The statements that use a word of OWL, which is a kind of property if it begins with a capital. */
function atomOf(word: string): Atom {
  return /^[A-Z]/.test(word) ? ['?s', RDF_TYPE, `<${OWL}${word}>`] : linkOf(`<${OWL}${word}>`);
}

function linkOf(predicate: Term): Atom {
  return ['?s', predicate, '?o'];
}

function asStored(head: readonly Variable[], ...atoms: Atom[]): FactoredQuery {
  return factorize(conjunctiveQuery(head, atoms), EMPTY_SCHEMA, false);
}

/** Apart from the blank nodes of any document. */
function relabelled(term: Term): Term {
  return isBlank(term) ? `_:source_${term.slice(2)}` : term;
}

/** All in one call, so that a blank node has one label throughout. */
async function readStatements(reader: SourceReader, owlWords: readonly string[]): Promise<Triple[]> {
  const uses = (...words: string[]): boolean => words.some((word) => owlWords.includes(word));
  const atoms = [
    ...RELATIONSHIPS.map(linkOf),
    ...owlWords.map(atomOf),
    ...(uses('someValuesFrom', 'hasValue') ? [linkOf(ON_PROPERTY)] : []),
    ...(uses('intersectionOf', 'unionOf') ? [FIRST, REST].map(linkOf) : []),
  ];
  const queries = atoms.map((atom) => asStored(variablesOf([atom]), atom));
  const triples: Triple[] = [];
  for await (const { view, rows } of reader.rows(queries)) {
    const [, predicate, kind] = atoms[view];
    for (const [subject, object = kind] of rows) triples.push([relabelled(subject), predicate, relabelled(object)]);
    if (triples.length > MAX_STATEMENTS) {
      const limit = MAX_STATEMENTS.toLocaleString('en');
      throw new InputError('LIMIT_EXCEEDED', `The source has more than ${limit} schema statements.`);
    }
  }
  // The same schema then gives the same queries, and so finds their kept counts.
  return triples.sort();
}

/** No query can name a blank class, so the superclasses of its stated members would be missing from answers. */
async function refuseMembersOfBlankClasses(reader: SourceReader, predicate: Term): Promise<void> {
  const classes = asStored(['?class'], ['?class', predicate, '?other'], ['?member', RDF_TYPE, '?class']);
  for await (const { rows } of reader.rows([classes])) {
    if (!rows.flat().some(isBlank)) continue;
    const message =
      'The source has a blank node that is both the rdf:type of a resource and a class of the schema. ' +
      'What follows from that cannot be answered exactly. Give the blank class an IRI.';
    throw new InputError('UNSUPPORTED', message);
  }
}

/** The schema's statements among a source's own triples. */
export async function readStatedSchema(reader: SourceReader, entailment: Entailment): Promise<StatedSchema> {
  const words = [...Object.keys(NO_AXIOMS), ...UNSUPPORTED_WORDS];
  const counts = await reader.count(words.map((word) => asStored([], atomOf(word))));
  const used = words.filter((_, at) => counts[at].rows > 0);
  const [applicable, unsupported] = [true, false].map((isKnown) =>
    used.filter((word) => Object.hasOwn(NO_AXIOMS, word) === isKnown),
  );
  const named = (some: readonly string[]): string => some.map((word) => `owl:${word}`).join(', ');
  const warnings: Warning[] = [];
  if (unsupported.length > 0) {
    warnings.push({
      code: 'IGNORED_OWL',
      message: `Some of the source's OWL is ignored under any entailment, such as ${named(unsupported)}.`,
    });
  }
  const triples = await readStatements(reader, applicable).catch((error) => {
    // Under RDFS the OWL is read only to tell what it would change, which is not worth a failure.
    if (entailment === 'OWL' || applicable.length === 0 || !(error instanceof InputError)) throw error;
    warnings.push({
      code: 'IGNORED_OWL',
      message: `${ONLY_RDFS} The source's OWL is ignored, such as ${named(applicable)}.`,
    });
    return readStatements(reader, []);
  });
  const describing = [RDFS_SUB_CLASS_OF, ...(entailment === 'OWL' ? CLASS_WORDS.map((word) => atomOf(word)[1]) : [])];
  for (const predicate of describing) {
    if (triples.some((triple) => isBlank(triple[0]) && triple[1] === predicate))
      await refuseMembersOfBlankClasses(reader, predicate);
  }
  return { triples, warnings };
}
