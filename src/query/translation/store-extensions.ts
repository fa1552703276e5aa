import { printable } from '../../rdf/escapes.js';
import type { Term } from '../../rdf/term.js';

const HINT = /^<http:\/\/(?:www\.bigdata\.com\/queryHints|aws\.amazon\.com\/neptune\/vocab\/v01\/QueryHints)#(\w*)>$/;

/** These stand among the optimizer's hints, but change the answer. */
const HINT_WITH_MEANING = /^(?:describe|regexMatchNonString|infer|cutoffLimit|constructDistinctSPO)/;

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
  RDF4J: [
    'http://www.openrdf.org/contrib/lucenesail#',
    'http://www.openrdf.org/schema/sesame#direct',
    'http://spinrdf.org/spif#',
  ],
  Stardog: ['tag:stardog:api:'],
  AllegroGraph: ['http://franz.com/ns/allegrograph/'],
  QLever: ['http://qlever.cs.uni-freiburg.de/builtin-functions/'],
  Neptune: ['http://aws.amazon.com/neptune/vocab/v01/services/'],
};

/** Names by which Jena, RDF4J, GraphDB, Stardog and Neptune choose a dataset or a way of reasoning. No triple is in them. */
export const PSEUDO_GRAPHS: ReadonlySet<Term> = new Set(
  [
    ...['UnionGraph', 'DefaultGraph', 'DefaultGraphNode'].map((name) => `urn:x-arq:${name}`),
    'http://www.openrdf.org/schema/sesame#nil',
    'http://rdf4j.org/schema/rdf4j#nil',
    ...[
      'explicit',
      'implicit',
      'disable-sameAs',
      'skip-redundant-implicit',
      'count',
      'distinct',
      'explain',
      'readwrite',
    ].map((name) => `http://www.ontotext.com/${name}`),
    ...['default', 'named', 'all', 'local', 'virtual'].map((name) => `tag:stardog:api:context:${name}`),
    'http://aws.amazon.com/neptune/vocab/v01/DefaultNamedGraph',
  ].map((name) => `<${name}>`),
);

/** Whether a triple pattern with this predicate only advises an optimizer. */
export function isHint(predicate: Term): boolean {
  const name = HINT.exec(predicate)?.[1];
  return name !== undefined && !HINT_WITH_MEANING.test(name);
}

/** Why a predicate cannot be matched against triples, if a store takes it for an instruction, such as a text search. */
export function magicOf(predicate: Term): { readonly name: string; readonly reason: string } | undefined {
  if (HINT.test(predicate)) {
    const reason = 'Unlike those for the optimizer, it changes the answer.';
    return isHint(predicate) ? undefined : { name: `The hint ${printable(predicate)}`, reason };
  }
  const store = Object.keys(MAGIC_PREDICATES).find((name) =>
    MAGIC_PREDICATES[name].some((start) => predicate.startsWith(start, 1)),
  );
  const reason = `${store} computes its matches, which are among no triples.`;
  return store ? { name: `The magic predicate ${printable(predicate)}`, reason } : undefined;
}
