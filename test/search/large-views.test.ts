import { expect, test } from 'vitest';
import { recommend } from '../../src/search/recommend.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { madeUpAdapter, requestFor, search, steppedClock } from '../support/searching.js';

const QUERIES = ['SELECT * { :a :p ?o }', 'SELECT * { ?s ?p ?o }', 'SELECT * { ?s :q ?o }', 'SELECT * { ?s :r :c }'];
const COVER = { strategy: 'COVER', timeLimitSeconds: 2 };

test('the query that needs a copy of every triple is named with its price, and those that only read the copy are not', async () => {
  const { views, warnings } = (await search(requestFor(QUERIES, COVER))).recommendation;
  const bytes = Math.max(...views.map(({ estimatedBytes }) => estimatedBytes)).toLocaleString('en');
  expect(warnings).toEqual([
    {
      code: 'COPY_OF_TRIPLES',
      message: expect.stringMatching(`^For "q2", .* 1,000,000 rows, and an estimated ${bytes} bytes`),
    },
  ]);
  expect((await search(requestFor(QUERIES.toSpliced(1, 1), COVER))).recommendation.warnings).toEqual([]);
  expect((await search(requestFor(QUERIES, COVER), madeUpAdapter(1_000))).recommendation.warnings).toEqual([]);
});

test('a budget that nothing fits names the queries to leave out, the largest saving first', async () => {
  const without = QUERIES.toSpliced(1, 1);
  await expect(search(requestFor(without, { ...COVER, storageBudgetBytes: 100_000 }))).rejects.toThrow(
    /It would help most to leave out "q2" \(200,000 bytes\), or "q[13]" \(1,000 bytes\)/,
  );
  const fitting = await search(requestFor(without.toSpliced(1, 1), { ...COVER, storageBudgetBytes: 100_000 }));
  expect(fitting.recommendation.views).toHaveLength(2);
});

test("an earlier round's views do not stay where they cost more than one view for each query", async () => {
  const queries = ['SELECT * { ?x :p ?y . ?y :q ?z }'];
  const round = async (maintenance, earlier) => {
    const request = requestFor(queries, {
      weights: { storage: 1, evaluation: 1, maintenance, io: 1, cpu: 1, fanOut: 10 },
    });
    const statistics = await collectStatistics(request, madeUpAdapter(10_000, 1_000));
    return recommend({ ...request, round: { earlier } }, statistics, steppedClock());
  };
  const split = await round(1e6);
  expect(split.recommendation.views[0].atoms).toHaveLength(1);
  // Close in on the weight at which the split views are only just dearer.
  let [low, high] = [0, 1e6];
  for (let step = 0; step < 30; step++) {
    const middle = (low + high) / 2;
    const { recommendation } = await round(middle, split.state);
    expect(recommendation.cost.total).toBeLessThanOrEqual(recommendation.initialCost.total);
    if (recommendation.views[0].atoms.length === 1) high = middle;
    else low = middle;
  }
  expect(low).toBeGreaterThan(0);
});
