import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createAccumulator } from '../../../src/engine/expressions/aggregates.js';
import { compareSortKeys, sortKey } from '../../../src/engine/expressions/order.js';
import { RunState } from '../../../src/engine/expressions/run-state.js';
import { AGGREGATE_NAMES } from '../../../src/query/algebra/expression.js';
import { term } from './notation.js';

function aggregate(name, counted, options = {}) {
  const accumulator = createAccumulator({ name, distinct: false, ...options }, new RunState());
  for (const [short, multiplicity] of counted) accumulator.add(term(short), multiplicity);
  return accumulator.result();
}

const once = (shorts) => shorts.map((short) => [short, 1]);

test.each([
  ['count', [], 0],
  ['sum', [], 0],
  ['avg', [], 0],
  ['min', [], undefined],
  ['sample', [], undefined],
  ['group_concat', [], '""'],
  ['count', [1, undefined, '"a"'], 2],
  ['sum', [0.1, 0.2, 1], 1.3],
  ['sum', [1, '"1"'], undefined],
  ['avg', [1, 2], 1.5],
  ['avg', [1, 'double:2'], 'double:1.5'],
  ['min', [10, 'integer:09', 9.5], 'integer:09'],
  ['max', [10, '<urn:a>', 9], 10],
  ['max', ['dayTimeDuration:PT90M', 'duration:PT10H'], 'duration:PT10H'],
  ['min', ['gYear:-0044', 'gYear:-0300'], 'gYear:-0300'],
  ['sum', ['dayTimeDuration:PT1H'], undefined],
  ['max', [1, undefined], undefined],
  ['sample', [undefined, 1], 1],
  ['group_concat', ['""', '"a"@en', '<urn:b>', 'integer:01'], '" a urn:b 01"'],
  ['group_concat', ['_:a'], undefined],
])('%s of %j is %s', (name, shorts, expected) => expect(aggregate(name, once(shorts))).toBe(term(expected)));

test.each(AGGREGATE_NAMES)('%s takes a multiplicity as repetition, which DISTINCT undoes', (name) => {
  const item = fc.tuple(fc.constantFrom(1, 'integer:01', 2.5, -3, 'double:4'), fc.integer({ min: 1, max: 4 }));
  const property = fc.property(fc.array(item), (counted) => {
    const repeated = counted.flatMap(([short, times]) => Array(times).fill(short));
    expect(aggregate(name, counted)).toBe(aggregate(name, once(repeated)));
    expect(aggregate(name, counted, { distinct: true })).toBe(aggregate(name, once([...new Set(repeated)])));
  });
  fc.assert(property, { seed: 1 });
});

test('COUNT stays exact past 2^53', () => {
  expect(aggregate('count', Array(3).fill([1, 2 ** 53 - 1]))).toBe(term('integer:27021597764222973'));
});

test('GROUP_CONCAT has a separator and a limit', () => {
  expect(aggregate('group_concat', [[1, 3]], { separator: '"' })).toBe('"1\\"1\\"1"');
  expect(() => aggregate('group_concat', [[1, 2 ** 40]])).toThrow('limit of 10,000,000 characters');
});

test('ORDER BY orders every pair of terms, and lets spellings of one value tie', () => {
  const ascending = [
    [undefined],
    ['_:a'],
    ['<urn:a>'],
    ['<urn:a/b>'],
    ['double:NaN', 'float:NaN'],
    ['double:-INF'],
    [0.1, 'float:0.1', 'double:1e-1'],
    [2, 'integer:02', 'decimal:2.0'],
    ['integer:9007199254740992', 'double:9007199254740992'],
    ['integer:9007199254740993'],
    [`integer:1${'0'.repeat(400)}`],
    ['double:INF'],
    [false],
    [true, 'boolean:1'],
    ['dateTime:2000-01-01T12:00:00+05:00', 'dateTime:2000-01-01T07:00:00Z', 'dateTimeStamp:2000-01-01T07:00:00Z'],
    ['dateTime:2000-01-01T07:00:00.5'],
    ['date:1999-01-01'],
    ['time:10:00:00+02:00', 'time:08:00:00'],
    ['time:09:00:00'],
    ['gYear:9999'],
    ['gYear:10000'],
    ['gYearMonth:1999-01'],
    ['gMonth:--01'],
    ['gMonthDay:--01-01'],
    ['gDay:---01'],
    ['duration:-P1Y', 'yearMonthDuration:-P12M'],
    ['dayTimeDuration:PT90M', 'duration:PT1H30M'],
    ['duration:P30D'],
    ['duration:P1M'],
    ['"a"'],
    ['"a"@en'],
    ['"a b"'],
    ['"\uFFFD"'],
    ['"😀"'],
    ['integer:x'],
  ].flatMap((equals, place) => equals.map((short) => ({ short, place, key: sortKey(term(short)) })));
  for (const a of ascending) {
    for (const b of ascending)
      expect(Math.sign(compareSortKeys(a.key, b.key)), `${a.short} ${b.short}`).toBe(Math.sign(a.place - b.place));
  }
});
