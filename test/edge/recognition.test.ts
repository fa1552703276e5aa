import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answerRecognized } from '../../src/edge/recognized-answer.js';
import { parseQuery } from '../../src/query/parse.js';
import { Recognizer } from '../../src/query/recognition/recognizer.js';
import { algebraQueries, NAMED_NODES } from '../support/algebra-arbitraries.js';
import { viewsFor } from '../support/answering.js';
import { graphs, patterns, schemas } from '../support/arbitraries.js';
import { isTooLarge } from '../support/invariant.js';
import { oracle, saturate, sortRows } from '../support/oracle.js';
import { ex, loadViews } from '../support/searching.js';
import { PREFIX, SCHEMA, TRIPLES } from './gallery.js';

const SEED = Number(process.env.SEED ?? 7);
const RUNS = Number(process.env.RUNS ?? 60);

/** Variables whose names begin with `in` are the parameters. */
const parametersOf = (sparql) => [...new Set(sparql.match(/(?<=\?)in\w*/g))];
const recognizerOf = (sparql, baseIri?) =>
  new Recognizer([{ name: 'q', sparql, baseIri, parameters: parametersOf(sparql) }]);
const recognize = (known, asked) => recognizerOf(PREFIX + known).recognize(PREFIX + asked);

/** Gives a function that tells whether a text is recognised, and if so checks its answer against Oxigraph's. */
async function checkerOf(sparql, triples, schema) {
  const parameters = Object.fromEntries(parametersOf(sparql).map((name) => [name, '']));
  const { recommendation, tableOf } = await viewsFor(sparql, triples, schema, { parameters, timeLimitSeconds: 0 });
  const [views, recognizer] = [loadViews(recommendation, tableOf), recognizerOf(sparql)];
  const saturated = oracle(saturate(triples, schema));
  return (asked, forOxigraph = asked) => {
    const recognition = recognizer.recognize(asked);
    if ('refusal' in recognition) return false;
    const answer = answerRecognized(views, recognition);
    if (answer.form === 'SELECT')
      expect(answer.variables.map((name) => `?${name}`)).toEqual(parseQuery(asked).variables);
    expect(sortRows(answer.rows)).toEqual(sortRows(saturated.answer(forOxigraph, answer)));
    return true;
  };
}

test.each([
  ['SELECT ?a ?b { ?a :made ?b }', 'select $y $x where { $x <http://example.org/made> $y . } # comment'],
  ['SELECT ?a ?b { ?a :made ?b }', 'SELECT ?a ?b { ?b :made ?a }'],
  ['SELECT * { ?a :made ?w . ?w :title ?t }', 'SELECT * { ?x :title ?y . ?z :made ?x }'],
  ['SELECT * { ?in :made ?w }', 'SELECT ?x { :ada :made ?x }'],
  ['SELECT ?w { ?in :made ?w }', 'BASE <http://example.org/x> SELECT * { <bo> <made> ?x }'],
  ['SELECT ?in ?w { ?in :made ?w }', 'SELECT ?w { :ada :made ?w }'],
  ['SELECT ?in ?w { ?in :made ?w }', 'SELECT ?w (:ada AS ?who) { :ada :made ?w }'],
  ['SELECT ?in ?w { ?in :made ?w }', 'SELECT ?in ?w { :ada :made ?w }'],
  ['SELECT ?in ?w { ?a :made ?w }', 'SELECT ?w { ?a :made ?w }'],
  [
    'SELECT ?in (COUNT(*) AS ?n) { ?in :made ?w } GROUP BY ?in',
    'SELECT (COUNT(*) AS ?n) { :x :made ?w } GROUP BY (:x)',
  ],
  ['SELECT ?w { { SELECT ?in ?w { ?in :made ?w } } }', 'SELECT ?w { { SELECT ?w { :bo :made ?w } } }'],
  ['SELECT ?w { ?in :made ?w . :ada :made ?w }', 'SELECT ?w { :ada :made ?w . :ada :made ?w }'],
  ['SELECT ?a ?b { ?in1 :made ?a . ?in2 :made ?b }', 'SELECT ?b ?a { :bo :made ?b . :ada :made ?a }'],
  ['SELECT ?a ?b { ?in1 :made ?a . ?in2 :made ?b }', 'SELECT ?b ?a { :ada :made ?b . :ada :made ?a }'],
  ['SELECT ?a ?b { ?in :made ?a . :bo :made ?b }', 'SELECT ?a ?b { :bo :made ?a . :ada :made ?b }'],
  ['SELECT ?o { ?s ?in ?o }', 'SELECT ?o { ?s a ?o }'],
  [
    'SELECT ?w { ?w :year ?y FILTER (?y > ?in) ?w :title ?t }',
    'SELECT ?w { FILTER (?y > 1900) ?w :title ?t ; :year ?y }',
  ],
  ['SELECT ?t { [] :made [ :title ?t ] }', 'SELECT ?t { _:w :title ?t . _:a :made _:w }'],
  [
    'SELECT (MIN(?w) AS ?a) (COUNT(*) AS ?b) { ?s :made ?w }',
    'SELECT (count(*) AS ?a) (min(?w) AS ?b) { ?s :made ?w }',
  ],
  ...['OPTIONAL', 'MINUS', 'FILTER EXISTS', 'FILTER NOT EXISTS'].map((clause) => [
    `SELECT ?a { ?a a :Artist ${clause} { ?a :made [ :year ?y ; :title ?t ] FILTER (?y > ?in) } }`,
    `SELECT ?a { ?a a :Artist ${clause} { FILTER (?y > 1900) _:w :title ?t . ?a :made _:w . _:w :year ?y } }`,
  ]),
  ['ASK { ?in a :Artist }', 'ASK { :ada a :Artist }'],
  ['CONSTRUCT { ?in :made ?w } { ?in :made ?w }', 'CONSTRUCT WHERE { :ada :made ?x }'],
  ['DESCRIBE ?in', 'DESCRIBE :dusk'],
])('%s answers %s', async (known, asked) => {
  expect((await checkerOf(PREFIX + known, TRIPLES, SCHEMA))(PREFIX + asked)).toBe(true);
});

