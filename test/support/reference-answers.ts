import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'oxigraph';
import { oracle, saturate } from './oracle.js';

const FORMATS = { nt: 'application/n-triples', ttl: 'text/turtle', owl: 'application/rdf+xml' };

/** Read by Oxigraph, so that a fault in the product's readers cannot hide on both sides of a comparison. */
export function triplesIn(path) {
  const [, ending, gzip] = /\.(\w+?)(\.gz)?$/.exec(path);
  const text = (gzip ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();
  const quads = parse(text, { format: FORMATS[ending], base_iri: 'https://example.org/', lenient: true });
  return quads.map(({ subject, predicate, object }) => [subject, predicate, object].map(String));
}

/** Oxigraph over one or more data files, saturated with a schema file if one is given. */
export function oracleOnFiles(dataPaths, schemaPath, moreTriples = []) {
  const stated = schemaPath ? triplesIn(schemaPath) : [];
  const pairs = (name) =>
    stated.filter(([, p]) => p === `<http://www.w3.org/2000/01/rdf-schema#${name}>`).map(([s, , o]) => [s, o]);
  const schema = Object.fromEntries(
    ['subClassOf', 'subPropertyOf', 'domain', 'range'].map((name) => [name, pairs(name)]),
  );
  return oracle(saturate([dataPaths].flat().flatMap(triplesIn).concat(moreTriples), schema));
}
