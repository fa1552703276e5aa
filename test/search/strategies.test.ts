import { describe, expect, test } from 'vitest';
import { DEFAULT_WEIGHTS } from '../../src/cost/weights.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { RDFS_SUB_CLASS_OF } from '../../src/rdf/vocabulary.js';
import { STRATEGIES } from '../../src/search/settings.js';
import {
  ex,
  madeUpAdapter,
  oracleAdapter,
  requestFor,
  search,
  steppedClock,
  viewText,
  WHOLE_SPACE,
} from '../support/searching.js';

const star = (arms, from = 0) =>
  `SELECT * { ${Array.from({ length: arms }, (_, at) => `?x :p${from + at} ?o${at}`).join(' . ')} }`;
const LONG_SEARCH = [star(20), ...Array.from({ length: 8 }, (_, from) => star(10, from))];
const FIGURE_3 = 'SELECT ?y ?z { ?x ?y :c1 . ?x ?z :c2 }';
const PAPER_STRATEGIES = ['DFS', 'GSTR', 'EXSTR', 'EXNAIVE', 'PRUNING', 'GREEDY', 'HEURISTIC'];

describe.each(STRATEGIES)('%s', (strategy) => {
  test('finds the views that two queries share', async () => {
    const queries = ['SELECT * { ?a :p ?b . ?b :q ?c }', 'SELECT * { ?x :p ?y . ?x :r ?z }'];
    const { recommendation, stopReason } = await search(requestFor(queries, { strategy }));
    expect(stopReason).toBe(strategy === 'COVER' ? 'BOUND_MET' : 'COMPLETED');
    expect(recommendation.views.map(viewText)).toEqual(['(?a ?b) ?a :p ?b', '(?b ?c) ?b :q ?c', '(?x ?z) ?x :r ?z']);
    expect(recommendation.rewritings.map(({ text }) => text)).toEqual([
      'π[?a ?b ?c](v1(?a, ?b) ⋈ v2(?b, ?c))',
      'π[?x ?y ?z](v1(?x, ?y) ⋈ v3(?x, ?z))',
    ]);
  });

  test('keeps its best state when cancelled, and stops at its next look at the clock', async () => {
    let looksAfter = 0;
    const signal = { aborted: false };
    const clock = steppedClock({
      signal,
      onProgress: ({ seconds }) => Object.assign(signal, { aborted: seconds > 0.25 }),
    });
    const now = () => {
      if (signal.aborted) looksAfter++;
      return clock.now();
    };
    const outcome = await search(requestFor(LONG_SEARCH, { strategy }), madeUpAdapter(), { ...clock, now });
    expect(outcome.stopReason).toBe('CANCELLED');
    expect(looksAfter).toBeLessThan(4);
    expect(outcome.recommendation.cost.total).toBe(outcome.progress.bestCost);
    expect(outcome.recommendation.cost.total).toBeLessThanOrEqual(outcome.recommendation.initialCost.total);
  });

  test('stops at the time limit', async () => {
    const { stopReason, progress } = await search(requestFor(LONG_SEARCH, { strategy, timeLimitSeconds: 0.1 }));
    expect(stopReason).toBe('TIME_LIMIT');
    expect(progress.seconds).toBeLessThan(0.12);
  });

  test('copes with a query that has no atoms', async () => {
    const { recommendation } = await search(requestFor(['SELECT * {}'], { strategy }));
    expect(recommendation).toMatchObject({ views: [], relativeCostReduction: 0 });
  });
});

test.each(PAPER_STRATEGIES)('%s stops with its best state when the memory allowance is used up', async (strategy) => {
  const { stopReason, recommendation } = await search(requestFor([star(8)], { strategy, memoryLimitBytes: 60_000 }));
  expect(stopReason).toBe('MEMORY_LIMIT');
  expect(recommendation.cost.total).toBeLessThanOrEqual(recommendation.initialCost.total);
});

