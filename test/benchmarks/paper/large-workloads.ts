import { DATASET_NAMES, workloadTypes } from '../harness/datasets.js';
import { groupedBars } from '../harness/plots.js';
import { mean, number, reduction, table } from '../harness/report.js';
import { paperWorkloads, searchEach, underStrategies } from './workloads.js';

const STRATEGIES = ['DFS', 'GSTR'];

/** Section 6.4. */
export async function figure6(context) {
  const [queries, timeLimitSeconds] = [context.options.queries(200), context.options.seconds(5)];
  const variants = workloadTypes().map((type) => ({ ...type, queries, atoms: 10 }));
  const workloads = await paperWorkloads(context, DATASET_NAMES, variants);
  const results = await searchEach(context, workloads, underStrategies(STRATEGIES, { timeLimitSeconds }));

  const rows = results.map(({ dataset, type, cm, runs: { DFS, GSTR } }) => ({
    Data: dataset,
    Workload: type,
    cm: number(cm),
    'Initial cost': number(DFS.initialCost),
    DFS: reduction(DFS.reduction),
    GSTR: reduction(GSTR.reduction),
    'Atoms a view, DFS': number(DFS.atomsPerView),
    'Atoms a view, GSTR': number(GSTR.atomsPerView),
  }));
  const bars = results.flatMap(({ dataset, type, runs }) =>
    STRATEGIES.map((series) => ({ row: dataset, group: type, series, value: runs[series].reduction })),
  );
  const atoms = (strategy) => number(mean(results.map(({ runs }) => runs[strategy].atomsPerView)));
  await context.report.section('figure6', {
    title: 'Figure 6: relative cost reduction on large workloads',
    paragraphs: [
      `One workload of ${queries} queries of 10 atoms for each type, and ${timeLimitSeconds} s for each search.`,
      table(rows),
      `Mean atoms a view: ${atoms('DFS')} for DFS and ${atoms('GSTR')} for GSTR. The paper has 3.2 and 6.5.`,
    ],
    raw: results,
    plot: groupedBars(bars, { x: 'Shape, commonality', y: 'Relative cost reduction', width: 760, domain: [0, 1] }),
  });
}