test.each([
  ['SELECT ?a { ?a :p ?b }', 'SELECT DISTINCT ?a { ?a :p ?b }', 'adds: DISTINCT'],
  ['SELECT DISTINCT ?a { ?a :p ?b }', 'SELECT ?a { ?a :p ?b }', 'lacks: DISTINCT'],
  ['SELECT ?a { ?a :p ?b } LIMIT 2', 'SELECT ?a { ?a :p ?b } LIMIT 3', 'adds: LIMIT 3. This query lacks: LIMIT 2'],
  ['SELECT ?a { ?a :p ?b } ORDER BY ?b', 'SELECT ?a { ?a :p ?b } ORDER BY DESC(?b)', 'adds: DESC'],
  ['SELECT ?a { ?a :p ?b } ORDER BY ?a ?b', 'SELECT ?a { ?a :p ?b } ORDER BY ?b ?a', 'other places'],
  ['SELECT ?a { ?a :p ?b }', 'SELECT ?a { ?a :p ?b FILTER (?b) }', 'adds: FILTER'],
  ['SELECT ?a { ?a :p ?b }', 'SELECT * { ?a :p ?b }', 'adds: a selected variable'],
  ['SELECT ?a { ?a :p ?b }', 'SELECT ?b { ?a :p ?b }', 'other places'],
  ['SELECT ?a { ?a :p ?b }', 'SELECT ?a { ?a :p ?a }', 'other places'],
  ['SELECT ?a { ?a :p ?b }', 'SELECT ?a { ?a :p :b }', 'adds: <http://example.org/b>'],
  ['SELECT * { ?a :p ?b }', 'SELECT * { ?a :p [] }', 'adds: a blank node'],
  ['SELECT ?a { ?a :p 7 }', 'SELECT ?a { ?a :p 07 }', 'adds: "07"'],
  ['SELECT ?a { ?a :p ?in }', 'SELECT ?a { ?a :p ?in }', 'parameters (?in) takes one constant'],
  ['SELECT ?a { ?a :p ?in }', 'SELECT ?a { ?a :p _:b }', 'adds: a blank node'],
  ['SELECT ?a { ?a :p ?in ; :q ?in }', 'SELECT ?a { ?a :p :x ; :q :y }', 'nearest is "q"'],
  ['SELECT ?a { ?a :p ?in ; :q :x }', 'SELECT ?a { ?a :p :y ; :q :y }', 'lacks: <http://example.org/x>'],
  [
    'SELECT ?a { ?a :p ?b OPTIONAL { ?a :q ?c } ?c :r ?b }',
    'SELECT ?a { ?a :p ?b . ?c :r ?b OPTIONAL { ?a :q ?c } }',
    'other places',
  ],
  ['SELECT (?a AS ?b) (?b AS ?c) { ?a :p :x }', 'SELECT (?b AS ?c) (?a AS ?b) { ?a :p :x }', 'other places'],
  ['SELECT (1 AS ?b) { ?a :p :x } ORDER BY ?c', 'SELECT (1 AS ?c) { ?a :p :x } ORDER BY ?c', 'nearest'],
  ['SELECT ?a { ?a :p/:q ?b }', 'SELECT ?a { ?a :p/:q ?b . ?a :p/:q ?b }', 'adds: a triple pattern'],
  ['BASE <a:/x/> SELECT ?a { ?a <p> ?b }', 'BASE <a:/y/> SELECT ?a { ?a <p> ?b }', 'adds: <a:/y/p>'],
  ['BASE <a:/x/> SELECT (IRI(?b) AS ?c) { ?a :p ?b }', 'SELECT (IRI(?b) AS ?c) { ?a :p ?b }', 'under the BASE <a:/x/>'],
  [
    'CONSTRUCT { ?a :p _:x . ?b :p _:x } { ?a :p ?b }',
    'CONSTRUCT { ?a :p [] . ?b :p [] } { ?a :p ?b }',
    'other places',
  ],
  ['ASK { ?a :p ?b OPTIONAL { ?a :q ?c } }', 'ASK { ?a :p ?b MINUS { ?a :q ?c } }', 'adds: MINUS'],
  [
    'ASK { ?a :p ?b OPTIONAL { ?a :q ?c FILTER (?b) } }',
    'ASK { ?a :p ?b OPTIONAL { { ?a :q ?c FILTER (?b) } } }',
    'other places',
  ],
  ['ASK { ?a :p ?b }', 'SELECT ?x { ?a :p ?b }', 'adds: SELECT'],
])('%s does not answer %s', (known, asked, reason) => {
  expect(recognize(known, asked).refusal).toContain(reason);
});

