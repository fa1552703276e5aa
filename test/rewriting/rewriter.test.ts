import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { PREFIX, SCHEMA, TRIPLES } from '../edge/gallery.js';
import { algebraQueries, NAMED_NODES } from '../support/algebra-arbitraries.js';
import { graphs, patterns, schemas } from '../support/arbitraries.js';
import { isTooLarge } from '../support/invariant.js';
import { ex } from '../support/searching.js';
import { parametersOf, textsOver } from './texts.js';

const SEED = Number(process.env.SEED ?? 7);
const RUNS = Number(process.env.RUNS ?? 60);

/** With no time for a search, each pattern is a view of its own, and those answer the least. */
const viewsOf = (queries, triples = TRIPLES, schema = SCHEMA, settings = {}) =>
  textsOver([queries].flat(), triples, schema, { timeLimitSeconds: 0, ...settings });
const rewrite = async (known, asked) =>
  (
    await viewsOf(
      [known].flat().map((text) => PREFIX + text),
      [],
      EMPTY_SCHEMA,
    )
  ).rewrite(PREFIX + asked);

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
  // The constant is a term of a view, so it does not join the two triple patterns as the parameter did.
  [
    'SELECT ?a ?b { ?in :made ?a ; a ?b FILTER (?a != ?b) MINUS { :ada :year ?a } }',
    'SELECT ?a ?b { :ada :made ?a ; a ?b FILTER (?a != ?b) MINUS { :ada :year ?a } }',
  ],
  [
    'SELECT ?y { ?in :made* ?x . ?x :title? ?y . ?y a :Artist }',
    'SELECT ?y { :bo :made* ?x . ?x :title? ?y . ?y a :Artist }',
  ],
  [
    'SELECT ?y { :bo :made* ?x . ?x :title? ?y . ?y a :Artist }',
    'SELECT ?y { :bo :made* ?x . ?x :title? ?y . ?y a :Artist }',
  ],
])('%s answers %s, under its name', async (known, asked) => {
  for (const reasoning of ['POST_REFORMULATION', 'PRE_REFORMULATION']) {
    const { check } = await viewsOf(PREFIX + known, TRIPLES, SCHEMA, { reasoning });
    expect(check(PREFIX + asked)).toMatchObject({ name: 'q1' });
  }
});

test.each([
  ['SELECT ?a { ?a :made ?b }', 'SELECT DISTINCT ?a { ?a :made ?b }'],
  ['SELECT ?a { ?a :made ?b }', 'SELECT (COUNT(*) AS ?n) { ?a :made [] }'],
  ['SELECT ?a { ?a :made ?b }', 'ASK { :ada :made ?b , ?c }'],
  ['SELECT ?a { ?a :made ?b }', 'SELECT ?a { ?a :made ?b , ?c }'],
  // The triple pattern with a variable property is implied, and so needs no view.
  ['SELECT DISTINCT ?a { ?a :made ?b }', 'SELECT DISTINCT ?a { ?a :made ?b . ?a ?p ?c }'],
  ['SELECT * { ?a :made ?b }', 'SELECT * { ?a :made ?a }'],
  ['SELECT * { ?a :made ?b ; a ?c }', 'SELECT * { ?x :made :dawn . ?x a :Artist . ?y a ?k ; :made ?z }'],
  ['SELECT * { ?a :made ?b , ?c }', 'SELECT * { ?a :made ?b }'],
  ['SELECT * { ?s ?p ?o }', 'DESCRIBE ?w { :ada :made ?w }'],
  ['SELECT * { ?s ?p ?o . ?p ?q ?r }', 'SELECT * { :ada :made ?w . :made :title ?t }'],
  [
    ['SELECT * { ?a :made ?w . ?w :title ?t }', 'SELECT * { ?w :title ?t ; :year ?y }'],
    'SELECT ?a { ?a :made [ :title ?t ; :year ?y ] }',
  ],
  [
    ['SELECT DISTINCT ?a { ?a a :Painter ; :made ?w }', 'SELECT * { ?a :made ?w }'],
    'SELECT ?w { ?a a :Painter ; :made ?w }',
  ],
  [
    ['ASK { ?in :made [] ; a :Painter }', 'ASK { ?in :made [] ; a :Artist }'],
    'SELECT DISTINCT ?a { ?a :made [] ; a :Painter, :Artist }',
  ],
])('the views for %s also answer %s', async (known, asked) => {
  const { check } = await viewsOf([known].flat().map((text) => PREFIX + text));
  expect(check(PREFIX + asked).refusal).toBeUndefined();
});

