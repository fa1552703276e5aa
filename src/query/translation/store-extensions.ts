import type { Term } from '../../rdf/term.js';

const HINT = /^<http:\/\/(?:www\.bigdata\.com\/queryHints|aws\.amazon\.com\/neptune\/vocab\/v01\/QueryHints)#(\w*)>$/;

/** These stand among the optimizer's hints, but change the answer. */
const HINT_WITH_MEANING = /^(?:describe|regexMatchNonString|infer)/;

/** By the starts of their IRIs: predicates that a store computes, where any other is matched against its triples. */
const MAGIC_PREDICATES: Readonly<Record<string, readonly string[]>> = {
  Virtuoso: ['bif:', 'sql:', 'http://www.openlinksw.com/schemas/bif#', 'http://www.openlinksw.com/schemas/sql#'],
  Jena: [
    'http://jena.apache.org/text#query>',
    'http://jena.apache.org/spatial#',
    'http://jena.apache.org/ARQ/property#',
    'http://jena.apache.org/ARQ/list#',
    'http://jena.hpl.hp.com/ARQ/property#',
    'http://jena.hpl.hp.com/ARQ/list#',
    'java:',
  ],
  Blazegraph: [
    'http://www.bigdata.com/rdf/search#',
    'http://www.bigdata.com/rdf/fts#',
    'http://www.bigdata.com/rdf/geospatial#',
  ],
  GraphDB: [
    'http://www.ontotext.com/connectors/',
    'http://www.ontotext.com/fts',
    'http://www.ontotext.com/graphdb/similarity/',
    'http://www.ontotext.com/owlim/',
    'http://www.ontotext.com/path#',
    'http://www.ontotext.com/plugins/',
  ],
  RDF4J: ['http://www.openrdf.org/contrib/lucenesail#', 'http://spinrdf.org/spif#'],
  Stardog: ['tag:stardog:api:'],
  AllegroGraph: ['http://franz.com/ns/allegrograph/'],
  QLever: ['http://qlever.cs.uni-freiburg.de/builtin-functions/'],
  Neptune: ['http://aws.amazon.com/neptune/vocab/v01/services/'],
};

/** Whether a triple pattern with this predicate only advises an optimizer. */
export function isHint(predicate: Term): boolean {
  const name = HINT.exec(predicate)?.[1];
  return name !== undefined && !HINT_WITH_MEANING.test(name);
}

/** The store for which the predicate is an instruction, such as a text search. Undefined for any other, and for hints. */
export function storeWithMagic(predicate: Term): string | undefined {
  if (HINT.test(predicate)) return isHint(predicate) ? undefined : 'Blazegraph or Neptune';
  const stores = Object.keys(MAGIC_PREDICATES);
  return stores.find((store) => MAGIC_PREDICATES[store].some((start) => predicate.startsWith(start, 1)));
}
