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
  // A pattern may match the empty string.
  [['replace'], ([, pattern]) => pattern === '""'],
];

const COMPARED = Object.keys(ARITIES).filter((name) => ![...NOT_REPEATABLE, 'bound'].includes(name));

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
