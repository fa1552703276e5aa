import fc from 'fast-check';
import { DataFactory } from 'n3';
import { expect, test } from 'vitest';
import { resolveIri } from '../../src/rdf/resolve-iri.js';
import { fromRdfJs, iri, literal, parseTerm, toRdfJs } from '../../src/rdf/term.js';
import { XSD } from '../../src/rdf/vocabulary.js';

test.each([
  ['"a"@EN-gb', '"a"@en-gb'],
  [`"a"^^<${XSD}string>`, '"a"'],
  [`"007"^^<${XSD}integer>`, `"007"^^<${XSD}integer>`],
  [String.raw`"\u00e9\U0001F600\'"`, `"é😀'"`],
  [String.raw`"\u0008\u0009\u000a\u000c\u000d\u0022\u005c"`, String.raw`"\b\t\n\f\r\"\\"`],
  ['"\u0000\u001f\u007f\t"', String.raw`"\u0000\u001F\u007F\t"`],
  [String.raw` <urn:\u0061> `, '<urn:a>'],
  ['_:1.é-', '_:1.é-'],
])('%j is spelt %j', (text, canonical) => {
  expect(parseTerm(text)).toBe(canonical);
});

test.each([
  ...['', 'a', '7', '?x', '_:', '_:a.', '_:a b', '<a>', '<urn:a b>', '<urn:a> <urn:b>', String.raw`<urn:\u003E>`],
  ...['"', '"a', '"a"b"', '"a\nb"', '"a"@', '"a"@e n', '"a"^^<b>', '"a"^^xsd:int'],
  ...[String.raw`"a\"`, String.raw`"\x"`, String.raw`"\u12"`, String.raw`"\uD800"`, String.raw`"\U00110000"`],
])('%j is refused', (text) => {
  expect(() => parseTerm(text)).toThrow(expect.objectContaining({ name: 'InputError', code: 'SYNTAX' }));
});

test('any literal survives the way to RDF/JS and back, and is its own canonical form', () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...'"\\\n\0@^u'), fc.string({ unit: 'binary', maxLength: 1 })),
  });
  const kind = fc.constantFrom({}, { language: 'en-GB' }, { datatype: 'urn:type' });
  const property = fc.property(text, kind, (value, options) => {
    const term = literal(value, options);
    expect([toRdfJs(term).value, fromRdfJs(toRdfJs(term)), parseTerm(term)]).toEqual([value, term, term]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("terms equal another library's", () => {
  const { blankNode, namedNode } = DataFactory;
  const terms = [
    namedNode('urn:a'),
    blankNode('b'),
    DataFactory.literal('a'),
    DataFactory.literal('1', namedNode('urn:t')),
  ];
  expect(terms.map(fromRdfJs)).toEqual(['<urn:a>', '_:b', '"a"', '"1"^^<urn:t>']);
  for (const term of terms) expect(toRdfJs(fromRdfJs(term)).equals(term)).toBe(true);
  expect(() => fromRdfJs(DataFactory.variable('x'))).toThrow('named node, blank node or literal');
});

test('a value cannot end its term', () => {
  expect(iri('urn:a> <b')).toBe(String.raw`<urn:a\u003E\u0020\u003Cb>`);
  expect(() => literal('a', { language: 'en . }' })).toThrow('not a language tag');
});

test.each([
  ['', 'http://Host/a/b?q'],
  ['#f', 'http://Host/a/b?q#f'],
  ['?r', 'http://Host/a/b?r'],
  ['.hidden', 'http://Host/a/.hidden'],
  ['../../é/./c/..', 'http://Host/é/'],
  ['/c?x/../y', 'http://Host/c?x/../y'],
  ['//other/c', 'http://other/c'],
  ['urn:a/../b', 'urn:a/../b'],
])('the reference %j resolves to %s', (reference, resolved) => {
  expect(resolveIri(reference, 'http://Host/a/b?q#old')).toBe(resolved);
});
