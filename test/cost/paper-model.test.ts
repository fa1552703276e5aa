import { expect, test } from 'vitest';
import { shapeKey } from '../../src/cost/statistics.js';
import { DEFAULT_WEIGHTS } from '../../src/cost/weights.js';
import { costOf } from '../../src/search/report/costs.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { JOIN_CUT } from '../../src/search/transitions/kinds.js';
import { ex, madeUpAdapter, requestFor, search, spaceFor } from '../support/searching.js';

// In the made-up statistics an atom with one constant has 100,000 rows, a column 100 terms, and a term 10 bytes.
const CHAIN = 'SELECT * { ?a :p ?b . ?b :q ?c }';

test('the statistics cover each atom and all of its relaxations, once', async () => {
  const { atoms } = await collectStatistics(requestFor(['SELECT * { ?x :p :c . ?y :p ?y }']), madeUpAdapter());
  const [p, c] = [ex('p'), ex('c')];
  expect(atoms.map(shapeKey).sort()).toEqual(
    [`?s ${p} ${c}`, `?s ?p ${c}`, `?s ${p} ?o`, `?s ${p} ?s`, '?s ?p ?s', '?s ?p ?o'].sort(),
  );
});

test('a query as its own view costs its bytes, one scan and its maintenance', async () => {
  const { space } = await spaceFor(requestFor([CHAIN]));
  const rows = Math.min((100_000 * 100_000) / 100, 100 ** 3);
  expect(costOf(space.initialState())).toEqual({
    storage: rows * 30,
    evaluation: rows,
    maintenance: 0.5 * 2 ** 2,
    total: rows * 31 + 2,
  });
});

test('each weight multiplies its own part', async () => {
  const weights = { storage: 2, evaluation: 3, maintenance: 5, io: 7, cpu: 11, fanOut: 13 };
  const request = requestFor([CHAIN], { weights });
  const { space } = await spaceFor({ ...request, workload: [{ ...request.workload[0], weight: 17 }] });
  const [{ state }] = space.successors(space.initialState(), [JOIN_CUT]);
  const [half, whole] = [100 ** 2, 100 ** 3];
  expect(costOf(state)).toMatchObject({
    storage: 2 * (2 * half * 20),
    evaluation: 17 * 3 * (7 * 2 * half + 11 * (2 * half + whole)),
    maintenance: 5 * 2 * 13,
  });
});

test('an estimate that overflows is clamped', async () => {
  const arms = Array.from({ length: 30 }, (_, at) => `?x :p${at} ?o${at}`).join(' . ');
  const weights = { ...DEFAULT_WEIGHTS, storage: 1e200, fanOut: 1e20 };
  const request = requestFor([`SELECT * { ${arms} }`], { weights, timeLimitSeconds: 0.01 });
  const { recommendation } = await search(request, madeUpAdapter(5e15, 5e9));
  expect(Object.values(recommendation.initialCost).every(Number.isFinite)).toBe(true);
  expect(recommendation.initialCost.storage).toBe(1e280);
  expect(recommendation.relativeCostReduction).toBeGreaterThanOrEqual(0);
});
