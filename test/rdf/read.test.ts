import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readTriples } from '../../src/rdf/read.js';
import { parseTerm } from '../../src/rdf/term.js';
import { decodeText } from '../../src/rdf/text.js';
import { OWL, RDF, XSD } from '../../src/rdf/vocabulary.js';
import { read } from './reading.js';

const xml = (body, prolog = '') => `${prolog}<rdf:RDF xmlns:rdf="${RDF}" xmlns:e="urn:">\n${body}\n</rdf:RDF>\n`;
const about = (properties, prolog = '') =>
  xml(`<rdf:Description rdf:about="urn:s">${properties}</rdf:Description>`, prolog);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const LINE = '<urn:s> <urn:p> <urn:o> .\n';
// Pushes what follows past the first bytes, which the reader gathers into one piece.
const PADDING = ' '.repeat(1100);

const TRIPLES = [
  ['<urn:s>', '<urn:p>', '"é😀"@en-gb'],
  ['<urn:s>', '<urn:p>', `"007"^^<${XSD}integer>`],
  ['<urn:s>', '<urn:p>', '"a\\nb"'],
  ['<urn:s>', '<urn:p>', '_:f_x'],
];
const DOCUMENTS = {
  'application/n-triples': `#${PADDING}\n<urn:s> <urn:p> "é😀"@en-GB .\n<urn:s> <urn:p> "007"^^<${XSD}integer> .\n
    <urn:s><urn:p>"a\\u000Ab"^^<${XSD}string>. # note\n<urn:s> <urn:p> _:x.`,
  'text/turtle': `@prefix : <urn:> .${PADDING}\n:s :p "é😀"@en-GB, 007 ;\n :p 'a\\nb', _:x .\n`,
  'application/n-quads': `#${PADDING}\n<urn:s> <urn:p> "é😀"@en-GB .\n<urn:s> <urn:p> "007"^^<${XSD}integer> <urn:g> .
    <urn:s> <urn:p> "a\\nb" _:g.\n<urn:s> <urn:p> _:x <urn:h> . # note`,
  'application/trig': `@prefix : <urn:> .${PADDING}\n{ :s :p "é😀"@en-GB }\n:g { :s :p 007 . }\nGRAPH _:g { :s :p 'a\\nb', _:x }`,
  'application/ld+json': `{${PADDING}\n"@id": "urn:s",\n"urn:p": [{"@value": "é😀", "@language": "en-GB"},
    {"@value": "007", "@type": "${XSD}integer"}, "a\\nb", {"@id": "_:x"}]}\n`,
  'application/rdf+xml': about(`${PADDING}<e:p xml:lang="en-GB">é😀</e:p><e:p rdf:datatype="${XSD}integer">007</e:p>
    <e:p>a\nb</e:p><e:p rdf:nodeID="x"/>`),
};
const SAVINGS = {
  clean: (text) => text,
  'with a byte-order mark': (text) => `\uFEFF${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'in UTF-16LE': (text) => utf16(`\uFEFF${text}`),
  'in UTF-16BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'in UTF-16 with no mark': utf16,
  gzipped: (text) => gzipSync(text),
  'as two gzip members': (text) => Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]),
};

describe.each(Object.entries(DOCUMENTS))('%s', (mediaType, text) => {
  test.each(Object.entries(SAVINGS))('%s, named or detected, whole or byte by byte', async (_, save) => {
    expect(await read(save(text), { mediaType: `${mediaType}; charset=utf-8` })).toEqual(TRIPLES);
    expect(await read(save(text), {}, 1)).toEqual(TRIPLES);
  });

  test('an empty file is an empty graph', async () => {
    for (const empty of ['', ' \n', '\uFEFF', gzipSync('')]) {
      expect([await read(empty, { mediaType }), await read(empty)]).toEqual([[], []]);
    }
  });
});

test('Turtle that starts like N-Triples keeps its blank nodes and line breaks', async () => {
  const triples = await read(`${LINE.repeat(20_000)}_:a <urn:p> _:b .\n_:a <urn:p> """1\r\n2""" .`);
  expect(triples).toHaveLength(20_002);
  expect(triples.slice(-2).map(([s, , o]) => `${s} ${o}`)).toEqual(['_:f_a _:f_b', '_:f_a "1\\r\\n2"']);
});

test('anonymous and labelled blank nodes stay apart, under valid labels', async () => {
  const turtle = await read('_:1 <urn:p> [], _:n3-0, _:b0 .');
  const rdfXml = await read(
    about('<e:p rdf:nodeID="a."/><e:p rdf:nodeID="a._"/><e:p rdf:parseType="Resource"/><e:p rdf:nodeID="a"/>'),
  );
  for (const triples of [turtle, rdfXml]) {
    expect(
      new Set(
        triples
          .flat()
          .filter((term) => term.startsWith('_:f_'))
          .map(parseTerm),
      ).size,
    ).toBe(4);
  }
});

test('relative IRIs resolve against the base', async () => {
  for (const text of [
    '<#s> <urn:p> <.o> .',
    xml('<rdf:Description rdf:ID="s"><e:p rdf:resource=".o"/></rdf:Description>'),
  ]) {
    expect(await read(text, { baseIri: 'file:///d/f' })).toEqual([['<file:///d/f#s>', '<urn:p>', '<file:///d/.o>']]);
  }
});

test.each([
  ['Latin-1', Buffer.from(about('<e:p>é</e:p>', '<?xml version="1.0" encoding="ISO-8859-1"?>'), 'latin1'), '"é"'],
  [
    'a code page',
    Buffer.from(about('<e:p>\x80</e:p>', "<?xml version='1.0' encoding='windows-1252'?>"), 'latin1'),
    '"€"',
  ],
  ['a late declaration', about('<e:p>a</e:p>', '\n<?xml version="1.0"?>'), '"a"'],
  [
    'nested entities',
    about('<e:p rdf:resource="&b;"/>', `<!DOCTYPE r [<!ENTITY a "urn:"><!ENTITY b '&a;o&#35;'>]>`),
    '<urn:o#>',
  ],
  ['divided text', about('<e:p>a<!-- -->b<![CDATA[<]]> c</e:p>'), '"ab< c"'],
  ['an XML literal', about('<e:p rdf:parseType="Literal"><b>&lt;</b></e:p>'), `"<b>&lt;</b>"^^<${RDF}XMLLiteral>`],
  ['no rdf:RDF', `<rdf:Description xmlns:rdf="${RDF}" xmlns:e="urn:" rdf:about="urn:s" e:p="a"/>`, '"a"'],
])('RDF/XML with %s', async (_, content, object) => {
  expect(await read(content)).toEqual([['<urn:s>', '<urn:p>', object]]);
});

const N_TRIPLES = { mediaType: 'application/n-triples' };
const doubling = Array.from({ length: 15 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join('');

test.each([
  ['Turtle given as N-Triples', `${LINE}@prefix : <urn:> .`, N_TRIPLES, 'SYNTAX', 2, 'as the subject'],
  ['a missing dot', `${LINE}<urn:s> <urn:p> "a"\n`, N_TRIPLES, 'SYNTAX', 2, "Expected '.'"],
  ['a fourth term', '<urn:s> <urn:p> <urn:o> <urn:g> .', N_TRIPLES, 'SYNTAX', 1, 'N-Quads'],
  ['Turtle after N-Quads', '<urn:s> <urn:p> <urn:o> <urn:g> .\n<urn:s> <urn:p> 1 .', {}, 'SYNTAX', 2, 'as the object'],
  ['TriG given as Turtle', `<urn:g> { ${LINE} }`, { mediaType: 'text/turtle' }, 'SYNTAX', 1, 'application/trig'],
  ['cut TriG', `<urn:g> {\n${LINE}`, {}, 'SYNTAX', 3, 'ends in the middle'],
  ['a late error', `${LINE.repeat(20_000)}<urn:s> x:p 1 .`, {}, 'SYNTAX', 20_001, 'prefix "x:"'],
  ['cut Turtle', `${LINE}<urn:s> <urn:p> 1 ;`, {}, 'SYNTAX', 2, 'ends in the middle'],
  ['a space in an IRI', `${LINE}<urn:a b> <urn:p> 1 .`, {}, 'SYNTAX', 2, 'a space'],
  ['a relative IRI', `${LINE}<s> <urn:p> 1 .`, {}, 'SYNTAX', 2, 'no base IRI'],
  ['deep brackets', `<urn:s> <urn:p> ${'('.repeat(1001)}`, {}, 'LIMIT_EXCEEDED', 1, 'nest'],
  ['half a character', '<urn:s> <urn:p> "\\uD800" .', N_TRIPLES, 'SYNTAX', 1, 'surrogate'],
  ['a terminal escape', '\u001b[2J', {}, 'SYNTAX', 1, '\\u001B'],
  ['Latin-1', Buffer.from(`${LINE.repeat(20_000)}# é\n${LINE}`, 'latin1'), {}, 'SYNTAX', 20_001, 'not valid UTF-8'],
  ['a cut character', Buffer.from(`${LINE}# é`).subarray(0, -1), {}, 'SYNTAX', 2, 'not valid UTF-8'],
  ['bad UTF-16', utf16(`\uFEFF${LINE}# \uDC00\n`), {}, 'SYNTAX', 2, 'not valid UTF-16'],
  ['a cut gzip', gzipSync(LINE).subarray(0, -4), {}, 'SYNTAX', undefined, 'cut off'],
  ['a damaged gzip', gzipSync(LINE).fill(0, 20), {}, 'SYNTAX', undefined, 'gzip data'],
  ['a zip archive', 'PK\x03\x04', {}, 'UNSUPPORTED', undefined, 'zip archive'],
  ['cut RDF/XML', about('<e:p>a</e:p>').replace('</rdf:RDF>\n', ''), {}, 'SYNTAX', 3, 'cut off'],
  ['a declaration alone', '<?xml version="1.0"?>', {}, 'SYNTAX', 1, 'root element'],
  ['crossed tags', about('\n<e:p>a</e:q>'), {}, 'SYNTAX', 3, 'close tag'],
  ['text beside a node', about('<e:p><e:C/>a</e:p>'), {}, 'SYNTAX', 2, "no property's value"],
  [
    'an external entity',
    about('<e:p>&x;</e:p>', '<!DOCTYPE r [<!ENTITY x SYSTEM "x.txt">]>'),
    {},
    'UNSUPPORTED',
    2,
    'external',
  ],
  ['a circular entity', about('<e:p>&x;</e:p>', '<!DOCTYPE r [<!ENTITY x "&x;">]>'), {}, 'LIMIT_EXCEEDED', 2, 'itself'],
  [
    'a huge entity',
    about('<e:p>&e15;</e:p>', `<!DOCTYPE r [<!ENTITY e0 "a">${doubling}]>`),
    {},
    'LIMIT_EXCEEDED',
    2,
    'expands',
  ],
  ['OWL/XML', `<?xml version="1.0"?>\n<Ontology xmlns="${OWL}"/>`, {}, 'UNSUPPORTED', 2, 'OWL/XML'],
  ['other XML', '<?xml version="1.0"?><feed/>', {}, 'SYNTAX', 1, "'feed'"],
  ['HTML', '\n<!doctype html>\n<html><p>Sign in', {}, 'UNSUPPORTED', 1, 'HTML page'],
  [
    'HTML given as Turtle',
    '<html><body>404</body></html>',
    { mediaType: 'text/turtle' },
    'UNSUPPORTED',
    1,
    'HTML page',
  ],
  ['JSON-LD given as N-Triples', '{ "@id": "urn:s" }', N_TRIPLES, 'SYNTAX', 1, 'JSON-LD'],
  ['a quoted triple', `${LINE}<< <urn:s> <urn:p> 1 >> <urn:p> 2 .`, {}, 'UNSUPPORTED', 2, 'RDF-star'],
  ['an annotation', `${LINE}<urn:s> <urn:p> 1 {| <urn:p> 2 |} .`, {}, 'UNSUPPORTED', 2, 'RDF-star'],
  ['an unknown media type', LINE, { mediaType: 'text/csv' }, 'UNSUPPORTED', undefined, 'text/turtle'],
])('refuses %s', async (_, content, options, code, line, cause) => {
  const error = await read(content, options).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'InputError', code, message: expect.stringContaining(cause) });
  expect(error.place.line).toBe(line);
});

