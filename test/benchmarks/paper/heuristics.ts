import { DATASET_NAMES, workloadTypes } from '../harness/datasets.js';
import { groupedBars } from '../harness/plots.js';
import { number, table } from '../harness/report.js';
import { paperWorkloads, searchEach } from './workloads.js';

const COUNTS = ['created', 'duplicates', 'discarded', 'explored'];

/** Section 6.3. */
export async function figure5(context) {
  const dfs = (aggressiveViewFusion, stopConditions) => ({
    strategy: 'DFS',
    aggressiveViewFusion,
    stopConditions,
    timeLimitSeconds: context.options.seconds(10),
  });
  const stars = (queries, atoms) => workloadTypes(['star']).map((type) => ({ ...type, queries, atoms }));
  const plain = { NONE: dfs(false, []) };
  const single = await paperWorkloads(context, ['WatDiv'], stars(1, 4).slice(0, 1));
  const pairs = await paperWorkloads(context, DATASET_NAMES, stars(2, 3));
  const [[larger], results] = await Promise.all([
    searchEach(context, single, plain),
    searchEach(context, pairs, {
      ...plain,
      AVF: dfs(true, []),
      STV: dfs(false, ['ALL_VARIABLES']),
      'AVF-STV': dfs(true, ['ALL_VARIABLES']),
    }),
  ]);

  const runs = results.flatMap(({ dataset, type, runs }) =>
    Object.entries(runs).map(([heuristics, run]) => ({ dataset, type, heuristics, ...run })),
  );
  const rows = runs.map((run) => ({
    Data: run.dataset,
    Workload: run.type,
    Heuristics: run.heuristics,
    ...Object.fromEntries(COUNTS.map((count) => [`States ${count}`, number(run.states[count])])),
    'Best cost': number(run.bestCost),
    'Stop reason': run.stopReason,
  }));
  const bars = runs.flatMap(({ dataset, type, heuristics, states }) =>
    COUNTS.map((series) => ({ row: dataset, column: type, group: heuristics, series, value: states[series] })),
  );
  const { states, stopReason } = larger.runs.NONE;
  await context.report.section('figure5', {
    title: 'Figure 5: impact of the heuristics on DFS',
    paragraphs: [
      'Two stars of 3 atoms. AVF is aggressive view fusion, and STV the stop condition ALL_VARIABLES. The paper has ' +
        `stars of 4 atoms. One of those alone gave ${number(states.distinct)} distinct states here (${stopReason}), ` +
        'and two have about the square of that.',
      table(rows),
    ],
    raw: { results, larger },
    plot: {
      ...groupedBars(bars, { x: 'Heuristics', y: 'States', width: 320 }),
      resolve: { scale: { y: 'independent' } },
    },
  });
}
