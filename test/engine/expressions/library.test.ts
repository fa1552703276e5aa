import { describe, expect, test } from 'vitest';
import { checkAnswerable } from '../../../src/engine/answerable.js';
import { ARITIES } from '../../../src/query/algebra/expression.js';
import { parseQuery } from '../../../src/query/parse.js';
import { printExpression } from '../../../src/sources/sparql/expression-printer.js';
import { viewsFor } from '../../support/answering.js';
import { evaluate, expression, NAMESPACES, term } from './notation.js';

const ERROR = undefined;

const CASES = {
  casts: [
    [['xsd:int', '" 04 "'], 'int:4'],
    [['xsd:short', -1.9], 'short:-1'],
    [['xsd:byte', 128], ERROR],
    [['xsd:unsignedLong', 'double:1e19'], 'unsignedLong:10000000000000000000'],
    [['xsd:positiveInteger', false], ERROR],
    [['xsd:int', '"1.0"'], ERROR],
    [['xsd:integer', 'gYear:-0044'], -44],
    [['xsd:integer', 'token:4'], 4],
    [['xsd:gYear', 2020], ERROR],
    [['xsd:gMonthDay', '"--02-29"'], 'gMonthDay:--02-29'],
    [['=', ['xsd:gYear', 'date:2020-03-04'], 'gYear:2020'], true],
    [['xsd:dateTimeStamp', 'date:2020-03-04+01:00'], 'dateTimeStamp:2020-03-04T00:00:00+01:00'],
    [['xsd:dateTimeStamp', '"2020-03-04T00:00:00"'], ERROR],
    [['xsd:duration', '"PT90M"'], 'duration:PT1H30M'],
    [['xsd:dayTimeDuration', 'duration:P1Y2D'], 'dayTimeDuration:P2D'],
    [['xsd:yearMonthDuration', 'duration:P2D'], 'yearMonthDuration:P0M'],
    [['xsd:normalizedString', '" a\\tb"'], 'normalizedString: a b'],
    [['xsd:token', '" a \\n b "'], 'token:a b'],
    [['xsd:language', '"en-GB"'], 'language:en-GB'],
    [['xsd:language', '"en_GB"'], ERROR],
    [['xsd:Name', '"é:b"'], 'Name:é:b'],
    [['xsd:NCName', '"a:b"'], ERROR],
    [['xsd:ID', 12], ERROR],
    [['xsd:NMTOKEN', 12], 'NMTOKEN:12'],
    [['xsd:anyURI', '<urn:a>'], 'anyURI:urn:a'],
    [['xsd:anyURI', 1], ERROR],
    [['xsd:hexBinary', '"0aff"'], 'hexBinary:0AFF'],
    [['xsd:hexBinary', '"0af"'], ERROR],
    [['xsd:hexBinary', 'base64Binary:Cv 8='], 'hexBinary:0AFF'],
    [['xsd:base64Binary', 'hexBinary:0aff'], 'base64Binary:Cv8='],
    [['xsd:base64Binary', '"Cv9="'], ERROR],
    [['xsd:base64Binary', 1234], ERROR],
  ],
  'fn:': [
    [['fn:boolean', '""'], false],
    [['fn:concat', '"a"@en', 1, '<urn:b>'], '"a1urn:b"'],
    [['fn:concat', '_:a'], ERROR],
    [['fn:compare', '"a"', '"z"'], -1],
    [['fn:translate', '"--a😀a--"', '"a😀a-"', '"ABC"'], '"ABA"'],
    [['fn:normalize-space', '" a \\n b\u00A0"'], '"a b\u00A0"'],
    [['fn:normalize-unicode', '"e\u0301"'], '"\u00E9"'],
    [['fn:normalize-unicode', '"\uFB01"', '" nfkd"'], '"fi"'],
    [['fn:normalize-unicode', '"a"', '"other"'], ERROR],
    [['fn:round', -2.5], 'decimal:-2'],
    [['fn:round', 1.125, 2], 1.13],
    [['fn:round', 8452, -2], 8500],
    [['fn:round', 52, -2], 100],
    [['fn:round', 1.5, -1e15], 'decimal:0'],
    [['fn:round', 1.5, 1e15], 1.5],
    [['fn:round', 1.5, 0.5], ERROR],
    [['fn:round', 'double:35.425', 2], 'double:35.42'],
    [['fn:round', 'double:-0.2'], 'double:-0'],
    [['fn:round-half-to-even', 2.5], 'decimal:2'],
    [['fn:round-half-to-even', -1.5], 'decimal:-2'],
    [['fn:round-half-to-even', 'float:0.375', 2], 'float:0.38'],
    [['fn:numeric-mod', -7, 2], -1],
    [['fn:numeric-mod', 4.5, 1.2], 0.9],
    [['fn:numeric-mod', 1, 0], ERROR],
    [['fn:numeric-integer-divide', -3.5, 3], -1],
    [['fn:numeric-integer-divide', 'double:7', 2], 3],
    [['fn:numeric-integer-divide', 'double:7', 0], ERROR],
  ],
  'math:': [
    [['math:pow', 2, 3], 'double:8'],
    [['math:pow', -1, 'double:INF'], 'double:1'],
    [['math:exp10', 308], 'double:1.0E308'],
    [['math:log10', 1000], 'double:3'],
    [['math:log', 0], 'double:-INF'],
    [['math:log', ['afn:e']], 'double:1'],
    [['math:exp', 0], 'double:1'],
    [['math:sqrt', -1], 'double:NaN'],
    [['math:sqrt', '"4"'], ERROR],
    [['math:cos', ['math:pi']], 'double:-1'],
    [['math:sin', ['math:asin', 1]], 'double:1'],
    [['math:acos', 1], 'double:0'],
    [['math:tan', 1], 'double:1.5574077246549023'],
    [['math:atan', 1], 'double:0.7853981633974483'],
    [['math:atan2', 0, -1], 'double:3.141592653589793'],
  ],
  'afn:': [
    [['afn:localname', '<http://a/b#c.d>'], '"c.d"'],
    [['afn:localname', '<http://a/12>'], '""'],
    [['afn:localname', '<urn:a:1é2>'], '"é2"'],
    [['afn:localname', '<http://a/b%C3%A9c>'], '"c"'],
    [['afn:localname', '<mailto:me>'], '"e"'],
    [['afn:localname', '"a"'], ERROR],
    [['afn:namespace', '<http://a/1b>'], '"http://a/1"'],
    [['afn:substr', '"😀ello"@en', 1, 3], '"el"'],
    [['afn:substr', '"hello"', 1, 6], ERROR],
    [['afn:strjoin', '"-"', '"a"', 1], '"a-1"'],
    [['afn:sha1sum', '<urn:a>'], '"ba2b6066c746dcd30c3b6e622a3adfbd35eaaaa9"'],
    [['afn:min', 2, 1.5], 1.5],
    [['afn:max', 1, 'decimal:1.0'], 1],
    [['afn:max', 1, 'double:NaN'], 'double:NaN'],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(cases)('%j is %s', (call, expected) => expect(evaluate(call)).toBe(term(expected)));
});