test.each([
  ['plain', (text) => Buffer.from(text)],
  ['gzipped', gzipSync],
])('%s input is read as needed and let go of, and its own failure is passed on', async (_, pack) => {
  const chunk = pack(LINE.repeat(2000));
  let release: () => void;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  async function* endless() {
    try {
      for (;;) yield chunk;
    } finally {
      release();
    }
  }
  for await (const batch of readTriples(endless(), { blankPrefix: 'f_' })) {
    expect(batch.length).toBeLessThan(20_000);
    break;
  }
  await released;

  async function* failing() {
    yield* [chunk, chunk];
    throw new Error('connection lost');
  }
  const drain = async () => {
    for await (const _ of readTriples(failing(), { blankPrefix: 'f_' }));
  };
  await expect(drain()).rejects.toThrow('connection lost');
});

test('a string that never closes ends at a limit', async () => {
  await expect(read(`<urn:s> <urn:p> "${'a'.repeat(33e6)}`, N_TRIPLES)).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
  });
});

test('a short file cannot fill the memory by repeating a long IRI', async () => {
  const content = `<urn:${'s'.repeat(100_000)}> <urn:p> ${'1,'.repeat(2000)}1 .`;
  await expect(read(content)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

test('small files are decoded by the same rules', () => {
  for (const bytes of [Buffer.from('\uFEFFaé'), utf16('\uFEFFaé'), utf16('aé').swap16()])
    expect(decodeText(bytes)).toBe('aé');
  expect(decodeText(new Uint8Array())).toBe('');
  expect(() => decodeText(Buffer.from('a\né.', 'latin1'))).toThrow(expect.objectContaining({ place: { line: 2 } }));
});
