import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { PREFIX, SCHEMA, TRIPLES } from '../edge/gallery.js';
import { algebraQueries, NAMED_NODES, pathQueries } from '../support/algebra-arbitraries.js';
import { graphs, schemas, selectQueries } from '../support/arbitraries.js';
import { isTooLarge, weightings } from '../support/invariant.js';
import { ex } from '../support/searching.js';
import { textsOver } from './texts.js';

const SEED = Number(process.env.SEED ?? 13);
const RUNS = Number(process.env.RUNS ?? 60);

const plainQueries = (maxAtoms) =>
  selectQueries(maxAtoms).map(({ sparql }) => {
    const text = PREFIX + sparql.replace(/<http:\/\/example.org\/(\w+)>/g, ':$1');
    return { sparql: text, forOxigraph: text };
  });

const settings = fc.record({
  reasoning: fc.constantFrom('POST_REFORMULATION', 'POST_REFORMULATION', 'PRE_REFORMULATION'),
  timeLimitSeconds: fc.constantFrom(0, 0.02),
  weights: weightings,
  isOld: fc.boolean(),
});

/** The first leaves a query as it is. The others put other constants in its places, so that it meets a cached plan. */
const draws = fc
  .array(fc.array(fc.nat(5), { minLength: 7, maxLength: 7 }), { minLength: 4, maxLength: 4 })
  .map((all) => [undefined, ...all]);

function refilled(text, draw) {
  let count = 0;
  const pick = (choices) => choices[draw[count++ % draw.length] % choices.length];
  if (!draw) return text;
  return text.replace(/(?<=[ (]):(?:([abc])|[ABC])(?=[ ),])/g, (_, isNode) =>
    pick(isNode ? [':a', ':b', ':c'] : [':A', ':B', ':C']),
  );
}

async function holdsFor(workloads, questions, expectation) {
  const tally = { refused: 0, answered: 0, withRows: 0, cached: 0 };
  const property = async (workload, asked, graph, schema, chosen, fillings) => {
    const triples = [...new Map([...graph, ...NAMED_NODES].map((triple) => [triple.join(' '), triple])).values()];
    const { check } = await textsOver(workload, triples, schema, chosen);
    for (const { sparql, forOxigraph } of asked) {
      const plans = new Map();
      for (const draw of fillings) {
        const text = refilled(sparql, draw);
        const { refusal, rewriting, rows } = check(text, refilled(forOxigraph, draw));
        if (refusal) expect(refusal).toMatch(/^No view covers the pattern \{ .+ \}/);
        tally[refusal ? 'refused' : 'answered']++;
        if (rows?.length > 0) tally.withRows++;
        if (rewriting && (plans.get(rewriting) ?? text) !== text) tally.cached++;
        plans.set(rewriting, text);
      }
    }
  };
  await fc.assert(
    fc.asyncProperty(
      workloads,
      fc.array(questions, { minLength: 6, maxLength: 6 }),
      graphs,
      schemas,
      settings,
      draws,
      (...all) => property(...all).catch((error) => void isTooLarge(error)),
    ),
    { seed: SEED, numRuns: RUNS },
  );
  expect(Math.min(tally.answered, tally.withRows, tally.cached), JSON.stringify(tally)).toBeGreaterThan(RUNS / 4);
  expectation(tally);
}

test.each([
  ['basic graph patterns', plainQueries(3)],
  ['the whole algebra', algebraQueries],
])(
  '%s over views for other queries are refused, or answered as Oxigraph does',
  { timeout: 600_000 },
  (_, questions) => {
    const known = fc
      .oneof(plainQueries(1), plainQueries(1), plainQueries(2), plainQueries(3), algebraQueries)
      .map(({ sparql }) => sparql);
    return holdsFor(fc.array(known, { minLength: 4, maxLength: 12, size: 'max' }), questions, ({ refused }) =>
      expect(refused).toBeGreaterThan(RUNS),
    );
  },
);

test('so are joins of a few short patterns with themselves and each other', { timeout: 600_000 }, () => {
  const pieces = (size) => {
    const variable = fc.constantFrom(...['?x', '?y', '?z', '?w', '?u'].slice(0, size + 1));
    const triple = fc.tuple(
      variable,
      fc.constantFrom(':p', ':p', ':q'),
      fc.oneof({ weight: 9, arbitrary: variable }, fc.constant(':a')),
    );
    const selected = fc.uniqueArray(variable, { minLength: 1, maxLength: 3 });
    return fc
      .tuple(
        fc.constantFrom('', '', 'DISTINCT '),
        selected,
        fc.array(triple, { minLength: size - 1 || 1, maxLength: size }),
      )
      .map(([distinct, columns, triples]) => {
        const sparql = `${PREFIX}SELECT ${distinct}${columns.join(' ')} { ${triples.map((atom) => `${atom.join(' ')} .`).join(' ')} }`;
        return { sparql, forOxigraph: sparql };
      });
  };
  const known = fc.oneof(pieces(1), pieces(2), pieces(2), pieces(3)).map(({ sparql }) => sparql);
  return holdsFor(fc.array(known, { minLength: 3, maxLength: 8 }), fc.oneof(pieces(3), pieces(4)), ({ refused }) =>
    expect(refused).toBeGreaterThan(RUNS),
  );
});

