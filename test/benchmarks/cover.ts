// COVER under the PAPER model with its default weights, on WatDiv: its gap, its baselines, and its growth.
import { EMPTY_SCHEMA } from '../../dist/rdf/schema.js';
import { withDatasets, workloadTypes } from './harness/datasets.js';
import { readOptions } from './harness/options.js';
import { groupedBars, nominal, quantity } from './harness/plots.js';
import { bytes, howMany, number, percent, Report, seconds, table, times } from './harness/report.js';
import { initialCostOf, searcher } from './harness/searches.js';

const BASELINES = ['DFS', 'GSTR'];
const NEAR = 0.05;
/** Two strategies may add up the costs of one state in different orders. */
const ROUNDING = 1e-9;

const options = readOptions('cover', ['gap', 'growth', 'baselines'], 103);
const report = new Report(options.out);
const search = searcher(options.jobs);
const [coverSeconds, longSeconds] = [10, 120].map(options.seconds);
const gapOf = ({ bestCost, lowerBound }) => (bestCost - lowerBound) / lowerBound;
const described = `${options.queries(200)} queries of 10 atoms, seed ${options.seed}`;

async function prepare(datasets, variants) {
  const workloads = [];
  for (const { shape, commonality, queries } of variants) {
    const key = `${shape}-${commonality}-${queries}-seed-${options.seed}`;
    const generate = () => datasets.generate('WatDiv', { shape, commonality, queries, atoms: 10, seed: options.seed });
    workloads.push({ ...(await report.cached(key, generate)), key, schema: EMPTY_SCHEMA });
  }
  return workloads;
}

function reportGap(runs) {
  const rows = runs.map((run) => ({
    Workload: run.type,
    'Initial cost': number(run.initialCost),
    Cost: number(run.bestCost),
    Bound: number(run.lowerBound),
    Gap: percent(gapOf(run)),
    'Stop reason': run.stopReason,
    Time: seconds(run.seconds),
    'Peak memory': bytes(run.peakBytes),
  }));
  const within = (gap) => howMany(runs, (run) => gapOf(run) <= gap);
  return report.section('gap', {
    title: `COVER and its bound after ${coverSeconds} s`,
    paragraphs: [
      `${described}. The gap is a share of the bound.`,
      table(rows),
      `Within 1%: ${within(0.01)} (target: 8). Within 5%: ${within(NEAR)} (target: all).`,
    ],
    raw: runs,
  });
}

/** The initial cost is in the key, so that a changed cost model does not meet old results. */
function baseline(workload, strategy) {
  const key = `${workload.key}-${strategy}-${longSeconds}s-from-${initialCostOf(workload).total.toPrecision(9)}`;
  return report.cached(key, () => search(workload, { strategy, timeLimitSeconds: longSeconds }));
}

async function reportBaselines(workloads, runs) {
  const compared = await Promise.all(
    workloads.map(async (workload, at) => {
      const results = await Promise.all(BASELINES.map((strategy) => baseline(workload, strategy)));
      const costs = results.map(({ bestCost }) => bestCost);
      const { type, bestCost, lowerBound } = runs[at];
      return { type, lowerBound, costs: [bestCost, ...costs], ratio: bestCost / Math.min(...costs) };
    }),
  );
  const names = [`COVER, ${coverSeconds} s`, ...BASELINES.map((strategy) => `${strategy}, ${longSeconds} s`)];
  const rows = compared.map(({ type, costs, ratio }) => ({
    Workload: type,
    ...Object.fromEntries(names.map((name, at) => [name, number(costs[at])])),
    'COVER ÷ the better': ratio.toFixed(4),
  }));
  const bars = compared.flatMap(({ type, costs }) =>
    costs.map((cost, at) => ({ group: type, series: names[at], value: cost / costs[0] })),
  );
  const wins = howMany(compared, ({ ratio }) => ratio <= 1 + ROUNDING);
  await report.section('baselines', {
    title: 'COVER against DFS and GSTR',
    paragraphs: [`Costs on ${described}.`, table(rows), `COVER is not above the better one on ${wins} (target: all).`],
    raw: compared,
    plot: groupedBars(bars, { x: 'Shape, commonality', y: "Cost ÷ COVER's cost", width: 760 }),
  });
}

async function reportGrowth(workloads) {
  const runs = await Promise.all(
    workloads.map(async (workload) => {
      const run = await search(workload, { strategy: 'COVER', timeLimitSeconds: longSeconds }, { cancelAtGap: NEAR });
      const secondsToNear = run.trace.find((progress) => gapOf(progress) <= NEAR)?.seconds;
      return { type: workload.type, queries: workload.queries.length, secondsToNear, ...run };
    }),
  );
  const rows = runs.map((run) => ({
    Workload: run.type,
    Queries: number(run.queries),
    'Time to 5%': run.secondsToNear === undefined ? `not reached: ${run.stopReason}` : seconds(run.secondsToNear),
    Growth: times(run.secondsToNear / runs.find(({ type }) => type === run.type).secondsToNear),
    'Gap at the stop': percent(gapOf(run)),
    'Peak memory': bytes(run.peakBytes),
  }));
  await report.section('growth', {
    title: 'Time for COVER to come within 5% of its bound',
    paragraphs: [
      `Queries of 10 atoms, seed ${options.seed}, for at most ${longSeconds} s. Progress is seen every 0.2 to 0.3 s.`,
      table(rows),
      'Target: at most 20× from 200 queries to 2,000, in under 1 GB.',
    ],
    raw: runs,
    plot: {
      data: { values: runs.map(({ type, queries, secondsToNear }) => ({ type, queries, secondsToNear })) },
      width: 420,
      height: 240,
      mark: { type: 'line', point: true },
      encoding: {
        x: quantity('queries', 'Queries'),
        y: quantity('secondsToNear', 'Time (s)'),
        color: nominal('type'),
      },
    },
  });
}

const sized = (types, sizes) =>
  types.flatMap((type) => sizes.map((size) => ({ ...type, queries: options.queries(size) })));
const [tenTypes, growing] = await withDatasets(async (datasets) => [
  await prepare(datasets, options.wants('gap') || options.wants('baselines') ? sized(workloadTypes(), [200]) : []),
  await prepare(datasets, options.wants('growth') ? sized(workloadTypes(['mixed']), [200, 500, 1000, 2000]) : []),
]);
const runs = await Promise.all(
  tenTypes.map(async (workload) => ({
    type: workload.type,
    ...(await search(workload, { strategy: 'COVER', timeLimitSeconds: coverSeconds })),
  })),
);
if (options.wants('gap')) await reportGap(runs);
if (options.wants('growth')) await reportGrowth(growing);
if (options.wants('baselines')) await reportBaselines(tenTypes, runs);