test.each(['  ', '\t', '\r\n  ', ' # not in (\n', '#\r'])(
  'NOT may be followed by %j, which counts in a string',
  (gap) => {
    const text = (space, inString = ' ') =>
      `ASK { ?a :p ?not FILTER not${space}EXISTS{ ?a :q ?b } FILTER (?a NOT${space}IN (1) || ?not${space}IN ("not${inString}in ")) }`;
    expect(recognize(text(' '), text(gap)).name).toBe('q');
    expect(recognize(text(' '), text(gap, '  ')).refusal).toContain('"not  in "');
  },
);

test('a workload may hold a chain of a thousand alternatives', () => {
  const text = (last) => `ASK { ?a :p ?b FILTER (${'?b = 1 || '.repeat(1_000)}${last}) }`;
  expect(recognize(text('?b = ?in'), text('?b = 2')).parameters.in).toMatch(/^"2"/);
  expect(recognize(text('?a'), text('?a').replace('||', '&&')).refusal).toContain('adds: &&');
});

test("a file's own base does not matter to an IRI() that is visibly absolute", () => {
  const sparql = 'SELECT (IRI(CONCAT("urn:x:", ?b)) AS ?c) { ?a <urn:p> ?b }';
  expect(recognizerOf(sparql, 'file:///q.rq').recognize(sparql).name).toBe('q');
});

test('a refusal names the query that shares the most', () => {
  const names = ['title', 'year', 'made'];
  const workload = names.map((name) => ({ name, sparql: `${PREFIX}SELECT ?a { ?a :${name} ?b }`, parameters: [] }));
  expect(new Recognizer(workload).recognize(`${PREFIX}SELECT * { ?a :year ?b } LIMIT 1`).refusal).toContain('"year"');
});

test('large symmetric patterns are told apart, or given up on, in a bounded number of steps', () => {
  const ask = (triples) => `ASK { ${triples.join(' . ')} }`;
  const range = (length) => Array.from({ length }, (_, at) => at);
  const star = range(40).flatMap((at) => [`?c :p ?a${at}`, ...(at % 2 ? [`?a${at} :p ?b${at}`] : [])]);
  expect(recognize(ask(star), ask(star.toReversed())).name).toBe('q');
  const cycles = (...sizes) =>
    sizes.flatMap((size, n) => range(size).map((at) => `?v${n}_${at} :p ?v${n}_${(at + 1) % size}`));
  expect(recognize(ask(cycles(3, 3, 6)), ask(cycles(6, 3, 3))).name).toBe('q');
  expect(recognize(ask(cycles(3, 3)), ask(cycles(6))).refusal).toContain('not in the workload');
  const triangles = range(12).map(() => 3);
  expect(recognize(ask(cycles(...triangles, 3, 3)), ask(cycles(...triangles, 6))).refusal).toContain(
    'too many like parts',
  );
});

