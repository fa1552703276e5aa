import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_WEIGHTS } from '../../src/cost/weights.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { anneal } from '../../src/search/cover/annealing/annealing.js';
import { listOptions } from '../../src/search/cover/candidates/candidates.js';
import { crossover } from '../../src/search/cover/crossover.js';
import { Limits } from '../../src/search/run/limits.js';
import { unitedState } from '../../src/search/space/planned-uses.js';
import { STRATA, VIEW_BREAK } from '../../src/search/transitions/kinds.js';
import { checker } from '../support/invariant.js';
import { ex, madeUpAdapter, requestFor, spaceFor, steppedClock, viewText } from '../support/searching.js';

/** Atoms with the property `:rare` have two rows, and all others a thousand. */
const rareAdapter = {
  ...madeUpAdapter(1_000, 1_000),
  count: async (queries) =>
    queries.map(({ unions }) => ({ rows: unions[0].branches[0].atoms[0][1] === ex('rare') ? 2 : 1_000, exact: true })),
};

function annealed(space, start = space.startState(), work = 200) {
  const limits = new Limits(steppedClock(), 1_000, Infinity);
  return anneal(start, listOptions(space), space, limits, { bytePrice: 0, work, share: 1 });
}

function hasOverlap(state) {
  const uses = state.entries().flatMap((entry) => entry.uses);
  return uses.some((a) => uses.some((b) => a !== b && a.goal === b.goal && a.subgoal.set & b.subgoal.set));
}

const properties = ['rare', 'p', 'q', 'r'].map(ex);
const nodes = ['a', 'b', 'c'].map(ex);

/** Dense, so that queries have answers, and duplicates. */
const graphs = fc.subarray(
  nodes.flatMap((s) => properties.flatMap((p) => nodes.map((o) => [s, p, o]))),
  { minLength: 18 },
);

/** Connected, with constants and cycles. The first atom is the rare one. */
const queries = fc
  .tuple(
    fc.array(fc.tuple(fc.nat(), fc.constantFrom(...properties), fc.nat(9)), { minLength: 3, maxLength: 6 }),
    fc.subarray(['?v0', '?v1', '?v2'], { minLength: 1 }),
    fc.constantFrom('', 'DISTINCT'),
  )
  .map(([arms, variables, distinct]) => {
    const known = ['?v0'];
    const atoms = arms.map(([from, property, end], at) => {
      const subject = known[from % 2 === 0 ? 0 : from % known.length];
      const object = end < 2 ? nodes[end] : end === 2 ? known.at(-1) : known[known.push(`?v${known.length}`) - 1];
      return `${subject} ${at === 0 ? properties[0] : property} ${object}`;
    });
    return { variables, sparql: `SELECT ${distinct} ${variables.join(' ')} { ${atoms.join(' . ')} }` };
  });

test('from any state, annealing gives the right answers at no higher cost', async () => {
  const paths = fc.array(fc.tuple(fc.constantFrom(...STRATA), fc.nat()), { maxLength: 6 });
  const workloads = fc.array(queries, { minLength: 2, maxLength: 5 });
  let [overlapping, rows] = [0, 0];
  await fc.assert(
    fc.asyncProperty(graphs, workloads, paths, fc.constantFrom(3, 10), async (triples, workload, path, fanOut) => {
      const texts = workload.map(({ sparql }) => sparql);
      const request = requestFor(texts, { weights: { ...DEFAULT_WEIGHTS, fanOut } });
      const { space, describe } = await spaceFor(request, rareAdapter);
      let start = space.startState();
      for (const [kind, choice] of path) {
        const successors = [...space.successors(start, [kind])];
        start = successors[choice % successors.length]?.state ?? start;
      }
      const state = annealed(space, start, 50);
      expect(state.cost).toBeLessThanOrEqual(start.cost);
      rows += checker(EMPTY_SCHEMA, triples, workload, 'POST_REFORMULATION')(describe(state));
      if (hasOverlap(state)) overlapping++;
    }),
    { seed: 12, numRuns: 60 },
  );
  expect(overlapping).toBeGreaterThan(30);
  expect(rows).toBeGreaterThan(1_000);
});

test('a selective atom keeps several views small', async () => {
  const weights = { ...DEFAULT_WEIGHTS, fanOut: 20 };
  const request = requestFor(['SELECT * { ?x :rare :a . ?x :p ?y . ?x :q ?z }'], { weights });
  const { space, describe } = await spaceFor(request, rareAdapter);
  expect(describe(annealed(space)).views.map(viewText).toSorted()).toEqual([
    '(?x ?y) ?x :rare :a . ?x :p ?y',
    '(?x ?z) ?x :rare :a . ?x :q ?z',
  ]);
});

test('queries that combine a few arms in every way get one view for each arm', async () => {
  const arms = ['p', 'q', 'r', 's', 't'];
  const choices = Array.from({ length: 2 ** arms.length }, (_, set) => arms.filter((_, at) => set & (1 << at)));
  const texts = choices
    .filter(({ length }) => length > 1)
    .map((chosen) => `SELECT ?x { ?x :rare :a . ${chosen.map((arm) => `?x :${arm} ?${arm}`).join(' . ')} }`);
  const weights = { ...DEFAULT_WEIGHTS, evaluation: 0, maintenance: 0 };
  const { space } = await spaceFor(requestFor(texts, { weights }), rareAdapter);
  expect(annealed(space).size).toBe(arms.length);
});

test('a crossover takes the better half of each state', async () => {
  const texts = ['SELECT * { ?x :p ?y . ?y :q ?z . ?z :r ?w }', 'SELECT * { ?x :s ?y . ?y :t ?z . ?z :u ?w }'];
  const { space } = await spaceFor(requestFor(texts, { weights: { ...DEFAULT_WEIGHTS, fanOut: 100 } }), rareAdapter);
  const whole = space.startState();
  const broken = [...space.successors(whole, [VIEW_BREAK])]
    .map(({ state }) => state)
    .filter(({ cost }) => cost < whole.cost);
  const usesOf = (state, goal) =>
    state.entries().flatMap(({ view, uses }) => uses.filter((use) => use.goal === goal).map((use) => ({ view, use })));
  const halves = space.goals.map((goal) => broken.find((state) => usesOf(state, goal).length === 2));
  const both = unitedState(
    space.goals.flatMap((goal, at) => usesOf(halves[at], goal)),
    space.model,
  );
  expect(both.cost).toBeLessThan(Math.min(...halves.map(({ cost }) => cost)));
  expect(crossover(halves[0], halves[1], space, 0).cost).toBeCloseTo(both.cost);
});
