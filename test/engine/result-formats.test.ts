import { expect, test } from 'vitest';
import { writeCsv, writeJson, writeNTriples, writeTsv } from '../../src/engine/results/formats.js';
import { node, range } from './snapshots.js';

const INTEGER = 'http://www.w3.org/2001/XMLSchema#integer';
const ANSWER = {
  variables: ['s', 'o'],
  rows: [
    [node('a,b'), '"say \\"hi\\"\\n\\tnow"'],
    ['_:b1', '"chat"@fr'],
    [null, `"007"^^<${INTEGER}>`],
  ],
};

const text = (chunks: Iterable<string>) => [...chunks].join('');

test('JSON', () => {
  expect(JSON.parse(text(writeJson(ANSWER)))).toEqual({
    head: { vars: ['s', 'o'] },
    results: {
      bindings: [
        { s: { type: 'uri', value: 'http://example.org/a,b' }, o: { type: 'literal', value: 'say "hi"\n\tnow' } },
        { s: { type: 'bnode', value: 'b1' }, o: { type: 'literal', value: 'chat', 'xml:lang': 'fr' } },
        { o: { type: 'literal', value: '007', datatype: INTEGER } },
      ],
    },
  });
});

test('JSON keeps a variable named __proto__', () => {
  expect(text(writeJson({ variables: ['__proto__'], rows: [['_:b']] }))).toContain('{"__proto__":{"type":"bnode"');
});

test('CSV', () => {
  expect(text(writeCsv(ANSWER))).toBe('s,o\r\n"http://example.org/a,b","say ""hi""\n\tnow"\r\n_:b1,chat\r\n,007\r\n');
});

test('TSV', () => {
  expect(text(writeTsv(ANSWER)).split('\n')).toEqual([
    '?s\t?o',
    '<http://example.org/a,b>\t"say \\"hi\\"\\n\\tnow"',
    '_:b1\t"chat"@fr',
    `\t"007"^^<${INTEGER}>`,
    '',
  ]);
});

test('an answer without rows keeps its header', () => {
  const empty = { variables: ['x'], rows: [] };
  expect(JSON.parse(text(writeJson(empty)))).toEqual({ head: { vars: ['x'] }, results: { bindings: [] } });
  expect([text(writeCsv(empty)), text(writeTsv(empty))]).toEqual(['x\r\n', '?x\n']);
});

test('a long answer comes in several chunks', () => {
  const chunks = [...writeJson({ variables: ['x'], rows: range(5000).map((at) => [node(at)]) })];
  expect(chunks.length).toBeGreaterThan(2);
  expect(JSON.parse(chunks.join('')).results.bindings).toHaveLength(5000);
});

test.each([
  [[[]], true],
  [[], false],
])('the answer %j of an ASK is written as %s', (rows, truth) => {
  const [json, csv, tsv] = [writeJson, writeCsv, writeTsv].map((write) =>
    [...write({ form: 'ASK', variables: [], rows })].join(''),
  );
  expect([JSON.parse(json), csv, tsv]).toEqual([{ head: {}, boolean: truth }, `${truth}\r\n`, `${truth}\n`]);
});

test('a graph is written as N-Triples', () => {
  const rows = [
    ['_:a', '<urn:p>', '"x\\ny"@en'],
    ['<urn:s>', '<urn:p>', '_:a'],
  ];
  const text = [...writeNTriples({ form: 'CONSTRUCT', variables: ['subject', 'predicate', 'object'], rows })].join('');
  expect(text).toBe('_:a <urn:p> "x\\ny"@en .\n<urn:s> <urn:p> _:a .\n');
});