// The functions below work on tokens, so that they change a query and its spelling for Oxigraph alike.
const RESOURCE = /(?<=[ (])(?::[abc]|"one")(?=[ )])(?![^{}]*\) \}(?<=VALUES[^}]*\}))/g;
const TOKEN = /\?\w+|(?<=[ (]):[abcpqr]\b/g;
const NEW_NAMES = ['?x', '?y', '?z', '?w', '?other'];

const nthChanged = (text, pattern, change) => {
  let count = 0;
  return text.replace(pattern, (token) => change(token, count++));
};

/** Some resources outside VALUES become parameters. */
const withParameters = (text, mask) =>
  nthChanged(text, RESOURCE, (token, at) => ((mask >> (at % 8)) & 1 ? `?in${token.replace(/\W/g, '')}` : token));

const renamed = (text, names) => text.replace(/\?[xyzw]\b/g, (name) => names['xyzw'.indexOf(name[1])]);

const respelled = (text) =>
  text
    .replace(PREFIX, 'prefix e: <http://example.org/>\n')
    .replace(/(?<=[ (^|/!]):(?=\w)/g, 'e:')
    .replace(/\?(?=\w)/g, '$')
    .replace(/SELECT|OPTIONAL|FILTER|COUNT|BOUND|UNION/g, (word) => word.toLowerCase())
    .replaceAll(' .', ' . # }\n\t');

const mutations = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.tuple(fc.nat(), fc.constantFrom(...NEW_NAMES, ':a', ':b', ':c', ':p', ':q')).map(
      ([number, token]) =>
        (text) =>
          nthChanged(text, TOKEN, (old, at) => (at === number % text.match(TOKEN)?.length ? token : old)),
    ),
  },
  fc.constantFrom(
    (text) => text.replace(/SELECT (DISTINCT )?/, (_, distinct) => (distinct ? 'SELECT ' : 'SELECT DISTINCT ')),
    (text) => text.replace(/SELECT (DISTINCT )?(\?\w+ )+/, 'SELECT $1* '),
    (text) => text.replace(/SELECT (DISTINCT )?/, '$&?w '),
    (text) => text.replace('OPTIONAL', 'MINUS'),
    (text) => text.replace('NOT EXISTS', 'EXISTS'),
    (text) => text.replace('!=', '='),
    (text) => text.replace(' .', ' . FILTER(BOUND(?other))'),
    (text) => `${text} LIMIT 0`,
  ),
);

const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });

/** A query, and the same with its triple patterns and columns in another order. */
const reordered = patterns(5).chain(({ head, atoms }) => {
  const short = (slot) => slot.replace(/<http:\/\/example.org\/(\w+)>/, ':$1');
  const text = (distinct, columns, triples) =>
    `${PREFIX}SELECT ${distinct}${columns.join(' ') || '*'} { ${triples.map((atom) => `${atom.map(short).join(' ')} .`).join(' ')} }`;
  return fc
    .tuple(fc.constantFrom('', 'DISTINCT '), shuffled(head), shuffled(atoms))
    .map(([distinct, columns, triples]) => {
      const mark = (all) => all.map((atom) => atom.map((slot, at) => (at !== 1 && slot === ex('a') ? '?ina' : slot)));
      const asked = text(distinct, columns, mark(triples));
      return { known: text(distinct, head, mark(atoms)), asked: [asked, asked] };
    });
});

const parameterized = fc.tuple(algebraQueries, fc.nat(255)).map(([{ sparql, forOxigraph }, mask]) => {
  const asked = [sparql, forOxigraph].map((text) => withParameters(text, mask));
  return { known: asked[0], asked };
});

function isValid(sparql) {
  // Oxigraph refuses a variable that is selected twice.
  if (/SELECT [^{(]*(\?\w+) [^{(]*\1\b/.test(sparql)) return false;
  try {
    return Boolean(parseQuery(sparql));
  } catch {
    return false;
  }
}

test.each([
  ['basic graph patterns', reordered],
  ['the whole algebra', parameterized],
])('%s: disguises are recognised, and mutants refused or answered rightly', { timeout: 600_000 }, async (_, cases) => {
  const values = fc.array(fc.constantFrom(':a', ':b', ':c'), { minLength: 4, maxLength: 4 });
  const changes = fc.array(mutations, { minLength: 8, maxLength: 8 });
  const tally = { refused: 0, answered: 0, withParameters: 0 };
  const property = async ({ known, asked }, triples, schema, names, constants, mutators) => {
    const data = [...new Map([...triples, ...NAMED_NODES].map((triple) => [triple.join(' '), triple])).values()];
    const check = await checkerOf(known, data, schema);
    const texts = asked.map((text) =>
      renamed(text, names).replace(/\?in(\w)\w*/g, (_, letter) => constants['abco'.indexOf(letter)]),
    );
    expect(check(respelled(texts[0]), texts[1])).toBe(true);
    if (parametersOf(known).length > 0) tally.withParameters++;
    for (const mutants of mutators.map((mutate) => texts.map(mutate))) {
      if (mutants[0] !== texts[0] && isValid(mutants[0])) tally[check(...mutants) ? 'answered' : 'refused']++;
    }
  };
  await fc.assert(
    fc.asyncProperty(cases, graphs, schemas, shuffled(NEW_NAMES), values, changes, (...all) =>
      property(...all).catch((error) => void isTooLarge(error)),
    ),
    { seed: SEED, numRuns: RUNS },
  );
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(RUNS / 20);
});
