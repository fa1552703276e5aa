import { parse } from 'oxigraph';
import { expect, test } from 'vitest';
import { fitsRdfXml, writeJsonLd, writeRdfXml } from '../../src/engine/results/graph-formats.js';
import { fromRdfJs } from '../../src/rdf/term.js';
import { RDF } from '../../src/rdf/vocabulary.js';

const graphOf = (rows) => ({ form: 'CONSTRUCT', variables: ['subject', 'predicate', 'object'], rows });

const TRIPLES = [
  ['<http://example.org/a?x=1&y=2>', '<http://example.org/p>', '"<b>&\\"été\\" 😀\\\\\\r\\n\\t "@fr-ca'],
  ['<http://example.org/a?x=1&y=2>', `<${RDF}type>`, '<urn:class>'],
  ['<http://example.org/a?x=1&y=2>', `<${RDF}type>`, '"a literal"'],
  ['_:1.x', '<http://example.org/2024/01-größe>', '"007"^^<http://www.w3.org/2001/XMLSchema#integer>'],
  ['_:1.x', '<urn:isbn:p>', '_:other'],
  ['_:other', `<${RDF}_1>`, '""'],
  ['_:1.x', '<http://example.org/#p>', '_:1.x'],
];

/** With the blank nodes numbered in their order, and the triples sorted. */
function normalized(triples) {
  const blanks = [...new Set(triples.flat().filter((term) => term.startsWith('_:')))];
  return triples
    .map((triple) => triple.map((term) => (blanks.includes(term) ? blanks.indexOf(term) : term)).join(' '))
    .sort();
}

test.each([
  ['application/rdf+xml', writeRdfXml],
  ['application/ld+json', writeJsonLd],
])('Oxigraph reads the same graph back from %s', (format, write) => {
  for (const triples of [TRIPLES, []]) {
    const quads = parse([...write(graphOf(triples))].join(''), { format });
    const read = quads.map(({ subject, predicate, object }) => [subject, predicate, object].map(fromRdfJs));
    expect(normalized(read)).toEqual(normalized(triples));
  }
});

test.each([
  ['<http://example.org/p>', '"a"', true],
  ['<http://example.org/p>', '"bell\\u0007"', false],
  ['<http://example.org/123>', '"a"', false],
  ['<http://example.org/p/>', '"a"', false],
  [`<${RDF}li>`, '"a"', false],
])('RDF/XML can hold %s %s: %s', (property, object, fits) => {
  expect(fitsRdfXml(graphOf([['<urn:s>', property, object]]))).toBe(fits);
});