test.each([
  ['SELECT DISTINCT ?a { ?a :p ?b }', 'SELECT ?a { ?a :p ?b }', '{ ?a :p ?b } with its duplicates'],
  ['SELECT ?a { ?a :p ?b }', 'SELECT * { ?a :p ?b }', '{ ?a :p ?b } with a column for ?b.'],
  ['SELECT ?a { ?a :p ?b }', 'SELECT ?a { ?a :p :b }', '{ ?a :p :b } with a column for :b.'],
  [
    'SELECT ?a { ?a :p ?b }',
    'SELECT ?a { ?a :p ?b ; :q ?c OPTIONAL { ?a :p [] } }',
    'covers the pattern { ?a :q ?c }.',
  ],
  ['SELECT ?a { ?a :p 7 }', 'SELECT ?a { ?a :p 07 }', '{ ?a :p "07"^^<'],
  ['SELECT ?a { ?a :p ?in ; :q ?in }', 'SELECT ?a { ?a :p :x ; :q :y }', '{ ?a :p :x . ?a :q :y }'],
  ['SELECT * { ?a :p ?b ; :q ?c }', 'SELECT * { ?a :p ?b }', '{ ?a :p ?b }'],
  ['BASE <a:/x/> SELECT ?a { ?a <p> ?b }', 'BASE <a:/y/> SELECT ?a { ?a <p> ?b }', '{ ?a <a:/y/p> ?b }'],
  [
    ['SELECT DISTINCT ?a ?c { ?a :p ?b . ?b :q ?c }', 'SELECT DISTINCT ?b ?d { ?b :q ?c . ?c :r ?d }'],
    'SELECT DISTINCT ?a ?d { ?a :p ?b . ?b :q ?c . ?c :r ?d }',
    'without the columns that join them',
  ],
])('the views for %s do not answer %s', async (known, asked, reason) => {
  const { refusal } = await rewrite(known, asked);
  expect(refusal.replace(/<http:\/\/example.org\/(\w+)>/g, ':$1')).toContain(reason);
});

test('queries over the same patterns each keep their own name, and a neighbour takes the nearest', async () => {
  const texts = [
    'SELECT ?a { ?a :p ?b }',
    'SELECT DISTINCT ?a { ?a :p ?b }',
    'SELECT ?b { ?a :p ?b }',
    'ASK { ?a :p ?b }',
    'SELECT ?a { ?a :p ?b } LIMIT 2',
    'SELECT ?a { ?a :p ?b } LIMIT 3',
    'SELECT ?a { ?a :p ?b } ORDER BY ?a ?b',
    'SELECT ?a { ?a :p ?b } ORDER BY ?b ?a',
    'SELECT ?a { ?a :p ?b FILTER (?a > 1 && ?b < 2) }',
    'SELECT ?a { ?a :p ?b FILTER (?a > 2 && ?b < 1) }',
    'SELECT ?a { ?a :p ?b FILTER (?b IN (1, 2)) }',
    'SELECT ?a { ?a :p ?b FILTER (?b IN (3)) }',
    'SELECT ?a { ?a :p ?b VALUES ?b { :x } }',
    'SELECT ?a { ?a :p ?b VALUES ?b { :y :z } }',
    'SELECT ?a { ?a :p ?in }',
    'SELECT ?a { ?a :p :x }',
    'ASK { ?in :p ?a ; :q ?b }',
    'ASK { ?in1 :p ?a . ?in2 :q ?b }',
  ].map((text) => PREFIX + text);
  const { rewrite: nameOf } = await viewsOf(texts);
  const asked = texts.map((text) => text.replace(/\?in(\d?)/g, ':given$1'));
  expect(asked.map((text) => nameOf(text).name)).toEqual(texts.map((_, at) => `q${at + 1}`));
  expect(nameOf(asked[6].concat(' OFFSET 4')).name).toBe('q7');
  expect(nameOf(asked[8].replace('> 1', '> 9')).name).toBe('q9');
  expect(nameOf(`${PREFIX}SELECT (MAX(?a) AS ?n) { ?a :p ?b }`)).toMatchObject({ name: undefined, rewriting: {} });
});