test('on a small workload, Pruning finds the optimum that Greedy misses', async () => {
  const queries = ['SELECT ?x { ?x :p :a }', 'SELECT ?x { ?x :p :b }', 'SELECT ?x { ?x :p :c }'];
  const weights = { ...DEFAULT_WEIGHTS, storage: 0.001, evaluation: 0.001, maintenance: 1_000 };
  const costs = {};
  for (const strategy of ['EXNAIVE', 'PRUNING', 'HEURISTIC', 'GREEDY']) {
    costs[strategy] = (await search(requestFor(queries, { strategy, weights }))).recommendation.cost.total;
  }
  expect(costs.PRUNING).toBeCloseTo(costs.EXNAIVE);
  expect(costs.HEURISTIC).toBeCloseTo(costs.EXNAIVE);
  expect(costs.GREEDY).toBeGreaterThan(costs.EXNAIVE * 2);
});

describe('heuristics', () => {
  const counts = async (settings, sparql = FIGURE_3) =>
    (await search(requestFor([sparql], { ...WHOLE_SPACE, ...settings }))).progress.states;

  test('aggressive view fusion skips the state with two equal views', async () => {
    expect(await counts({ aggressiveViewFusion: true })).toMatchObject({ distinct: 8, discarded: 0 });
  });

  test('each stop condition discards the states that it names', async () => {
    expect(await counts({ stopConditions: ['TRIPLE_TABLE'] })).toMatchObject({
      distinct: 8,
      discarded: 3,
      explored: 5,
    });
    expect(await counts({ stopConditions: ['ALL_VARIABLES'] })).toMatchObject({
      distinct: 7,
      discarded: 3,
      explored: 4,
    });
  });

  test('a stop condition lets pass what a query asks for', async () => {
    const sparql = 'SELECT * { ?a ?p ?b . ?b ?q ?c }';
    expect(await counts({ stopConditions: ['ALL_VARIABLES'] }, sparql)).toMatchObject({ distinct: 3, discarded: 0 });
  });
});

describe('a storage budget', () => {
  const weights = { ...DEFAULT_WEIGHTS, storage: 0 };
  const within = (storageBudgetBytes, strategy = 'PRUNING') =>
    search(requestFor([star(2)], { strategy, weights, storageBudgetBytes }));

  test('holds for the estimate', async () => {
    const bytes = ({ recommendation }) => recommendation.views.reduce((sum, view) => sum + view.estimatedBytes, 0);
    expect(bytes(await within(undefined))).toBe(30_000_000);
    expect(bytes(await within(1_000_000))).toBe(400_000);
  });

  test('that nothing fits is refused with the smallest size found', async () => {
    await expect(within(1_000)).rejects.toThrow('The smallest found takes an estimated 400000 bytes.');
  });

  test('is refused by a strategy that cannot keep to it', async () => {
    await expect(within(1_000_000, 'DFS')).rejects.toThrow('DFS cannot keep to a storage budget.');
  });
});

test('a pre-reformulation past the limit is refused with its size', async () => {
  const subClassOf = Array.from({ length: 19 }, (_, at) => [ex(`C${at}`), ex('C')]);
  const sparql = 'SELECT * { ?a a :C ; :p ?b . ?b a :C ; :p ?c . ?c a :C }';
  await expect(
    search(requestFor([sparql], { reasoning: 'PRE_REFORMULATION' }, { ...EMPTY_SCHEMA, subClassOf })),
  ).rejects.toThrow(
    'Pre-reformulation turns this workload into 8000 conjunctive queries, and the limit is 5000. Use post-reformulation',
  );
});

test('warnings name empty atoms, questions about the schema, and an empty source', async () => {
  const codes = async (triples) => {
    const queries = ['SELECT * { ?s :p ?o }', 'SELECT * { ?s :typo ?o }', `SELECT * { ?s ${RDFS_SUB_CLASS_OF} ?o }`];
    const { recommendation } = await search(requestFor(queries), oracleAdapter(triples));
    return recommendation.warnings.map(({ code, message }) => `${code} ${/"q\d"/.exec(message) ?? ''}`.trim());
  };
  expect(await codes([[ex('a'), ex('p'), ex('b')]])).toEqual(['EMPTY_ATOM "q2"', 'SCHEMA_NOT_DATA "q3"']);
  expect(await codes([])).toEqual(['EMPTY_SOURCE']);
});
