import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareSortKeys, sortKey } from '../../../src/engine/expressions/order.js';
import { evaluate, term } from './notation.js';

const ERROR = undefined;

const CASES = {
  comparison: [
    [['<', 'gYear:-0300', 'gYear:-0044'], true],
    [['<', 'gMonthDay:--02-29', 'gMonthDay:--03-01'], true],
    [['=', 'gMonthDay:--02-30', 'gMonthDay:--03-01'], ERROR],
    [['=', 'gYear:2020', 'gYear:2020Z'], ERROR],
    [['=', 'gYear:2020', 2020], false],
    [['<', 'gYear:2020', 'date:2021-01-01'], ERROR],
    [['=', 'time:24:00:00', 'time:00:00:00'], true],
    [['<', 'time:00:00:00', 'time:14:00:00Z'], ERROR],
    [['<', 'time:00:00:00', 'time:14:00:00.1Z'], true],
    [['>', 'time:14:00:00Z', 'time:00:00:00.1'], ERROR],
    [['=', 'dateTimeStamp:2020-01-01T01:00:00+01:00', 'dateTime:2020-01-01T00:00:00Z'], true],
    [['year', 'dateTimeStamp:2020-01-01T00:00:00'], ERROR],
    [['=', 'dayTimeDuration:PT90M', 'duration:PT1H30M'], true],
    [['=', 'duration:P400Y', 'duration:P146097D'], false],
    [['<=', 'duration:P400Y', 'duration:P146097D'], ERROR],
    [['<', 'duration:P1M', 'duration:P31D'], ERROR],
    [['<', 'duration:P1M', 'duration:P32D'], true],
    [['>', 'duration:P1M', 'duration:-P1Y2M3DT4H'], true],
    [['!', 'gYear:x'], ERROR],
    ...['P', 'PT', 'P1DT', 'P1S', 'P-1D', 'P1.5D', 'P0Y1D'].map((bad) => [['day', `dayTimeDuration:${bad}`], ERROR]),
    [['year', 'yearMonthDuration:P1Y0D'], ERROR],
  ],
  arithmetic: [
    [['+', 'date:2024-01-31', 'yearMonthDuration:P1M'], 'date:2024-02-29'],
    [['-', 'dateTime:2024-03-31T00:00:00Z', 'duration:P1M1D'], 'dateTime:2024-02-28T00:00:00Z'],
    [['+', 'dayTimeDuration:PT25H', 'date:2024-01-31+02:00'], 'date:2024-02-01+02:00'],
    [['-', 'date:0000-01-01', 'dayTimeDuration:PT0.5S'], 'date:-0001-12-31'],
    [['+', 'time:23:00:00', `dayTimeDuration:P${'9'.repeat(30)}DT2H`], 'time:01:00:00'],
    [['+', 'time:23:00:00', 'yearMonthDuration:P1M'], ERROR],
    [['+', 'gYear:2020', 'yearMonthDuration:P1Y'], ERROR],
    [['+', 'dateTimeStamp:2020-01-01T00:00:00Z', 'duration:P1D'], 'dateTime:2020-01-02T00:00:00Z'],
    [['-', 'gYear:2021', 'gYear:2020'], 'dayTimeDuration:P366D'],
    [['-', 'date:2021-01-01Z', 'date:2020-01-01'], ERROR],
    [['-', 'duration:P1D', 'date:2020-01-01'], ERROR],
    [['-', 'duration:P1M', 'duration:P1D'], ERROR],
    [['*', 'double:1.5', 'dayTimeDuration:P1D'], 'dayTimeDuration:P1DT12H'],
    [['*', 'yearMonthDuration:P2Y11M', 2.3], 'yearMonthDuration:P6Y9M'],
    [['*', 'duration:P1M1D', 2], ERROR],
    [['*', 'duration:P1D', 'double:NaN'], ERROR],
    [['/', 'dayTimeDuration:PT1S', -8], 'dayTimeDuration:-PT0.125S'],
    [['/', 'dayTimeDuration:PT1S', 0], ERROR],
    [['/', 'duration:P1D', 'dayTimeDuration:PT16H'], 1.5],
    [['/', 'yearMonthDuration:P3Y4M', 'yearMonthDuration:-P1Y4M'], -2.5],
    [['/', 'duration:P1M', 'duration:P1D'], ERROR],
  ],
  accessors: [
    [['hours', 'dayTimeDuration:PT90M'], 1],
    [['fn:minutes-from-duration', 'dayTimeDuration:-PT90M'], -30],
    [['fn:seconds-from-duration', 'duration:PT61.5S'], 1.5],
    [['fn:years-from-duration', 'duration:P14M'], 1],
    [['fn:months-from-duration', 'duration:P14M'], 2],
    [['fn:days-from-duration', 'duration:PT49H'], 2],
    [['fn:hours-from-duration', 'duration:PT49H'], 1],
    [['fn:days-from-duration', 'date:2020-01-01'], ERROR],
  ],
  zones: [
    [['fn:dateTime', 'date:2020-01-02', 'time:10:00:00Z'], 'dateTime:2020-01-02T10:00:00Z'],
    [['fn:dateTime', 'date:2020-01-02+01:00', 'time:10:00:00Z'], ERROR],
    [['fn:adjust-dateTime-to-timezone', 'dateTime:2020-01-01T00:00:00+01:00'], 'dateTime:2019-12-31T23:00:00Z'],
    [['fn:adjust-date-to-timezone', 'date:2020-03-07-07:00', 'dayTimeDuration:-PT10H'], 'date:2020-03-06-10:00'],
    [['fn:adjust-time-to-timezone', 'time:10:00:00', 'dayTimeDuration:PT5H30M'], 'time:10:00:00+05:30'],
    [['fn:adjust-time-to-timezone', 'time:10:00:00-07:00', '""'], 'time:10:00:00'],
    [['fn:adjust-time-to-timezone', 'time:10:00:00Z', 'dayTimeDuration:PT15H'], ERROR],
    [['fn:adjust-time-to-timezone', 'time:10:00:00Z', 'dayTimeDuration:PT1S'], ERROR],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(cases)('%j is %s', (call, expected) => expect(evaluate(call)).toBe(term(expected)));
});

