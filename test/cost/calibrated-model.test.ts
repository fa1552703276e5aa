import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CorrelationEstimator } from '../../src/cost/calibrated/estimator.js';
import { ALLOWANCE } from '../../src/cost/calibrated/gather.js';
import { IndependenceEstimator } from '../../src/cost/paper/estimator.js';
import { atomCount, pickAtoms, TermCodes } from '../../src/query/coded/coded.js';
import { parseQuery } from '../../src/query/parse.js';
import { poseProblem } from '../../src/search/problem/problem.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { STRATA } from '../../src/search/transitions/kinds.js';
import { graphs, schemas, selectQueries } from '../support/arbitraries.js';
import { ex, madeUpAdapter, oracleAdapter, query, requestFor, spaceFor } from '../support/searching.js';

const CALIBRATED = { costModel: 'CALIBRATED' };
const range = (length) => [...Array(length).keys()];
const facts = (count, property, objectOf, subjectOf = (n) => `s${n}`) =>
  range(count).map((n) => [ex(subjectOf(n)), ex(property), ex(objectOf(n))]);

/** Both models' rows for a query, from the statistics of a workload that does not hold it. */
async function estimates(triples, workload, sparql) {
  const statistics = await collectStatistics(requestFor(workload, CALIBRATED), oracleAdapter(triples));
  const terms = new TermCodes();
  const coded = terms.encode({ ...query(sparql).patterns[0], nonLiteral: [] });
  const estimator = new CorrelationEstimator(statistics, statistics.calibration, terms);
  expect(estimator.countOf(coded)).toBeUndefined();
  return { calibrated: estimator.rows(coded), paper: new IndependenceEstimator(statistics, terms).rows(coded) };
}

test('properties that come together are not taken to be independent', async () => {
  const triples = [
    ...facts(100, 'name', (n) => `name${n}`),
    ...facts(20, 'mail', (n) => `mail${n}`),
    ...facts(
      60,
      'phone',
      (n) => `phone${n}`,
      (n) => `s${n % 20}`,
    ),
    ...facts(5, 'office', (n) => `office${n}`),
  ];
  const star = '?x :name ?n ; :mail ?m ; :phone ?p';
  const workload = [`SELECT * { ${star} ; :office ?o }`];
  const whole = await estimates(triples, workload, `SELECT * { ${star} }`);
  expect(whole.calibrated).toBeCloseTo(60);
  expect(whole.paper).toBeLessThan(30);
  expect((await estimates(triples, workload, `SELECT ?x ?n { ${star} }`)).calibrated).toBeCloseTo(20);
});

test('a hub multiplies, and atoms that never meet give nothing', async () => {
  const triples = [
    ...facts(60, 'in', (n) => (n < 30 ? 'hub' : `place${n}`)),
    ...facts(60, 'name', (n) => `name${n}`),
    ...facts(
      5,
      'mail',
      (n) => `mail${n}`,
      (n) => `other${n}`,
    ),
  ];
  const workload = ['SELECT * { ?x :in ?place ; :name ?n ; :mail ?m . ?y :in ?place }'];
  const together = await estimates(triples, workload, 'SELECT * { ?x :in ?place ; :name ?n . ?y :in ?place }');
  expect(together.calibrated).toBeCloseTo(30 * 30 + 30);
  expect((await estimates(triples, workload, 'SELECT * { ?x :name ?n ; :mail ?m }')).calibrated).toBe(0);
});

test("a query's count tells how often its cycle closes in other views", async () => {
  const triples = [
    ...facts(40, 'advisor', (n) => `teacher${n}`),
    ...facts(
      40,
      'teaches',
      (n) => `course${n}`,
      (n) => `teacher${n}`,
    ),
    ...facts(40, 'takes', (n) => `course${n}`),
    ...facts(20, 'name', (n) => `name${n}`),
  ];
  const cycle = '?x :advisor ?y . ?y :teaches ?z . ?x :takes ?z';
  const { calibrated } = await estimates(triples, [`SELECT * { ${cycle} . ?x :name ?n }`], `SELECT * { ${cycle} }`);
  expect(calibrated).toBeCloseTo(40);
});

