import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileCondition, compileExpression } from '../../../src/engine/expressions/compile.js';
import { RunState } from '../../../src/engine/expressions/run-state.js';
import { evaluate, expression, scopeOf, term, XSD } from './notation.js';

const ERROR = undefined;
const FAILING = ['/', 1, 0];
const text = JSON.stringify;
const limit = expect.objectContaining({ code: 'LIMIT_EXCEEDED' });

const CASES = {
  'exact numbers': [
    [['+', 0.1, 0.2], 0.3],
    [['+', 'integer:9007199254740992', 1], 'integer:9007199254740993'],
    [['*', 'integer:99999999999999999999', 'decimal:.5'], 'decimal:49999999999999999999.5'],
    [['/', 2, 3], 'decimal:0.666666666666666666'],
    [['/', 1, 2 ** 30], 'decimal:0.000000000931322574615478515625'],
    [['/', 1, 3e20], 'decimal:0.00000000000000000000333333333333333333'],
    [['/', 6, 3], 'decimal:2'],
    [FAILING, ERROR],
    [['*', 0, 0.5], 'decimal:0'],
    [['round', -2.5], 'decimal:-2'],
    [['+', 'byte:100', 'byte:100'], 200],
    [['+', 'byte:128', 1], ERROR],
  ],
  'floating numbers': [
    [['/', -1, 'double:0'], 'double:-INF'],
    [['*', 'double:1e3', 1000], 'double:1.0E6'],
    [['+', 'float:0.1', 0], 'float:0.1'],
    [['=', 'float:0.1', 0.1], true],
    [['!=', 'double:NaN', 'double:NaN'], true],
    [['<=', 'double:NaN', 1], false],
  ],
  'lexical forms': [
    [['str', 'integer:007'], '"007"'],
    [['xsd:string', 'integer:007'], '"7"'],
    [['=', 'integer:007', 7], true],
    [['sameterm', 'integer:007', 7], false],
    [['coalesce', FAILING, '?unbound', 'decimal:1.50'], 'decimal:1.50'],
    [['datatype', 'short:1'], `<${XSD}short>`],
    [['datatype', ['+', 'short:1']], `<${XSD}integer>`],
    [['strdt', '"01"', `<${XSD}integer>`], 'integer:01'],
    [['strlang', '"a"', '"EN-gb"'], '"a"@en-gb'],
    [['strlang', '"a"', '"not a tag"'], ERROR],
    [['concat', text('a"\n'), text('\\')], text('a"\n\\')],
  ],
  logic: [
    [['||', FAILING, true], true],
    [['||', FAILING, false], ERROR],
    [['&&', true, FAILING, false], false],
    [['!', 'integer:x'], true],
    [['<', false, true], true],
    [['!', '"a"@en'], false],
    [['!', '<urn:a>'], ERROR],
    [['in', 2, FAILING, 2], true],
    [['notin', 2, FAILING], ERROR],
    [['notin', FAILING], true],
    [['bound', '?unbound'], false],
  ],
  dates: [
    [['=', 'dateTime:1999-12-31T24:00:00', 'dateTime:2000-01-01T00:00:00'], true],
    [['year', 'dateTime:1999-12-31T24:00:00'], 2000],
    [['<', 'date:-13798000-01-01', 'date:0001-01-01'], true],
    [['=', 'date:2006-08-23', 'date:2006-08-23Z'], ERROR],
    [['day', 'date:1900-02-29'], ERROR],
    [['timezone', 'dateTime:2000-01-01T00:00:00-05:30'], 'dayTimeDuration:-PT5H30M'],
  ],
  strings: [
    [['strlen', '"a😀"'], 2],
    [['substr', '"😀ab"@en', 2, 1], '"a"@en'],
    [['substr', '"12345"', 0, 3], '"12"'],
    [['substr', '"12345"', 1.5, 2.6], '"234"'],
    [['<', '"\uFFFD"', '"😀"'], true],
    [['encode_for_uri', '"é (~)"'], '"%C3%A9%20%28~%29"'],
    [['iri', '"../c"'], '<http://example.org/c>'],
    [['iri', '"a> <b"'], ERROR],
    [['xsd:integer', '" 12 "'], 12],
  ],
  REPLACE: [
    [['replace', '"abcd"@en', '"(ab)|(a)"', '"[$1][$2][$3]"'], '"[ab][][]cd"@en'],
    [['replace', '"ab"', '"(a)"', text('$10\\$$0')], '"a0$ab"'],
    [['replace', '"a😀b"', '"."', '"-"'], '"---"'],
    [['replace', '"aaa"', '"^a"', '""'], '"aa"'],
    [['replace', '"a.b"', '"."', '"$"', '"q"'], '"a$b"'],
    [['replace', '"ab"', '"a"', '"$"'], ERROR],
    [['replace', '"a😀"', '"x*"', '"-"'], '"-a-😀-"'],
    [['replace', '"abc"', '"b*"', '"-"'], '"-a-c-"'],
    [['replace', '"abc"', '".*"', '"<$0>"'], '"<abc>"'],
    [['replace', '""', '""', '"-"'], '"-"'],
    [['replace', '"né à 😀"', text('\\b(\\w)(x)?'), '"[$1$2]"'], '"[n]é [à] 😀"'],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(cases)('%j is %s', (call, expected) => expect(evaluate(call)).toBe(term(expected)));
});

