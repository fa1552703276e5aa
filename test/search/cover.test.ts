import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_WEIGHTS } from '../../src/cost/weights.js';
import { generateWorkload } from '../../src/generator/workload.js';
import { listOptions } from '../../src/search/cover/candidates/candidates.js';
import { groupIndexes, itemsOf } from '../../src/search/cover/candidates/columns.js';
import { Auction } from '../../src/search/cover/market/auction.js';
import { openMarket } from '../../src/search/cover/market/market.js';
import { Solver } from '../../src/search/cover/market/solve.js';
import { madeUpAdapter, requestFor, search, spaceFor, steppedClock, viewText } from '../support/searching.js';

/** Counts that differ from atom to atom, and shrink with each constant. */
const unevenAdapter = (salt) => ({
  ...madeUpAdapter(1_000, 200),
  count: async (queries) =>
    queries.map(({ unions }) => {
      const constants = unions[0].branches[0].atoms[0].filter((slot) => !slot.startsWith('?'));
      const divisor = (term) => 2 + ([...term].reduce((sum, letter) => sum * 31 + letter.charCodeAt(0), salt) % 29);
      return { rows: Math.ceil(constants.reduce((rows, term) => rows / divisor(term.slice(-3)), 5_000)), exact: true };
    }),
});

/** Few predicates, so that views are shared between queries and read twice within one. */
const smallQueries = fc
  .tuple(
    fc.array(fc.tuple(fc.nat(), fc.constantFrom(':p', ':q'), fc.constantFrom(null, null, null, ':a', ':b')), {
      minLength: 1,
      maxLength: 4,
    }),
    fc.subarray(['?v0', '?v1', '?v2'], { minLength: 1 }),
  )
  .map(([arms, head]) => {
    const nodes = ['?v0'];
    const atoms = arms.map(([from, predicate, constant]) => {
      const subject = nodes[from % nodes.length];
      return `${subject} ${predicate} ${constant ?? nodes[nodes.push(`?v${nodes.length}`) - 1]}`;
    });
    return `SELECT ${head.join(' ')} { ${atoms.join(' . ')} }`;
  });

const weightings = fc
  .record({ storage: fc.constantFrom(0, 0.1, 1, 10), maintenance: fc.constantFrom(0, 0.5, 500, 50_000) })
  .map((weights) => ({ ...DEFAULT_WEIGHTS, ...weights }));

/** Every plan of every goal, with nothing pruned, and then every combination of those. */
function bruteForce(options, model) {
  const { reads, views } = options;
  const byGoal = groupIndexes(reads.goal.values, options.subsets.length);
  const plansOf = options.subsets.map(({ sets, rows, price, goal }, index) => {
    const plans = [];
    sets.forEach((set, at) => {
      const found = [{ cost: price[at] + model.read(rows[at], rows[at], true), views: [] }];
      for (const read of itemsOf(byGoal, index)) {
        if (reads.subset.values[read] === at)
          found.push({ cost: reads.cost.values[read], views: [reads.view.values[read]] });
      }
      sets.forEach((part, left) => {
        const right = sets.indexOf(set & ~part);
        if ((part & ~set) !== 0 || right < left) return;
        const join = model.join(rows[left], rows[right], rows[at]);
        for (const a of plans[left])
          for (const b of plans[right]) found.push({ cost: join + a.cost + b.cost, views: [...a.views, ...b.views] });
      });
      plans.push(cheapestForEachSetOfViews(found));
    });
    expect(sets.at(-1)).toBe(goal.graph.all);
    return plans.at(-1);
  });
  const combined = plansOf.reduce((sofar, plans) =>
    cheapestForEachSetOfViews(
      sofar.flatMap((a) => plans.map((b) => ({ cost: a.cost + b.cost, views: [...a.views, ...b.views] }))),
    ),
  );
  return combined.reduce(
    (least, plan) =>
      Math.min(
        least,
        plan.views.reduce((sum, view) => sum + views.price.values[view], plan.cost),
      ),
    Infinity,
  );
}

function cheapestForEachSetOfViews(plans) {
  const cheapest = new Map();
  for (const { cost, views } of plans) {
    const set = [...new Set(views)].sort();
    if (cost < (cheapest.get(`${set}`)?.cost ?? Infinity)) cheapest.set(`${set}`, { cost, views: set });
  }
  return [...cheapest.values()];
}

test('the bound never exceeds the optimum over the same plans, which the chosen state nearly always is', async () => {
  let [optimal, runs] = [0, 0];
  await fc.assert(
    fc.asyncProperty(
      fc.array(smallQueries, { minLength: 1, maxLength: 3 }),
      weightings,
      fc.nat(99),
      async (queries, weights, salt) => {
        const { space } = await spaceFor(requestFor(queries, { weights }), unevenAdapter(salt));
        const options = listOptions(space);
        fc.pre(options.views.head.length <= 14);
        const found = { bound: 0, cost: Infinity };
        const listener = {
          onBound: (bound) => Object.assign(found, { bound }),
          onState: ({ cost }) => Object.assign(found, { cost }),
        };
        new Solver(openMarket(options, space, 0), options, space, listener).solve();
        const optimum = bruteForce(options, space.model);
        expect(found.bound).toBeLessThanOrEqual(optimum * (1 + 1e-12));
        expect(found.cost).toBeGreaterThanOrEqual(optimum * (1 - 1e-12));
        runs++;
        if (found.cost <= optimum * 1.0001) optimal++;
      },
    ),
    { seed: 10, numRuns: 200 },
  );
  expect(optimal / runs).toBeGreaterThan(0.97);
});

