import { expect, test } from 'vitest';
import { SnapshotBuilder } from '../../src/engine/format/snapshot-builder.js';
import { InputError } from '../../src/rdf/input-error.js';
import { explain } from '../../src/search/explain/explanation.js';
import { recommend } from '../../src/search/recommend.js';
import { DEFAULT_SETTINGS } from '../../src/search/settings.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { naiveTables } from '../support/answering.js';
import { ex, oracleAdapter, requestFor, searchWithCounts, steppedClock } from '../support/searching.js';

/** Each pair of `a`, `b` and `c` shares 100 subjects, which no pair's count tells from all three sharing only 10. */
const triples = [...Array(280).keys()].flatMap((n) => {
  const properties = n < 10 ? 'abc' : ['ab', 'bc', 'ac'][n % 3];
  const own = [...properties, 'd', 'e'].map((property) => [ex(`s${n}`), ex(property), ex(`${property}${n}`)]);
  return [...own, [ex(`s${n}`), ex('in'), ex(`group${n % 20}`)]];
});
const adapter = oracleAdapter(triples);
const STAR = '?x :a ?a ; :b ?b ; :c ?c';
const QUERIES = [
  `SELECT * { ${STAR} ; :d ?d }`,
  `SELECT * { ${STAR} ; :e ?e }`,
  'SELECT * { ?x :d ?d }',
  'SELECT * { ?x :e ?e }',
  'SELECT ?x { ?x :a ?a ; :e ?e }',
];
/** Maintenance makes views of four atoms too dear. */
const weights = { ...DEFAULT_SETTINGS.weights, evaluation: 0.01, maintenance: 20, fanOut: 5 };
const request = (settings = {}) => requestFor(QUERIES, { costModel: 'CALIBRATED', strategy: 'COVER', ...settings });
const reportedBytes = ({ views }) => views.reduce((sum, view) => sum + view.estimatedBytes, 0);

function build({ views, rewritings }) {
  const builder = new SnapshotBuilder({ name: 'test', version: '1', views, queries: rewritings });
  for (const [index, { rows, counts }] of views.map(naiveTables(triples)).entries()) builder.add(index, rows, counts);
  return { bytes: builder.finish().length, rows: builder.sizes.map(({ rows }) => rows) };
}

test('the reported rows are the real ones, the bytes those of the snapshot, and the costs of one model', async () => {
  const { recommendation } = await searchWithCounts(request({ weights }), adapter);
  const { views, cost, lowerBound, warnings } = recommendation;
  const real = build(recommendation);
  expect(views.map((view) => view.estimatedRows)).toEqual(real.rows);
  expect(views.filter((view) => !view.rowsMeasured)).toEqual([]);
  expect(reportedBytes(recommendation) / real.bytes).toBeCloseTo(1, 1);
  expect(cost.storage).toBeCloseTo(reportedBytes(recommendation));
  expect(lowerBound).toBeLessThanOrEqual(cost.total);
  expect(warnings).toEqual([]);
});

test('a view keeps the estimate from before its count', async () => {
  const twoHeads = [`SELECT ?a ?b { ${STAR} }`, `SELECT ?b ?c { ${STAR} }`];
  const { recommendation } = await searchWithCounts(
    requestFor(twoHeads, request({ weights: { ...weights, maintenance: 1e4, fanOut: 1 } }).settings),
    adapter,
  );
  expect(recommendation.views).toMatchObject([{ estimatedRows: 10, rowsMeasured: true }]);
  expect(recommendation.views[0].estimatedRowsBeforeCount).toBeGreaterThan(40);
});