test('a chain of a thousand alternatives is answered', async () => {
  const text = (last) => `ASK { ?a :p ?b FILTER (${'?b = 1 || '.repeat(1_000)}${last}) }`;
  expect((await rewrite(text('?b = ?in'), text('?b = 2'))).name).toBe('q1');
});

test('large symmetric patterns are answered, or refused, in a bounded number of steps', async () => {
  const select = (triples) => `SELECT (COUNT(*) AS ?n) { ${triples.join(' . ')} }`;
  const range = (length) => Array.from({ length }, (_, at) => at);
  const star = range(40).flatMap((at) => [`?c :p ?a${at}`, ...(at % 2 ? [`?a${at} :p ?b${at}`] : [])]);
  expect((await rewrite(select(star), select(star))).name).toBe('q1');
  expect((await rewrite(select(star), select(star.toReversed()))).name).toBe('q1');
  const cycles = (...sizes) =>
    sizes.flatMap((size, n) => range(size).map((at) => `?v${n}_${at} :p ?v${n}_${(at + 1) % size}`));
  expect((await rewrite(select(cycles(3, 3, 6)), select(cycles(6, 3, 3)))).name).toBe('q1');
  const triangles = range(12).map(() => 3);
  expect((await rewrite(select(cycles(...triangles, 3, 3)), select(cycles(...triangles, 6)))).refusal).toMatch(
    /^No view/,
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
])(
  '%s: disguises are answered under their name, and mutants refused or answered rightly',
  { timeout: 600_000 },
  async (_, cases) => {
    const values = fc.array(fc.constantFrom(':a', ':b', ':c'), { minLength: 4, maxLength: 4 });
    const changes = fc.array(mutations, { minLength: 8, maxLength: 8 });
    const tally = { refused: 0, answered: 0, withParameters: 0 };
    const property = async ({ known, asked }, triples, schema, names, constants, mutators, reasoning) => {
      // A mutant may start a path at a property, so those are named nodes too.
      const data = [
        ...new Map(
          [...triples, ...NAMED_NODES, [ex('p'), ex('r'), ex('q')]].map((triple) => [triple.join(' '), triple]),
        ).values(),
      ];
      const check = (await viewsOf(known, data, schema, { reasoning })).check;
      const texts = asked.map((text) =>
        renamed(text, names).replace(/\?in(\w)\w*/g, (_, letter) => constants['abco'.indexOf(letter)]),
      );
      expect(check(respelled(texts[0]), texts[1])).toMatchObject({ name: 'q1' });
      if (parametersOf(known).length > 0) tally.withParameters++;
      for (const mutants of mutators.map((mutate) => texts.map(mutate))) {
        if (mutants[0] !== texts[0] && isValid(mutants[0])) tally[check(...mutants).refusal ? 'refused' : 'answered']++;
      }
    };
    await fc.assert(
      fc.asyncProperty(
        cases,
        graphs,
        schemas,
        shuffled(NEW_NAMES),
        values,
        changes,
        fc.constantFrom('POST_REFORMULATION', 'PRE_REFORMULATION'),
        (...all) => property(...all).catch((error) => void isTooLarge(error)),
      ),
      { seed: SEED, numRuns: RUNS },
    );
    expect(Math.min(...Object.values(tally))).toBeGreaterThan(RUNS / 20);
  },
);