test.each([
  [['+', 'date:999999999-12-31', 'duration:P1D'], 'year'],
  [['+', 'date:2000-01-01', `duration:P${'9'.repeat(400)}D`], 'year'],
  [['*', 'duration:P1Y', 1e12], 'months'],
])('%j is past a limit', (call, what) => {
  expect(() => evaluate(call)).toThrow(
    expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(what) }),
  );
});

const signed = (amount, form) => `${amount < 0 ? '-' : ''}${form.replace('#', Math.abs(amount))}`;

test('adding and subtracting agree with the calendar of Date', () => {
  const stamp = (time) => `dateTime:${new Date(time).toISOString().replace(/\.?0*Z/, 'Z')}`;
  const instants = fc.integer({ min: -3e13, max: 3e13 });
  const property = fc.property(instants, instants, fc.integer({ min: -5000, max: 5000 }), (from, to, months) => {
    const gap = `dayTimeDuration:${signed((to - from) / 1000, 'PT#S')}`;
    expect(evaluate(['+', stamp(from), gap])).toBe(term(stamp(to)));
    expect(evaluate(['=', ['-', stamp(to), stamp(from)], gap])).toBe(term(true));
    const date = new Date(from);
    const day = date.getUTCDate();
    date.setUTCMonth(date.getUTCMonth() + months);
    if (date.getUTCDate() !== day) date.setUTCDate(0);
    expect(evaluate(['+', stamp(from), `yearMonthDuration:${signed(months, 'P#M')}`])).toBe(term(stamp(date)));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('ORDER BY agrees with < and = on durations', () => {
  const durations = fc
    .tuple(fc.constantFrom('', '-'), fc.nat(3), fc.nat(95))
    .map(([sign, months, days]) => `duration:${sign}P${months}M${days}D`);
  const property = fc.property(durations, durations, (left, right) => {
    const order = compareSortKeys(sortKey(term(left)), sortKey(term(right)));
    expect(evaluate(['=', left, right])).toBe(term(order === 0));
    expect([term(order < 0), ERROR]).toContain(evaluate(['<', left, right]));
  });
  fc.assert(property, { seed: 1, numRuns: 500, examples: [['duration:P1M', 'duration:P30D']] });
});
