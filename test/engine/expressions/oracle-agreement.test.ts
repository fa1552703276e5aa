import fc from 'fast-check';
import { Store } from 'oxigraph';
import { expect, test } from 'vitest';
import { ARITIES } from '../../../src/query/algebra/expression.js';
import { evaluate, term, XSD } from './notation.js';

// In canonical form, since Oxigraph respells what is not.
const NUMBERS = [0, 1, 2, -3, 12, 0.5, -2.5, 1.25, 'double:1.5', 'double:-4', 'float:0.25', 'double:NaN', 'double:INF'];
const STRINGS = [
  '""',
  '"a"',
  '"Ab c"',
  '"b"',
  '"é😀b"',
  '"12"',
  '"1.5"',
  '"true"',
  '"en"',
  '"ab"@en',
  '"b"@en',
  '"b"@fr',
];
const DATES = ['2001-02-03T04:05:06.5Z', '2001-02-03T04:05:06', '1999-12-31T23:00:00-05:30']
  .map((text) => `dateTime:${text}`)
  .concat('date:2001-02-03', 'date:2001-02-03Z');
const TERMS = [...NUMBERS, ...STRINGS, ...DATES, true, false, '<urn:a>', '"a"^^<urn:type>', '?unbound'];
const NOT_REPEATABLE = ['bnode', 'uuid', 'struuid', 'rand', 'now'];

function sparql(short) {
  if (!Array.isArray(short)) return term(short);
  const [name, ...args] = [short[0], ...short.slice(1).map(sparql)];
  if (name === 'in' || name === 'notin') return `(${args[0]} ${name.replace('not', 'not ')} (${args.slice(1)}))`;
  if (/^\w/.test(name)) return `${name.startsWith(XSD) ? `<${name}>` : name}(${args})`;
  return args.length === 1 ? `(${name}(${args[0]}))` : `(${args.join(` ${name} `)})`;
}

/** The two spell large, small and infinite numbers differently. */
function byValue(result) {
  const [, lexical, type] = /^"(.*)"\^\^<.*#(float|double)>$/.exec(result) ?? [];
  return type ? `${type} ${Number(lexical.replace('INF', 'Infinity')) + 0}` : result;
}

const store = new Store();

function agrees(call) {
  const [row] = store.query(`BASE <http://example.org/a/b> SELECT (${sparql(call)} AS ?result) {}`);
  expect(byValue(evaluate(call)), sparql(call)).toBe(byValue(row.get('result')?.toString()));
}

const oneOf = (shorts) => fc.constantFrom(...shorts);
const callOf = (names, ...args) => fc.tuple(oneOf(names), ...args);

