import { Option } from 'commander';

export const RDF_SYNTAXES = 'N-Triples, N-Quads, Turtle, TriG, RDF/XML or JSON-LD, gzipped or not';

export function illFormedIrisOption(): Option {
  return new Option('--allow-ill-formed-iris', 'load the IRIs of --data that break RFC 3987, with a warning');
}