describe('names', () => {
  const prologue = Object.entries(NAMESPACES).map(([prefix, namespace]) => `PREFIX ${prefix}: <${namespace}>`);
  const query = (call) => `${prologue.join(' ')} SELECT * { ?a ?b ?c FILTER(${call}) }`;
  const conditionOf = (operation) => operation.condition ?? conditionOf(operation.input);
  const translated = (call) => conditionOf(parseQuery(query(call)).root);

  test.each([
    ['fn:lower-case(?a)', ['lcase', '?a']],
    ['fn:not(?a)', ['!', '?a']],
    ['fn:year-from-date(?a)', ['year', '?a']],
    ['?a = afn:uuid()', ['=', '?a', ['uuid']]],
    ['afn:sqrt(?a)', ['math:sqrt', '?a']],
    ['<http://jena.hpl.hp.com/ARQ/function#localname>(?a)', ['afn:localname', '?a']],
    ['<http://www.w3.org/2004/07/xpath-functions#starts-with>(?a, ?b)', ['strstarts', '?a', '?b']],
  ])('%s is %j', (call, expected) => expect(translated(call)).toEqual(expression(expected)));

  test('every function with an IRI is printed as it is read', () => {
    const names = Object.keys(ARITIES).filter((name) => name.includes(':'));
    const calls = names.map((name) => expression(['=', '?b', [name, ...Array(ARITIES[name][0]).fill('?a')]]));
    expect(calls.length).toBeGreaterThan(70);
    expect(calls.map((call) => translated(printExpression(call, { slot: String })))).toEqual(calls);
  });

  test("a rewriting's text shows the functions", async () => {
    const { rewritings } = (await viewsFor(query('math:pow(xsd:int(?c), 2) > fn:string-length(?c)'), []))
      .recommendation;
    expect(rewritings[0].text).toMatch(/pow>?\(\S+int>?\(\?c\), .*\) > strlen\(\?c\)/);
  });

  test.each([
    ['afn:sprintf("%d", 1)', `The function <${NAMESPACES.afn}sprintf> is not supported`],
    ['xsd:QName("a")', `The function <${NAMESPACES.xsd}QName> is not supported`],
    ['fn:contains(?a, ?b, ?c)', `<${NAMESPACES.fn}contains> cannot take 3 arguments`],
    ['fn:matches(?a, "a(?=b)")', 'look-around'],
    ['fn:replace(?a, "(a)\\\\1", "")', 'back-reference'],
  ])('%s is refused beforehand', (call, message) => expect(() => checkAnswerable(query(call))).toThrow(message));
});
