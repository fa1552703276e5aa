import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shapeOf } from '../../src/query/log/shape.js';
import { parseQuery } from '../../src/query/parse.js';
import { TemplateCache } from '../../src/query/template/template-cache.js';
import { READ_CEILINGS } from '../../src/rdf/read-limits.js';

const PROLOGUE = 'BASE <http://b.org/x/> PREFIX : <u:> PREFIX in: <v:> PREFIX limit.a: <w:> ';
const newCache = () =>
  new TemplateCache(READ_CEILINGS, ({ template, fixedTerms }) => [template.roles, [...fixedTerms]]);

function outcomeOf(read) {
  try {
    const { value, values } = read();
    return { value, values };
  } catch ({ code, message, place }) {
    return { code, message, place };
  }
}

const TERMS = [
  ...['<a>', '<../b#c>', '<>', ':a', ':', 'in:1', 'limit.a:b.c', ':a\\.', ':a:b', ':%41', ':é', 'no:a', '<a b>', ':a.'],
  ...['"a"', "'#'", '""', '"""a"\n}"""', "'''a''b'''", '"\\""', '"\\u0041"', '"a"@EN-gb', '"1"^^:t', "'a'^^:it\\'s"],
  ...['"a" @en', '"a"^^<http://www.w3.org/2001/XMLSchema#string>', '"open', '"\\q"', '"\0"', '\0<'],
  ...[
    '1',
    '007',
    '-1',
    '+1',
    '1.5',
    '-1.5',
    '1e3',
    '.5e1',
    '1.',
    '1.e0',
    'true',
    'false',
    'TRUE',
    '?v',
    '[]',
    'UNDEF',
    '()',
  ],
];

test('a text that is read from the cache gives what the parser gives, or the same error', () => {
  const frames = [
    'SELECT * { § :p § . ?x § ?y ; :q §, § }',
    'SELECT*{?x:p§.§:q(§ §)}',
    'ASK { ?x :p ?y FILTER (?y § > § && (§) || §(?y)) }',
    'ASK { FILTER (?y IN (§, §) || ?y not in(§)) } # §',
    'SELECT * { VALUES ?x { § § } } VALUES (?y ?z) { (§ §) (§ §) }',
    'SELECT (GROUP_CONCAT(?x; SEPARATOR=§) AS ?all) { ?x ^§/§* § } LIMIT § OFFSET §',
    'DESCRIBE § § LIMIT§',
    'CONSTRUCT WHERE { § a § }',
  ];
  const cache = newCache();
  let spared = 0;
  const fillings = fc.array(fc.oneof(fc.constantFrom(...TERMS), fc.constantFrom(':a', '"a"', '1')), {
    minLength: 6,
    maxLength: 6,
  });
  const property = fc.property(fc.constantFrom(...frames), fillings, fc.nat(5), (frame, terms, place) => {
    for (const term of TERMS) {
      let count = 0;
      const text = PROLOGUE + frame.replace(/§/g, () => (count++ === place ? term : terms[count - 1]));
      const cached = outcomeOf(() => {
        const filled = cache.read(text);
        if (!filled.parsed) spared++;
        return filled;
      });
      expect(cached, text).toEqual(outcomeOf(() => newCache().parse(text)));
    }
  });
  fc.assert(property, { seed: 13, numRuns: 250 });
  expect(spared).toBeGreaterThan(500);
});

test('each filler has the role that the parser finds for it', () => {
  const text = `${PROLOGUE}SELECT * { :s :p 1 ; :q ?x VALUES ?x { :a :b } FILTER (?x -1 > "a"@en && ?x IN (2, 3)) } OFFSET 4`;
  const { value, values } = newCache().read(text);
  expect(value[0]).toEqual(['node', 'fixed', 'node', 'fixed', 'rows', 'fixed', 'operand', 'members', 'page']);
  expect([values[4], values[6], values[8]]).toEqual([[['<u:a>'], ['<u:b>']], '"a"@en', { offset: 4 }]);
});

test.each(['  ', '\t', '\r\n  ', ' # not in (\n', '#\r'])(
  'NOT may be followed by %j, which counts in a string',
  (gap) => {
    const text = (space, inString = ' ') =>
      `${PROLOGUE}ASK { ?a :p ?not FILTER not${space}EXISTS{ ?a :q ?b } FILTER (?a NOT${space}IN (1) || ?not${space}IN ("not${inString}in ")) }`;
    expect(parseQuery(text(gap))).toEqual(parseQuery(text(' ')));
    expect(shapeOf(text(gap)).key).toBe(shapeOf(text(' ')).key);
    expect(shapeOf(text(gap, '  ')).key).toContain('"not  in "');
  },
);
