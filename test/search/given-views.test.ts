import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readOwnView } from '../../src/search/explain/own-views.js';
import { offersOfViews } from '../../src/search/given/offers.js';
import { planGoal } from '../../src/search/given/planning.js';
import { unitedState } from '../../src/search/space/planned-uses.js';
import { makeView } from '../../src/search/space/view.js';
import { STRATA } from '../../src/search/transitions/kinds.js';
import { graphs, schemas } from '../support/arbitraries.js';
import { checker, isTooLarge, workloads } from '../support/invariant.js';
import { requestFor, spaceFor } from '../support/searching.js';

/** The rewriting of the query over the views, or undefined if they cannot answer it. */
async function rewrite(query, ...views) {
  const { problem, describe } = await spaceFor(requestFor([query, ...views]));
  const { model, terms, goals } = problem;
  const definitions = views.map((sparql) => readOwnView('v', `PREFIX : <http://example.org/> ${sparql}`));
  const coded = definitions.map((definition) => makeView(terms.encode(definition), model).view);
  const uncounted = new Set(coded.filter((_, at) => !definitions[at].counted));
  const plan = planGoal(goals[0], offersOfViews(coded, goals[0], model, uncounted), model);
  return plan && describe(unitedState(plan, model)).rewritings[0].patterns[0].terms[0].reads.length;
}

test.each([
  ['a selection on a column', 1, 'SELECT ?x { ?x :p :c }', 'SELECT * { ?a :p ?b }'],
  ['a selection on a predicate', 1, 'SELECT ?x { ?x :p ?y }', 'SELECT ?a ?b { ?a ?b ?c }'],
  ['two columns equated', 1, 'SELECT ?x { ?x :p ?x }', 'SELECT * { ?a :p ?b }'],
  ['one view read twice', 2, 'SELECT ?x { ?x :p ?y . ?y :p ?z }', 'SELECT * { ?a :p ?b }'],
  ['a set without counts', 1, 'SELECT DISTINCT ?x { ?x :p ?y }', 'SELECT DISTINCT ?a { ?a :p ?b }'],
  [
    'views that overlap in an atom that both export',
    2,
    'SELECT ?x { ?x :p ?y . ?y :q ?z . ?z :r ?w }',
    'SELECT * { ?a :p ?b . ?b :q ?c }',
    'SELECT ?b ?c { ?b :q ?c . ?c :r ?d }',
  ],
])('a plan may use %s', async (_, reads, query, ...views) => {
  expect(await rewrite(query, ...views)).toBe(reads);
});

test.each([
  ['has another constant', 'SELECT ?x { ?x :p :c }', 'SELECT * { ?a :p :d }'],
  ['selects more than the query', 'SELECT ?x { ?x :p ?y }', 'SELECT * { ?a :p :d }'],
  ['hides what the query selects on', 'SELECT ?x { ?x :p :c }', 'SELECT ?a { ?a :p ?b }'],
  ['hides what the query returns', 'SELECT ?y { ?x :p ?y }', 'SELECT ?a { ?a :p ?b }'],
  ['hides what the query equates', 'SELECT ?x { ?x :p ?x }', 'SELECT ?a { ?a :p ?b }'],
  ['hides a join', 'SELECT ?x { ?x :p ?y . ?y :q ?z }', 'SELECT ?a { ?a :p ?b }', 'SELECT * { ?b :q ?c }'],
  ['has lost the duplicates', 'SELECT ?x { ?x :p ?y }', 'SELECT DISTINCT ?a { ?a :p ?b }'],
  [
    'would count an atom that another read counts too',
    'SELECT ?x { ?x :p ?y . ?x :q ?z . ?x :r ?w }',
    'SELECT ?a { ?a :p ?b . ?a :q ?c }',
    'SELECT ?a { ?a :q ?c . ?a :r ?d }',
  ],
])('no plan uses a view that %s', async (_, query, ...views) => {
  expect(await rewrite(query, ...views)).toBeUndefined();
});

test('a star of 30 atoms is planned, although its subsets are too many to list', async () => {
  const atoms = Array.from({ length: 30 }, (_, at) => `?x :p${at} ?y${at}`);
  const pairs = atoms.slice(1).map((atom, at) => `SELECT ?x { ${atoms[at]} . ${atom} }`);
  expect(await rewrite(`SELECT ?x { ${atoms.join(' . ')} }`, ...pairs)).toBe(15);
});

test.each([
  ['POST_REFORMULATION', 120],
  ['PRE_REFORMULATION', 30],
])('%s: any plan over the views of a random path of states gives the right answers', async (reasoning, numRuns) => {
  const paths = fc.array(fc.tuple(fc.constantFrom(...STRATA), fc.nat()), { minLength: 8, maxLength: 8 });
  const prices = fc.array(fc.nat(1e9), { minLength: 7, maxLength: 7 });
  let [rows, joins] = [0, 0];
  await fc.assert(
    fc.asyncProperty(schemas, graphs, workloads, paths, prices, async (schema, triples, queries, path, price) => {
      const texts = queries.map(({ sparql }) => sparql);
      const posed = await spaceFor(requestFor(texts, { reasoning }, schema)).catch(isTooLarge);
      fc.pre(posed !== true && posed.space.goals.length <= 40);
      const { goals, model } = posed.space;
      const viewsOf = (state) => state.entries().map(({ view }) => view);
      let state = posed.space.startState();
      const seen = new Set();
      for (const [kind, choice] of path) {
        const successors = [...posed.space.successors(state, [kind])];
        state = successors[choice % successors.length]?.state ?? state;
        for (const view of viewsOf(state)) seen.add(view);
      }
      const check = checker(schema, triples, queries, reasoning);
      // Random prices bring out matches that a cheapest plan would never take.
      const repriced = (offer, at) => ({ ...offer, cost: price[at % price.length] * 1e9 });
      for (const views of [viewsOf(state), [...seen]]) {
        const plans = goals.map((goal) => planGoal(goal, offersOfViews(views, goal, model).map(repriced), model));
        expect(plans).not.toContain(undefined);
        joins += plans.filter((plan) => plan.length > 1).length;
        rows += check(posed.describe(unitedState(plans.flat(), model)));
      }
    }),
    { seed: 3, numRuns },
  );
  expect(Math.min(rows, joins)).toBeGreaterThan(numRuns / 2);
});
