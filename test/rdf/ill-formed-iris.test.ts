import { describe, expect, test } from 'vitest';
import { iri } from '../../src/rdf/term.js';
import { RDF } from '../../src/rdf/vocabulary.js';
import { read } from './reading.js';

const DOCUMENTS = {
  'N-Triples': (value) => `<urn:s> <urn:p> <${value}> .`,
  'N-Triples with escapes': (value) => `<urn:s> <urn:p> ${iri(value)} .`,
  'N-Quads': (value) => `<urn:s> <urn:p> <${value}> _:g .`,
  Turtle: (value) => `PREFIX : <urn:> :s :p <${value}> .`,
  'TriG with escapes': (value) => `{ <urn:s> <urn:p> ${iri(value)} }`,
  'RDF/XML': (value) =>
    `<r:Description xmlns:r="${RDF}" xmlns="urn:" r:about="urn:s"><p r:resource="${value}"/></r:Description>`,
  'JSON-LD': (value) => JSON.stringify({ '@id': 'urn:s', 'urn:p': { '@id': value } }),
};

describe.each(Object.entries(DOCUMENTS))('%s', (_, document) => {
  test.each(['urn:100%', 'urn:a b', 'urn:{a|b}', 'urn:a#b#c', 'http://example.org/?a[]'])('%s', async (value) => {
    await expect(read(document(value))).rejects.toThrow(/ill-formed.*--allow-ill-formed-iris.*illFormedIris=allow/);
    const warnings = [];
    const triples = await read(document(value), {
      baseIri: 'file:///a',
      allowIllFormedIris: true,
      warn: (one) => warnings.push(one),
    });
    expect(triples).toEqual([['<urn:s>', '<urn:p>', iri(value)]]);
    expect(warnings).toEqual([{ code: 'ILL_FORMED_IRI', message: expect.stringContaining(value) }]);
  });

  test.each(['urn:é%C3%a9#%20', 'http://[::1]:80/'])('%s is well-formed', async (value) => {
    expect(await read(document(value))).toEqual([['<urn:s>', '<urn:p>', `<${value}>`]]);
  });

  test('a relative IRI is not let through', async () => {
    await expect(read(document('o'), { allowIllFormedIris: true })).rejects.toThrow('no base IRI');
  });
});

test.each(['<urn:s> <urn:p> "a"^^<urn:%> .', '<urn:s> <urn:%> "a" <urn:g> .', '<urn:s> <urn:p> "a" <urn:%> .'])(
  'the error in %s has its line',
  async (line) => {
    await expect(read(`\n${line}`)).rejects.toMatchObject({
      message: expect.stringContaining("'%'"),
      place: { line: 2 },
    });
  },
);