test('branching closes a gap that the relaxation leaves', async () => {
  const queries = [
    'SELECT ?v0 { ?v0 :q :a . ?v0 :p :a . ?v0 :p ?v1 . ?v1 :q ?v2 }',
    'SELECT ?v2 { ?v0 :q ?v1 . ?v0 :q :a . ?v0 :q ?v2 . ?v0 :q ?v3 }',
    'SELECT ?v0 { ?v0 :q :b . ?v0 :q :a }',
  ];
  const weights = { ...DEFAULT_WEIGHTS, storage: 0.1, maintenance: 500 };
  const { space } = await spaceFor(requestFor(queries, { weights }), unevenAdapter(8));
  const options = listOptions(space);
  const restart = vi.spyOn(Auction.prototype, 'restart');
  onTestFinished(() => restart.mockRestore());
  const bounds = [];
  const listener = { onBound: (bound) => bounds.push(bound), onState: () => {} };
  new Solver(openMarket(options, space, 0), options, space, listener).solve();
  expect(restart).toHaveBeenCalled();
  expect(Math.max(...bounds)).toBeCloseTo(bruteForce(options, space.model), 6);
});

test('at no moment does the bound exceed the best cost, with or without a budget', async () => {
  const workloads = fc.array(smallQueries, { minLength: 1, maxLength: 8 });
  let bounded = 0;
  await fc.assert(
    fc.asyncProperty(
      workloads,
      weightings,
      fc.nat(99),
      fc.integer({ min: 1, max: 400 }),
      async (queries, weights, salt, looks) => {
        const run = (settings) =>
          search(requestFor(queries, { strategy: 'COVER', weights, ...settings }), unevenAdapter(salt)).then(
            (outcome) => outcome.recommendation,
          );
        const bytesOf = ({ views }) => views.reduce((sum, view) => sum + view.estimatedBytes, 0);
        const [free, cutShort] = [await run({}), await run({ timeLimitSeconds: looks / 1_000 })];
        expect(free.lowerBound).toBeLessThanOrEqual(free.cost.total);
        expect(cutShort.lowerBound ?? 0).toBeLessThanOrEqual(cutShort.cost.total);

        const storageBudgetBytes = Math.floor(bytesOf(free) * 0.8);
        const within = await run({ storageBudgetBytes }).catch((error) => {
          expect(error.message).toMatch(/smallest found/);
        });
        if (!within) return;
        bounded++;
        expect(bytesOf(within)).toBeLessThanOrEqual(storageBudgetBytes);
        expect(within.lowerBound).toBeLessThanOrEqual(within.cost.total);
      },
    ),
    { seed: 11, numRuns: 60 },
  );
  expect(bounded).toBeGreaterThan(10);
});

test('a query that reads one view twice pays for it once, in the bound too', async () => {
  const weights = { ...DEFAULT_WEIGHTS, evaluation: 0 };
  const { recommendation } = await search(
    requestFor(['SELECT * { ?a :p ?b . ?b :p ?c }'], { strategy: 'COVER', weights }),
  );
  expect(recommendation.views.map(viewText)).toEqual(['(?a ?b) ?a :p ?b']);
  expect(recommendation.lowerBound).toBeCloseTo(recommendation.cost.total);
});

test('where the candidates do not fit in memory, the descent alone gives a state, with no bound', async () => {
  const arms = Array.from({ length: 8 }, (_, at) => `?x :p${at} ?o${at}`).join(' . ');
  const request = requestFor([`SELECT * { ${arms} }`], { strategy: 'COVER', memoryLimitBytes: 5_000 });
  const { stopReason, recommendation } = await search(request);
  expect(stopReason).toBe('MEMORY_LIMIT');
  expect(recommendation.lowerBound).toBeUndefined();
  expect(recommendation.relativeCostReduction).toBeGreaterThan(0);
});

test('queries that differ in a constant share a view that leaves it open', async () => {
  const queries = ['a', 'b', 'c'].map((constant) => `SELECT ?x { ?x :p :${constant} }`);
  const weights = { ...DEFAULT_WEIGHTS, maintenance: 1e6 };
  const { recommendation } = await search(requestFor(queries, { strategy: 'COVER', weights }));
  expect(recommendation.views.map(viewText)).toEqual(['(?value1 ?x) ?x :p ?value1']);
});

test.each(['chain', 'star', 'mixed'])(
  'on %s queries it costs no more than DFS and GSTR, and streams its bound',
  async (shape) => {
    const queries = generateWorkload({ shape, queries: 12, atoms: 6, commonality: 'high', seed: 3 }).map(
      ({ sparql }) => sparql,
    );
    const bounds = [];
    const clock = steppedClock({ onProgress: ({ lowerBound }) => bounds.push(lowerBound) });
    const { recommendation } = await search(requestFor(queries, { strategy: 'COVER' }), unevenAdapter(1), clock);
    expect(bounds.some((bound) => bound > 0)).toBe(true);
    for (const strategy of ['DFS', 'GSTR']) {
      const baseline = await search(requestFor(queries, { strategy, timeLimitSeconds: 2 }), unevenAdapter(1));
      expect(recommendation.cost.total).toBeLessThanOrEqual(baseline.recommendation.cost.total * (1 + 1e-12));
    }
  },
);
