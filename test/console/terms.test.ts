import { expect, test } from 'vitest';
import { prefixesOf, spellingOf, termOf } from '../../src/console/pages/view-sets/terms.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const PREFIXES = prefixesOf('prefix : <http://example.org/>\n# PREFIX old: <urn:old:>\nPREFIX v: <urn:v#> ASK {}');

test.each([
  [':ox', '<http://example.org/ox>'],
  ['v:été', '<urn:v#été>'],
  ['<http://example.org/a/b>', '<http://example.org/a/b>'],
  ['007', `"007"^^<${XSD}integer>`],
  ['1.50', `"1.50"^^<${XSD}decimal>`],
  ['true', `"true"^^<${XSD}boolean>`],
  ['"7"', '"7"'],
  ['"7"^^xsd:int', `"7"^^<${XSD}int>`],
  ['"chat"@fr', '"chat"@fr'],
  ['"<http://example.org/ox>"', '"<http://example.org/ox>"'],
  ['_:b1', '_:b1'],
])('%s, as an answer shows it, is read back as %s', (spelling, term) => {
  expect(spellingOf(term, PREFIXES)).toBe(spelling);
  expect(termOf(spelling, PREFIXES)).toBe(term);
});

test.each([
  [' https://example.com/a ', '<https://example.com/a>'],
  ['Drum "brake"', '"Drum \\"brake\\""'],
  ['old:a', '"old:a"'],
])('the typed value %s is %s', (typed, term) => {
  expect(termOf(typed, PREFIXES)).toBe(term);
});