test('a view does not shrink when its property is cut', async () => {
  const triples = [
    ...facts(60, 'in', () => 'hub'),
    ...facts(60, 'name', (n) => `name${n}`),
    [ex('hub'), ex('kind'), ex('place')],
  ];
  const body = (property) => `SELECT * { ?x :name ?n ; ${property} ?y . ?y :kind :place }`;
  expect((await estimates(triples, [body(':in')], body('?p'))).calibrated).toBeGreaterThanOrEqual(60);
});

test('every view that transitions reach has a finite size, the same in any order of its atoms', async () => {
  const paths = fc.array(fc.tuple(fc.constantFrom(...STRATA), fc.nat()), { minLength: 6, maxLength: 6 });
  const workloads = fc.array(selectQueries(5), { minLength: 1, maxLength: 2 });
  let filledJoins = 0;
  await fc.assert(
    fc.asyncProperty(schemas, graphs, workloads, paths, async (schema, triples, queries, path) => {
      const request = requestFor(
        queries.map(({ sparql }) => sparql),
        CALIBRATED,
        schema,
      );
      const { space } = await spaceFor(request, oracleAdapter(triples));
      let state = space.startState();
      for (const [kind, choice] of path) {
        const successors = [...space.successors(state, [kind])];
        state = successors[choice % successors.length]?.state ?? state;
        for (const { view } of state.entries()) {
          const reversed = space.model.view(pickAtoms(view, range(atomCount(view)).reverse()));
          expect((reversed.rows + 1) / (view.rows + 1)).toBeCloseTo(1, 11);
          expect(reversed.bytes / view.bytes).toBeCloseTo(1, 11);
          if (view.rows > 1 && atomCount(view) > 1) filledJoins++;
        }
      }
    }),
    { seed: 1, numRuns: 80 },
  );
  expect(filledJoins).toBeGreaterThan(30);
});

test('a large workload keeps to the allowance, which goes to its heaviest query first', async () => {
  const star = (n) =>
    `SELECT * { ${range(5)
      .map((arm) => `?x :p${n}_${arm} ?y${arm}`)
      .join(' . ')} }`;
  const request = requestFor(range(120).map(star), CALIBRATED);
  request.workload[119].weight = 2;
  const countMatches = async (queries) => queries.map(() => ({ rows: 10, matches: 10, exact: true }));
  const { calibration } = await collectStatistics(request, { ...madeUpAdapter(1_000), countMatches });
  const { roles, pairs, counted } = calibration;
  expect({ roles: roles.length, pairs: pairs.length, goals: counted.length }).toEqual(ALLOWANCE);
  expect(counted.flatMap((each) => each.query.atoms.flat())).toContain(ex('p119_0'));
});

test('a query that is expected to be huge is not counted', async () => {
  const request = requestFor(['SELECT * { ?x :in ?hub . ?y :in ?hub . ?z :in ?hub }'], CALIBRATED);
  const countMatches = async (queries) => queries.map(() => ({ rows: 100, matches: 1e9, exact: true }));
  const { calibration } = await collectStatistics(request, { ...madeUpAdapter(), countMatches });
  expect(calibration.pairs).toHaveLength(1);
  expect(calibration.counted).toEqual([]);
});

test('a pattern that is looked up weighs the share of its values that arrive', async () => {
  const triples = [...facts(50, 'name', (n) => `name${n}`), ...facts(5, 'mail', (n) => `mail${n}`)];
  const weights = async (sparql, parameters = []) => {
    const parsed = parseQuery(`PREFIX : <http://example.org/> ${sparql}`, undefined, parameters);
    const request = { ...requestFor([], CALIBRATED), workload: [{ name: 'q', weight: 10, query: parsed }] };
    const { goals } = poseProblem(request, await collectStatistics(request, oracleAdapter(triples)));
    return goals.map((goal) => goal.query.weight);
  };
  expect(await weights('SELECT * { ?x :name ?n }')).toEqual([10]);
  expect(await weights('SELECT ?n { ?x :name ?n }', ['x'])).toEqual([10 / 50]);
  expect(await weights('SELECT * { ?x :mail ?m OPTIONAL { ?x :name ?n } }')).toEqual([10, 1]);
});
