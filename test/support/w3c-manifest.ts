import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser, Store } from 'n3';
import { corpusFile } from './corpus.js';

const SITE = 'https://w3c.github.io/rdf-tests/';
const PREFIXES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  mf: 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#',
  qt: 'http://www.w3.org/2001/sw/DataAccess/tests/test-query#',
  dawgt: 'http://www.w3.org/2001/sw/DataAccess/tests/test-dawg#',
};

const expand = (name) => name.replace(/^(\w+):/, (_, prefix) => PREFIXES[prefix]);
const localName = (iri) => iri.slice(iri.lastIndexOf('#') + 1);

/** The local copy of a file of the suites. Its IRI is the base against which it is to be read. */
export const pathOf = (iri) => join(corpusFile('w3c'), iri.slice(SITE.length));

/**
 * The entries of a manifest and of those that it includes, given its path below data/w3c.
 * `id` is the manifest's folder and the entry's local name, and `type` the local name of its class.
 * `values('mf:action', 'qt:data')` follows properties from the entry, and gives the IRIs or texts at the end.
 */
export function readManifest(path) {
  const baseIRI = SITE + path;
  const store = new Store(new Parser({ baseIRI }).parse(readFileSync(pathOf(baseIRI), 'utf8')));
  const objects = (subject, property) => store.getObjects(subject, expand(property), null);
  const lists = store.extractLists({ ignoreErrors: true });
  const listed = (property) => objects(null, property).flatMap((head) => lists[head.value] ?? []);

  const entries = listed('mf:entries').map((entry) => {
    const values = (...properties) =>
      properties
        .reduce((nodes, property) => nodes.flatMap((node) => objects(node, property)), [entry])
        .map((node) => node.value);
    return {
      id: `${path.split('/').at(-2)}/${localName(entry.value)}`,
      type: localName(values('rdf:type')[0]),
      values,
    };
  });
  return [...entries, ...listed('mf:include').flatMap(({ value }) => readManifest(value.slice(SITE.length)))];
}

/** Whether two bags of rows of N-Triples terms are equal up to a renaming of blank nodes. */
export function areIsomorphic(left, right) {
  const isBlank = (term) => Boolean(term?.startsWith('_:'));
  const blanksOf = (rows) => [...new Set(rows.flat().filter(isBlank))];
  const [from, to] = [blanksOf(left), blanksOf(right)];
  // Nodes that are paired already show as their place in the pairing, and the others all look alike.
  const shape = (rows, paired) =>
    rows
      .map((row) => JSON.stringify(row.map((term) => (isBlank(term) ? paired.indexOf(term) : term))))
      .sort()
      .join('\n');
  const extend = (images) =>
    shape(left, from.slice(0, images.length)) === shape(right, images) &&
    (images.length === from.length || to.some((blank) => !images.includes(blank) && extend([...images, blank])));
  return from.length === to.length && extend([]);
}