test('under a budget the snapshot fits, and a budget that nothing fits names the smallest counted size', async () => {
  const fast = { ...DEFAULT_SETTINGS.weights, evaluation: 1_000 };
  const withPairs = [...QUERIES, 'SELECT * { ?x :in ?group . ?y :in ?group }'];
  const within = async (storageBudgetBytes) => {
    const { settings } = request({ weights: fast, storageBudgetBytes });
    return build((await searchWithCounts(requestFor(withPairs, settings), adapter)).recommendation).bytes;
  };
  const { message } = await within(100).catch((error) => error);
  const smallest = Number(/estimated (\d+) bytes/.exec(message)[1]);
  const free = await within(undefined);
  expect(smallest).toBeLessThan(free);
  const budget = Math.round((smallest + free) / 2);
  expect(await within(budget)).toBeLessThanOrEqual(budget);
});

test('the rounds share the time limit, and none gives up the best state of the one before', async () => {
  const limits = [];
  const clock = steppedClock();
  const runSearch = async (round, statistics) => {
    limits.push(round.settings.timeLimitSeconds);
    const stopped = { ...clock, signal: { aborted: limits.length > 1 } };
    return { ...recommend(round, statistics, stopped), stopReason: 'TIME_LIMIT' };
  };
  const settings = { weights, strategy: 'DFS', timeLimitSeconds: 0.2 };
  const { progress, recommendation } = await searchWithCounts(request(settings), adapter, { runSearch });
  expect(limits).toHaveLength(4);
  expect(limits[0] + limits[3]).toBeLessThanOrEqual(0.2);
  expect(progress.seconds).toBeGreaterThanOrEqual(limits[0]);
  expect(recommendation.relativeCostReduction).toBeGreaterThan(0.1);
});

test.each([
  ['a cancellation during the count', true, 'CANCELLED'],
  ['a source that fails', false, 'BOUND_MET'],
])('%s leaves the best state, with a warning', async (_, cancels, stopReason) => {
  const signal = { aborted: false };
  const withSource = async () => {
    signal.aborted = cancels;
  };
  const outcome = await searchWithCounts(request({ weights }), adapter, { signal, withSource });
  expect(outcome.stopReason).toBe(stopReason);
  expect(outcome.recommendation.relativeCostReduction).toBeGreaterThan(0.1);
  expect(outcome.recommendation.warnings).toMatchObject([{ code: 'UNCOUNTED_VIEWS' }]);
});

test("a later round that runs out of memory leaves the earlier round's result", async () => {
  const runSearch = async (round, statistics) => {
    if (round.round.earlier) throw new InputError('LIMIT_EXCEEDED', 'Out of memory.');
    return recommend(round, statistics, steppedClock());
  };
  const { stopReason, recommendation } = await searchWithCounts(request({ weights }), adapter, { runSearch });
  expect(stopReason).toBe('MEMORY_LIMIT');
  expect(recommendation.relativeCostReduction).toBeGreaterThan(0.1);
});

test("the curve's smaller points keep the fixed part of the file, so that their sizes and 1% work as budgets", async () => {
  const asked = (settings) => ({
    ...request({ weights: { ...DEFAULT_SETTINGS.weights, storage: 0.001 }, ...settings }),
    workload: requestFor(['SELECT * { ?x :in ?group . ?y :in ?group }', QUERIES[2]]).workload,
    workloadBytes: 50_000,
  });
  const counted = await collectStatistics(asked(), adapter);
  const { recommendation, calibration } = await searchWithCounts(asked(), adapter, { statistics: counted });
  const inquiry = { request: asked(), statistics: { ...counted, calibration }, timeLimitSeconds: 1_000 };
  const { curve } = explain(inquiry, recommendation, steppedClock());
  const smaller = curve.filter(({ bytes }) => bytes < reportedBytes(recommendation));
  expect(smaller.length).toBeGreaterThan(0);
  for (const { bytes } of smaller) {
    const storageBudgetBytes = Math.ceil(1.01 * bytes);
    const within = await searchWithCounts(asked({ storageBudgetBytes }), adapter, { statistics: counted });
    expect(build(within.recommendation).bytes + 50_000).toBeLessThanOrEqual(storageBudgetBytes);
  }
});