test('a float is spelled with the fewest digits that read back as it', () => {
  const floats = fc
    .tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.nat(14))
    .map(([digits, scale]) => `${digits}e-${scale}`);
  const property = fc.property(floats, (written) => {
    const float = Math.fround(written);
    const spellings = Array.from({ length: 9 }, (_, at) => Number(float.toPrecision(at + 1)));
    const spelled = Number(JSON.parse(evaluate(['xsd:string', `float:${written}`])));
    expect(spelled).toBe(spellings.find((spelling) => Math.fround(spelling) === float));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a decimal becomes the nearest double', () => {
  const property = fc.property(fc.bigInt(0n, 2n ** 55n), fc.nat(9), (digits, zeros) => {
    const written = `0.${'0'.repeat(zeros)}${digits}`;
    expect(evaluate(['xsd:double', `decimal:${written}`])).toBe(evaluate(['xsd:double', text(written)]));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('REPLACE takes its replacement and flags from each row', () => {
  const rows = [
    ['$0$0', ''],
    ['$0$0', 'q'],
    ['$', 'q'],
    ['$', ''],
  ].map(([by, flags]) => ({ '?by': text(by), '?flags': text(flags) }));
  const replaced = compileExpression(expression(['replace', '"a"', '"a"', '?by', '?flags']), scopeOf(rows));
  expect(rows.map((_, row) => replaced(row))).toEqual(['"aa"', '"$0$0"', '"$"', ERROR]);
});

describe('REGEX', () => {
  const matches = (input, pattern, flags = '') => evaluate(['regex', text(input), text(pattern), text(flags)]);

  test.each([
    ['é٣', '^\\w\\d$', '', true],
    ['_', '\\w', '', false],
    ['\r', '.', '', false],
    ['\n', '.', 's', true],
    ['a\n', 'a$', '', false],
    ['a\nb', '^b$', 'm', true],
    ['É', 'é', 'i', true],
    ['a', '\\p{Lu}', 'i', false],
    ['a b', 'a [ ] b {1, 2}', 'x', true],
    ['a+', 'A+', 'iq', true],
    ['e', '[a-z-[aeiou]]', '', false],
    ['e', '[a-z-[aeiou-[e]]]', '', true],
    ['a', '[a-[a]]', '', false],
    ['-', '^[a-]$', '', true],
    ['a-1', '^\\i\\c+$', '', true],
    ['1 ', '^[\\I][^\\S]$', '', true],
    ['é', '\\P{IsBasicLatin}', '', true],
    ['A/', '(?i)a\\/', '', true],
    ['a_b', 'a\\b', '', false],
    ['café', 'caf\\b', '', false],
    ['un CAFÉ', '\\bcafé\\b', 'i', true],
    ['é', '\\bw', '', false],
    ['a', '[\\b]', '', ERROR],
    ['a', 'a', 'g', ERROR],
    ...['(', 'a)', '[a', '[]', 'a**', '*', 'a{2,1}', '[z-a]', '\\y', '\\', '\\p{Xx}'].map((bad) => [
      'a',
      bad,
      '',
      ERROR,
    ]),
  ])('%j against %j with flags %j is %s', (input, pattern, flags, expected) => {
    expect(matches(input, pattern, flags)).toBe(term(expected));
  });

  test.each([
    ['(a)\\1', 'back-reference'],
    ['a(?!b)', 'look-around'],
    ['\\p{IsOgham}', 'IsOgham'],
  ])('refuses %s by name', (pattern, name) => expect(() => matches('a', pattern)).toThrow(name));

  test('ends on a pattern that backtracking would not', () => {
    expect(matches(`${'a'.repeat(5000)}!`, '^(a+)+$')).toBe(term(false));
  });

  test('takes a pattern from each row', () => {
    const rows = ['"a"', '"b"', '"("', '"a"'].map((pattern) => ({ '?p': pattern }));
    const holds = compileCondition(expression(['regex', '"a"', '?p']), scopeOf(rows));
    expect(rows.map((_, row) => holds(row))).toEqual([true, false, false, true]);
  });
});

describe('limits', () => {
  const long = text('a'.repeat(1_000_000));

  test.each([
    ['digits', ['*', `integer:${'9'.repeat(600)}`, `integer:${'9'.repeat(600)}`]],
    ['CONCAT', ['concat', ...Array(11).fill(long)]],
    ['REPLACE', ['replace', text('a'.repeat(20)), '"a"', long]],
    ['repetition', ['regex', '"a"', '"(a{1000}){1000}"']],
    ['one search', ['regex', long, '"[ab]{900}c"']],
  ])('%s', (_, call) => expect(() => evaluate(call)).toThrow(limit));

  test('work on text ends when the clock has run out', () => {
    let time = 0;
    const scope = scopeOf([{}], new RunState(() => time));
    const holds = compileCondition(expression(['contains', long, '"a"']), scope);
    expect(holds(0)).toBe(true);
    time = 10_001;
    expect(() => holds(0)).toThrow(limit);
  });
});

describe('the state of a run', () => {
  test('NOW stands still', () => {
    let time = 0;
    const now = compileExpression(expression(['now']), scopeOf([{}], new RunState(() => time++)));
    expect([now(0), now(1)]).toEqual(Array(2).fill(term('dateTime:1970-01-01T00:00:00Z')));
  });

  test('BNODE gives one node for each solution and label', () => {
    const scope = scopeOf();
    const [a, again, b, fresh] = [['"a"'], ['"a"'], ['"b"'], []].map((args) =>
      compileExpression(expression(['bnode', ...args]), scope),
    );
    const nodes = [a(0), a(1), b(0), fresh(0), fresh(0)];
    expect(again(0)).toBe(nodes[0]);
    scope.run().nextSolutions();
    expect(new Set([...nodes, a(0)]).size).toBe(6);
  });

  test('UUID is new each time', () => {
    expect(evaluate(['uuid'])).toMatch(/^<urn:uuid:[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}>$/);
    expect(evaluate(['=', ['struuid'], ['struuid']])).toBe(term(false));
  });

  test('EXISTS asks the scope', () => {
    const holds = compileCondition({ type: 'exists', index: 1 }, scopeOf());
    expect([holds(0), holds(1)]).toEqual([false, true]);
  });
});
