import { parse } from 'oxigraph';
import { expect, test } from 'vitest';
import { readSchemaDocument } from '../../src/rdf/read-schema.js';
import { fromRdfJs, parseTerm } from '../../src/rdf/term.js';
import { RDFS } from '../../src/rdf/vocabulary.js';
import { areIsomorphic } from '../support/w3c-manifest.js';
import { read } from './reading.js';

const VOCABULARY = { '@vocab': 'urn:v:' };
const node = (members) => ({ '@id': 'urn:s', ...members });

test.each(
  Object.entries({
    'a context that comes last': { p: [1, 2.5, true, null, 'a'], '@id': 'urn:s', '@context': VOCABULARY },
    'an aliased type, with a context, that comes last': {
      '@context': { ...VOCABULARY, kind: '@type', T: { '@context': { p: 'urn:scoped' } } },
      p: { p: 1 },
      kind: 'T',
    },
    'typed and tagged values': node({
      'urn:p': [
        { '@value': '007', '@type': 'urn:type' },
        { '@value': 'é😀\n', '@language': 'en-GB' },
      ],
    }),
    'lists and reverse properties': node({
      'urn:p': [{ '@list': [1, { '@list': [] }, { '@type': 'urn:T', 'urn:q': 2 }] }],
      '@reverse': { 'urn:r': { '@id': '_:a' } },
    }),
    'named graphs': [
      { '@graph': [node({ 'urn:p': 1 })], '@id': 'urn:g', 'urn:q': 3 },
      { '@id': '_:g', '@graph': node({ 'urn:p': { '@id': '_:g' } }) },
    ],
    'nodes with contexts of their own': [1, 2, 3].map((at) => ({
      p: at,
      '@type': 'T',
      '@context': { '@vocab': `urn:${at}:` },
    })),
    containers: node({
      '@context': {
        label: { '@id': 'urn:label', '@container': '@language' },
        part: { '@id': 'urn:part', '@container': '@index' },
        member: { '@id': 'urn:member', '@container': '@id' },
        raw: { '@id': 'urn:raw', '@type': '@json' },
      },
      label: { en: 'a', fr: ['b', 'c'] },
      part: { first: { 'urn:p': 1 } },
      member: { 'urn:m': { 'urn:p': 2 } },
      raw: { b: [1], a: null },
    }),
    'relative IRIs': { '@context': { p: { '@id': 'urn:p', '@type': '@id' } }, '@id': '', p: '../o' },
    'a key that is mapped to null': node({ '@context': { note: null }, note: 'a', 'urn:p': 1 }),
    'no node': [],
  }),
)('%s: as Oxigraph reads it', async (_, document) => {
  const [text, baseIri, warnings] = [JSON.stringify(document), 'http://example.org/a/b', []];
  const triples = await read(text, { baseIri, warn: (warning) => warnings.push(warning) });
  const expected = parse(text, { format: 'application/ld+json', base_iri: baseIri }).map((quad) =>
    [quad.subject, quad.predicate, quad.object].map(fromRdfJs),
  );
  expect(areIsomorphic(triples, expected), `${triples.join('\n')}\nis not\n${expected.join('\n')}`).toBe(true);
  expect(warnings).toEqual([]);
});

test('any blank node label becomes a valid one of its own', async () => {
  const labels = ['_:a b', '_:a_20_b', '_:-1', '_:', '_:a.'];
  const triples = await read(JSON.stringify(node({ 'urn:p': [{}, ...labels.map((label) => ({ '@id': label }))] })));
  expect(new Set(triples.map(([, , object]) => parseTerm(object))).size).toBe(6);
});

test('a key without an IRI is left out, with a warning', async () => {
  const warnings = [];
  const text = JSON.stringify(node({ 'urn:p': 1, colour: 'red' }));
  expect(await read(text, { warn: (warning) => warnings.push(warning) })).toHaveLength(1);
  expect(warnings).toEqual([{ code: 'IGNORED_KEY', message: expect.stringContaining("'colour'") }]);
});

test('a long document is read whole', async () => {
  const nodes = Array.from({ length: 2000 }, (_, at) => ({ p: `😀${at}`, '@type': 'T', '@id': `urn:${at}` }));
  const triples = await read(JSON.stringify({ '@graph': nodes, '@context': VOCABULARY }));
  expect(triples).toHaveLength(4000);
  expect(triples).toContainEqual(['<urn:1999>', '<urn:v:p>', '"😀1999"']);
});

test('a schema may be JSON-LD', async () => {
  const content = JSON.stringify(node({ [`${RDFS}subClassOf`]: { '@id': 'urn:o' } }));
  expect(await readSchemaDocument({ content }, 0)).toEqual([['<urn:s>', `<${RDFS}subClassOf>`, '<urn:o>']]);
});

test.each([
  ['a remote context', { '@context': 'http://127.0.0.1:1/context' }, 'UNSUPPORTED', 'nothing is fetched'],
  ['an imported context', { '@context': { '@import': 'http://127.0.0.1:1/c' } }, 'UNSUPPORTED', 'nothing is fetched'],
  ['plain JSON', { name: 'a' }, 'SYNTAX', 'not JSON-LD'],
  ['a relative IRI', { '@id': 's', 'urn:p': 1 }, 'SYNTAX', 'no base IRI'],
  ['an empty IRI', { '@id': '', 'urn:p': 1 }, 'SYNTAX', 'no base IRI'],
  ['a relative type', node({ '@type': 'T' }), 'SYNTAX', 'no base IRI'],
  ['a number as an id', { '@id': 1, 'urn:p': 1 }, 'SYNTAX', 'Not valid JSON-LD'],
  ['a bad language', node({ 'urn:p': { '@value': 'a', '@language': 'a b' } }), 'SYNTAX', 'language tag'],
  ['a direction', node({ 'urn:p': { '@value': 'a', '@direction': 'rtl' } }), 'UNSUPPORTED', 'direction'],
  ['half a character', node({ 'urn:p': '\uD800' }), 'SYNTAX', 'surrogate'],
  ['an integer that would be rounded', '{"urn:p": 9007199254740993}', 'UNSUPPORTED', 'exactly'],
  ['deep nesting', `${'{"urn:p":'.repeat(101)}1${'}'.repeat(101)}`, 'LIMIT_EXCEEDED', 'nest'],
  ['too much text', `{"urn:p": "${'a'.repeat(32_000_000)}"}`, 'LIMIT_EXCEEDED', 'JSON-LD is read up to'],
])('refuses %s', async (_, document, code, cause) => {
  const reading = read(typeof document === 'string' ? document : JSON.stringify(document));
  await expect(reading).rejects.toMatchObject({ name: 'InputError', code, message: expect.stringContaining(cause) });
});

test.each(['{\n"urn:p": 1,\n}', '{\n"urn:p":\n[1,', '{\n"urn:p":\n[1,]\n}', '{\n"urn:p":\nNone\n}'])(
  'broken JSON is refused with its line: %j',
  async (text) => {
    await expect(read(text)).rejects.toMatchObject({ code: 'SYNTAX', place: { line: 3 } });
  },
);