test('views that hold every triple refuse nothing', { timeout: 600_000 }, () => {
  const workloads = fc
    .array(plainQueries(3), { maxLength: 2 })
    .map((others) => ['SELECT * { ?s ?p ?o }', ...others.map(({ sparql }) => sparql)]);
  return holdsFor(workloads, fc.oneof(plainQueries(5), algebraQueries, pathQueries), ({ refused }) =>
    expect(refused).toBe(0),
  );
});

test('a cached plan is not used where a constant that it depends on has changed', async () => {
  const workload = ['SELECT ?w { :ada :made ?w }', 'SELECT ?w ?t { ?in :title ?t ; :year ?w }'];
  const { check } = await textsOver(
    workload.map((text) => PREFIX + text),
    TRIPLES,
    SCHEMA,
    { timeLimitSeconds: 0 },
  );
  const answers = (text) => check(PREFIX + text).rows?.length;
  expect([':ada', ':bo', ':ada'].map((who) => answers(`SELECT ?w { ${who} :made ?w }`))).toEqual([2, undefined, 2]);
  expect([':made', ':painted'].map((verb) => answers(`SELECT ?w { :ada ${verb} ?w }`))).toEqual([2, undefined]);
  const pairs = [':dusk :dusk', ':dawn :dusk', ':dawn :dawn'].map((pair) => pair.split(' '));
  expect(pairs.map(([a, b]) => answers(`SELECT * { ${a} :title ?t . ${b} :year ?y }`))).toEqual([1, undefined, 0]);
});

test('lists and pages of any length share one plan', async () => {
  const { check } = await textsOver(['SELECT * { ?s ?p ?o }'], TRIPLES, SCHEMA);
  for (const [template, fillings, sizes] of [
    ['SELECT * { VALUES ?a { § } ?a :made ?w }', [':ada', '', ':bo :ada :bo "x"'], [2, 0, 4]],
    ['SELECT * { ?a :made ?w } VALUES (?a ?w) { § }', ['(:ada UNDEF)', '(:bo UNDEF) (:ada :dusk)'], [2, 2]],
    ['SELECT * { ?w ?p ?o FILTER (?o IN (§)) }', [':dawn', '01901, "=1+1", :vase, true', '1901.0'], [2, 3, 1]],
    ['SELECT * { ?w :year ?o FILTER (?o NOT IN (§)) }', ['1', '2, 1901e0', '"x"^^:unknown'], [1, 0, 0]],
    [
      'SELECT ?w { ?a :made ?w } ORDER BY ?w §',
      ['LIMIT 2', 'OFFSET 1', 'offset 2 limit 5', 'LIMIT 0 OFFSET 0'],
      [2, 2, 1, 0],
    ],
    ['SELECT * { { SELECT ?w { ?a :made ?w } ORDER BY ?w § } }', ['LIMIT 1', 'LIMIT 2 OFFSET 1'], [1, 2]],
    ['ASK { ?w :title ?t FILTER REGEX(?t, §) } # a comment', ['"^Aube"', "'''nowhere'''"], [1, 0]],
  ]) {
    const results = fillings.map((filling) => check(PREFIX + template.replace('§', filling)));
    expect([template, results.map(({ rows }) => rows.length)]).toEqual([template, sizes]);
    expect(new Set(results.map(({ rewriting }) => rewriting)).size).toBe(1);
  }
});

test('a flood of different texts evicts old plans, keeps those in use, and changes no answer', async () => {
  const { check, rewrite } = await textsOver(['SELECT * { ?s ?p ?o }'], TRIPLES, EMPTY_SCHEMA);
  const [idle, busy] = ['SELECT * { :ada :painted ?w }', 'SELECT * { ?w :year 1901 }'].map((text) => PREFIX + text);
  const [idlePlan, busyPlan] = [idle, busy].map((text) => check(text).rewriting);
  for (let number = 0; number < 2_500; number++) {
    expect(rewrite(`ASK { ?s${number} ${ex(number)} ?o }`).form).toBe('ASK');
    if (number % 100 === 0) expect(check(busy).rewriting).toBe(busyPlan);
  }
  const again = check(idle);
  expect([again.rewriting === idlePlan, again.rows.length]).toEqual([false, 2]);
});
