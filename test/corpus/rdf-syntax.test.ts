import { createReadStream, readFileSync } from 'node:fs';
import { Parser } from 'n3';
import { describe, expect, test } from 'vitest';
import { readTriples } from '../../src/rdf/read.js';
import { fromRdfJs } from '../../src/rdf/term.js';
import { corpusFile } from '../support/corpus.js';
import { areIsomorphic, pathOf, readManifest } from '../support/w3c-manifest.js';

const SUITES = {
  'rdf-n-triples': 'application/n-triples',
  'rdf-n-quads': 'application/n-quads',
  'rdf-turtle': 'text/turtle',
  'rdf-trig': 'application/trig',
  'rdf-xml': 'application/rdf+xml',
};

const distinct = (triples) => [...new Map(triples.map((triple) => [triple.join(' '), triple])).values()];

async function read(path, options) {
  const triples = [];
  for await (const batch of readTriples(createReadStream(path), { blankPrefix: 'f_', ...options }))
    triples.push(...batch);
  return distinct(triples);
}

function expectedGraph(iri) {
  const quads = new Parser({ format: 'application/n-quads' }).parse(readFileSync(pathOf(iri), 'utf8'));
  return distinct(quads.map(({ subject, predicate, object }) => [subject, predicate, object].map(fromRdfJs)));
}

async function run({ type, values }, mediaType) {
  const [baseIri] = values('mf:action');
  const reading = read(pathOf(baseIri), { mediaType, baseIri });
  if (type.includes('Negative')) return expect(reading).rejects.toMatchObject({ name: 'InputError' });
  const triples = await reading;
  expect(await read(pathOf(baseIri), { baseIri }), 'with the syntax detected').toEqual(triples);
  for (const expected of values('mf:result').map(expectedGraph))
    expect(areIsomorphic(triples, expected), `${triples.join('\n')}\nis not\n${expected.join('\n')}`).toBe(true);
}

describe.each(Object.entries(SUITES))('%s', (folder, mediaType) => {
  const entries = readManifest(`rdf/rdf11/${folder}/manifest.ttl`);

  test.each(entries.map((entry) => [entry.id, entry]))('%s', (_, entry) => run(entry, mediaType));
});

test("Brick's ebu3b loads only if its ill-formed IRIs are let through", async () => {
  const path = corpusFile('brick/ebu3b.nt.gz');
  await expect(read(path, {})).rejects.toThrow('--allow-ill-formed-iris');
  const warnings = [];
  const triples = await read(path, { allowIllFormedIris: true, warn: ({ message }) => warnings.push(message) });
  expect(triples.filter((triple) => triple.some((term) => term.endsWith('%>')))).toHaveLength(10);
  expect(warnings).toEqual([expect.stringContaining('5 ill-formed IRIs')]);
});