/** Where Oxigraph departs from the standard, or chooses otherwise. The written-out cases cover these. */
const DEPARTURES = [
  // A string with a language has no effective boolean value.
  [['||', '&&', '!', 'if'], (args) => args.some((arg) => /"@/.test(arg))],
  // A moment with a zone never equals one without, which the W3C test date-2 wants to be an error.
  [['=', '!=', 'in', 'notin'], (args) => args.filter((arg) => DATES.includes(arg)).length > 1],
  // Ordering NaN or booleans is an error, and ordering two copies of any term is not.
  [['<', '>', '<=', '>='], (args) => /NaN|false,true|true,false/.test(args) || args[0] === args[1]],
  // Zero times a fraction is an error.
  [['*', '/'], (args) => args.includes(0) && args.some((arg) => arg % 1)],
  // The empty list passes on an error.
  [['in', 'notin'], (args) => args.length === 1],
  // A language tag needs two letters.
  [['strlang'], ([, tag]) => /^"[ab]"$/.test(tag)],
  // Positions are integers from 1.
  [['substr'], ([, ...numbers]) => numbers.some((arg) => NUMBERS.includes(arg) && ![1, 2, 12].includes(arg))],
];

const casts = (types) => types.split(' ').map((type) => XSD + type);
const TIME_CASTS = casts('dateTime date time gYear gYearMonth gMonth gMonthDay gDay duration');

/** Oxigraph has no other function with an IRI. */
const COMPARED = Object.keys(ARITIES)
  .filter((name) => !name.includes(':') && ![...NOT_REPEATABLE, 'bound'].includes(name))
  .concat(casts('boolean integer decimal float double string dayTimeDuration yearMonthDuration'), TIME_CASTS);

test.each(COMPARED)('%s agrees with Oxigraph on terms of every type', (name) => {
  const [least, most] = ARITIES[name];
  const args = fc.array(oneOf(TERMS), { minLength: least, maxLength: Math.min(most, 4) });
  const departs = (list) => DEPARTURES.some(([names, holds]) => names.includes(name) && holds(list));
  fc.assert(
    fc.property(
      args.filter((list) => !departs(list)),
      (list) => agrees([name, ...list]),
    ),
    { seed: 1, numRuns: least > 1 ? 500 : 200 },
  );
});

test('nested expressions agree with Oxigraph', () => {
  const nested = (leaves, ...calls) => fc.oneof({ maxDepth: 3 }, oneOf(leaves), ...calls);
  const { truth, number, string } = fc.letrec((tie) => ({
    number: nested(
      NUMBERS.filter((number) => !/^(?:double:[NI]|float)/.test(number)),
      callOf(['+', '-'], tie('number'), tie('number')),
      callOf(['*'], oneOf([2, -3, 'double:1.5']), tie('number')),
      callOf(['-', 'abs', 'ceil', 'floor'], tie('number')),
      callOf(['strlen'], tie('string')),
      callOf(['if'], tie('truth'), tie('number'), tie('number')),
    ),
    string: nested(
      STRINGS,
      callOf(['concat', 'strbefore', 'strafter', 'coalesce'], tie('string'), tie('string')),
      callOf(['ucase', 'lcase', 'str', 'lang', 'encode_for_uri'], tie('string')),
      callOf(['substr'], tie('string'), oneOf([1, 2, 5]), oneOf([0, 1, 3])),
      callOf(['replace'], tie('string'), oneOf(['"b"', '"[^a]+?"', '"(.)(.)"']), oneOf(['""', '"<$1>"'])),
    ),
    truth: nested(
      [true, false, '?unbound'],
      callOf(['&&', '||', '='], tie('truth'), tie('truth')),
      callOf(['!'], tie('truth')),
      callOf(['=', '!=', '<', '>'], tie('number'), tie('number')),
      callOf(['=', '<', '>=', 'contains', 'strstarts', 'strends'], tie('string'), tie('string')),
    ),
  }));
  fc.assert(fc.property(fc.oneof(truth, number, string), agrees), { seed: 2, numRuns: 1500 });
});

// Moving a date by a duration is left to times.test.ts: Oxigraph fails on many such sums, and gives 2000-02-29 for
// 2000-01-31 less a month.
test('dates, times and their parts agree with Oxigraph', () => {
  const digits = (min, max, width = 2) => fc.integer({ min, max }).map((number) => String(number).padStart(width, '0'));
  const seconds = oneOf(['00', '07', '59.25']);
  const fields = fc.record({
    Y: digits(1998, 2001, 4),
    M: digits(1, 12),
    D: digits(1, 28),
    h: digits(0, 23),
    s: seconds,
  });
  const layouts = {
    dateTime: 'Y-M-DTh:30:s',
    date: 'Y-M-D',
    time: 'h:30:s',
    gYear: 'Y',
    gYearMonth: 'Y-M',
    gMonth: '--M',
    gMonthDay: '--M-D',
    gDay: '---D',
  };
  const pairs = fc
    .tuple(oneOf(Object.keys(layouts)), oneOf([[''], ['Z', '-05:30', '+14:00']]))
    .chain(([type, zones]) => {
      const written = ([values, zone]) =>
        `${type}:${layouts[type].replace(/[YMDhs]/g, (field) => values[field])}${zone}`;
      const moments = fc.tuple(fields, oneOf(zones)).map(written);
      return fc.tuple(moments, moments);
    });
  const readers = oneOf(['year', 'month', 'day', 'hours', 'minutes', 'seconds', 'timezone', 'tz', ...TIME_CASTS]);
  const property = fc.property(pairs, oneOf(['=', '!=', '<', '>=']), readers, ([left, right], comparison, reader) => {
    agrees([comparison, left, right]);
    agrees([reader, left]);
    if (!left.startsWith('g')) agrees(['-', left, right]);
  });
  fc.assert(property, { seed: 3, numRuns: 600 });
});

test('durations agree with Oxigraph', () => {
  const durations = fc.oneof(
    fc.nat(30).map((months) => `yearMonthDuration:P${months}M`),
    fc.tuple(fc.nat(70), fc.nat(2000)).map(([days, minutes]) => `dayTimeDuration:P${days}DT${minutes}M0.5S`),
    fc.tuple(fc.nat(2), fc.nat(70)).map(([months, days]) => `duration:P${months}M${days}D`),
  );
  const property = fc.property(durations, durations, (left, right) => {
    for (const name of ['=', '<', '>=', '+', '-']) agrees([name, left, right]);
    for (const name of ['-', ...casts('string duration')]) agrees([name, left]);
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test('word boundaries and empty matches agree with Oxigraph', () => {
  const joined = (parts, maxLength) =>
    fc.array(oneOf(parts), { maxLength }).map((list) => JSON.stringify(list.join('')));
  const texts = joined(['a', 'w', 'é', 'Я', '𝐀', '_', '1', ' ', '-', '😀', '\n'], 6);
  const patterns = joined(['\\b', '\\b', '\\B', 'a*', 'w', 'é', '.', '(.?)', '[^a]+', ' ', '\\n', '^', '$', '|'], 4);
  const property = fc.property(texts, patterns, oneOf(['""', '"m"', '"si"']), (text, pattern, flags) => {
    agrees(['regex', text, pattern, flags]);
    agrees(['replace', text, pattern, '"<$0|$1>"', flags]);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});
