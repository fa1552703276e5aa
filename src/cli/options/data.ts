import { Option } from 'commander';

export const RDF_SYNTAXES = 'N-Triples, N-Quads, Turtle, TriG, RDF/XML or JSON-LD, gzipped or not';

export function illFormedIrisOption(): Option {
  return new Option('--allow-ill-formed-iris', 'load the IRIs of --data that break RFC 3987, with a warning');
}

export type EntailmentChoice = 'rdfs' | 'owl';

export function entailmentOption(): Option {
  return new Option('--entailment <rules>', 'the rules that the schema is read under')
    .choices(['rdfs', 'owl'])
    .default('rdfs');
}
