import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'oxigraph';
import { oracle, saturate } from './oracle.js';
import { owlSchemaIn, saturateOwl } from './owl.js';

const FORMATS = { nt: 'application/n-triples', ttl: 'text/turtle', owl: 'application/rdf+xml' };

/** Read by Oxigraph, so that a fault in the product's readers cannot hide on both sides of a comparison. */
export function triplesIn(path) {
  const [, ending, gzip] = /\.(\w+?)(\.gz)?$/.exec(path);
  const text = (gzip ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();
  return triplesInText(text, FORMATS[ending]);
}

export function triplesInText(text, format = FORMATS.ttl) {
  const quads = parse(text, { format, base_iri: 'https://example.org/', lenient: true });
  return quads.map(({ subject, predicate, object }) => [subject, predicate, object].map(String));
}

/** Oxigraph over one or more data files, saturated with a schema file if one is given. */
export function oracleOnFiles(dataPaths, schemaPath, entailment = 'RDFS') {
  const { owl, ...rdfs } = owlSchemaIn(schemaPath ? triplesIn(schemaPath) : []);
  const triples = [dataPaths].flat().flatMap(triplesIn);
  return oracle(entailment === 'OWL' ? saturateOwl(triples, { ...rdfs, owl }) : saturate(triples, rdfs));
}
