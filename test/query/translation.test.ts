import { expect, test } from 'vitest';
import { onlyPattern } from '../../src/query/algebra/only-pattern.js';
import { parseQuery } from '../../src/query/parse.js';

const parse = (sparql, parameters = []) => parseQuery(`PREFIX : <urn:> ${sparql}`, undefined, parameters);

/** Each pattern as its properties, its head with `!` after what is looked up, and `bag` or `set`. */
const patternsOf = (sparql, parameters) =>
  parse(sparql, parameters).patterns.map(({ atoms, head, bag, lookedUp }) => {
    const properties = atoms.map(([, property]) => (property.startsWith('?') ? '?' : property.slice(5, -1)));
    const columns = head.map((variable) => variable.slice(1) + (lookedUp.includes(variable) ? '!' : ''));
    return `${properties.join('')}(${columns.sort().join(' ')}) ${bag ? 'bag' : 'set'}`;
  });

test.each([
  ['ASK { ?x :p ?y }', ['p() set']],
  ['SELECT (COUNT(*) AS ?n) { ?x :p ?y }', ['p() bag']],
  ['SELECT (COUNT(DISTINCT *) AS ?n) { ?x :p ?y ; :q [] }', ['pq(x y) set']],
  ['SELECT ?x (MAX(?y) AS ?n) { ?x :p ?y ; :q ?z } GROUP BY ?x', ['pq(x y) set']],
  ['SELECT ?x { SELECT ?x (SUM(?y) AS ?n) { ?x :p ?y } GROUP BY ?x }', ['p(x) set']],
  ['SELECT ?x { SELECT DISTINCT ?x ?y { ?x :p ?y ; :q ?z } }', ['pq(x y) set']],
  ['SELECT DISTINCT ?x { SELECT ?x ?y { ?x :p ?y } LIMIT 2 }', ['p(x y) bag']],
  ['SELECT DISTINCT ?x { ?x :p ?y ; :q ?z } ORDER BY ?y LIMIT 2', ['pq(x y) set']],
  ['SELECT ?x { ?x :p ?y BIND(STR(?y) AS ?unread) }', ['p(x) bag']],
  ['SELECT DISTINCT ?id { ?x :p ?y BIND(UUID() AS ?id) }', ['p() bag']],
  ['SELECT ?x { ?x :p ?y MINUS { ?y :q ?z } }', ['p(x y) bag', 'q(y!) set']],
  ['SELECT ?x { ?x :p ?y FILTER NOT EXISTS { ?y :q ?z } }', ['p(x y) bag', 'q(y!) set']],
  ['CONSTRUCT { ?x :r :c } { ?x :p ?y }', ['p(x) set']],
  ['CONSTRUCT { ?x :r [] } { ?x :p ?y }', ['p(x) bag']],
  ['DESCRIBE ?x { ?x :p ?y }', ['p?(_o1 _p1 x) set']],
])('%s needs only %j', (sparql, patterns) => {
  expect(patternsOf(sparql)).toEqual(patterns);
});

test.each([
  ['?x :p ?y FILTER(?y) ?y :q/^:r ?z', ['pqr(x y) bag']],
  ['{ ?x :p ?y FILTER(?y) } { ?y :q ?z FILTER(?z) }', ['pq(x y z) bag']],
  ['?x :p ?y OPTIONAL { ?x :q ?z } ?y :r ?w', ['pr(x) bag', 'q(x!) bag']],
  ['?x :p ?y OPTIONAL { ?x :q ?z } ?z :r ?w', ['p(x) bag', 'q(x! z) bag', 'r(z) bag']],
  ['{ ?x :p ?y FILTER(BOUND(?z)) } ?y :q ?z', ['p(x y) bag', 'q(y!) bag']],
  ['?x :p ?y ; :q|:r ?z ; :s ?w', ['ps(x) bag', 'q(x!) bag', 'r(x!) bag']],
  ['?x :p ?y VALUES ?y { 1 }', ['p(x y!) bag']],
])('%s has the patterns %j', (where, patterns) => {
  expect(patternsOf(`SELECT ?x { ${where} }`)).toEqual(patterns);
});

test.each([
  [':a :p* ?y', false],
  ['?x :p? :a', false],
  ['?x :p+ ?y', false],
  ['?x :p* ?y . ?z :q ?y', false],
  ['?x :q ?z OPTIONAL { ?x :p* ?y }', false],
  ['?x :q ?z FILTER EXISTS { ?y :p* ?x }', false],
  ['?x :p* ?y', true],
  ['VALUES ?x { :a } ?x :p* ?y', true],
  [':a ?x :b . ?x :p* ?y', true],
])('whether %s needs all the nodes of the graph: %s', (where, needsNodes) => {
  expect(JSON.stringify(parse(`SELECT * { ${where} }`)).includes('"nodes"')).toBe(needsNodes);
});

test('a parameter is looked up in every pattern that has it, and * leaves it out', () => {
  const sparql = 'SELECT * { ?x :p ?who { SELECT ?x { ?x :q ?who } } MINUS { ?x :r ?who } }';
  expect(patternsOf(sparql, ['who'])).toEqual(['p(who! x) bag', 'q(who! x!) bag', 'r(who! x!) set']);
  expect(parse(sparql, ['?who'])).toMatchObject({ parameters: ['?who'], variables: ['?x'] });
});

test.each([
  ['SELECT * { ?x :p "?who" }', 'is no variable of the query'],
  ['SELECT * { BIND(1 AS ?who) }', 'cannot be assigned by BIND'],
  ['SELECT * {} VALUES (?who ?what) { (1 2) }', 'cannot be assigned by VALUES'],
  ['ASK { SELECT (1 AS ?who) {} }', 'cannot be assigned by AS'],
])('the parameter of %s is refused', (sparql, cause) => {
  expect(() => parse(sparql, ['who'])).toThrow(`The parameter 'who' ${cause}`);
});

test('a long chain of alternatives is one call', () => {
  const { root } = parse(`ASK { ?x :p ?y FILTER(${Array(2000).fill('?y = 1').join(' || ')}) }`);
  expect(root.input.condition.args).toHaveLength(2000);
});

test.each([
  ['ASK { ?x :p ?y }', 'ASK'],
  ['SELECT * { ?x :p ?y OPTIONAL { ?y :q ?z } }', 'OPTIONAL'],
  ['SELECT * { ?x :p ?y } LIMIT 1', 'LIMIT or OFFSET'],
  ['SELECT * { SELECT DISTINCT ?x { ?x :p ?y } }', 'A subquery'],
])('%s is more than one pattern', (sparql, construct) => {
  expect(() => onlyPattern(parse(sparql), '')).toThrow(`${construct} is not supported`);
});
