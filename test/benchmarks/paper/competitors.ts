import { DATASET_NAMES, workloadTypes } from '../harness/datasets.js';
import { groupedBars } from '../harness/plots.js';
import { bytes, number, reduction, seconds, table } from '../harness/report.js';
import { paperWorkloads, searchEach, underStrategies } from './workloads.js';

export const COMPETITORS = ['PRUNING', 'GREEDY', 'HEURISTIC'];

/** About twice what the states of five chains of 5 atoms take, and small enough to fill within the time limit. */
const ALLOWANCE = 128 * 2 ** 20;
const LARGE_ALLOWANCE = 8 * ALLOWANCE;
const ENDINGS = { COMPLETED: 'done', TIME_LIMIT: 'time', MEMORY_LIMIT: 'memory' };

/** Section 6.2. */
export async function figure4(context) {
  const { options, report, search } = context;
  const variants = [5, 10].flatMap((atoms) =>
    workloadTypes(['star', 'chain']).map((type) => ({ ...type, atoms, queries: 5 })),
  );
  const workloads = await paperWorkloads(context, DATASET_NAMES, variants);
  const [ours, theirs, longest] = [2, 6, 45].map(options.seconds);
  const easiest = workloads.find(({ atoms, type }) => atoms === 10 && type === 'chain, low');
  const [roomy, results] = await Promise.all([
    search(easiest, { strategy: 'GREEDY', timeLimitSeconds: longest, memoryLimitBytes: LARGE_ALLOWANCE }),
    searchEach(context, workloads, {
      ...underStrategies(COMPETITORS, { timeLimitSeconds: theirs, memoryLimitBytes: ALLOWANCE }),
      ...underStrategies(['DFS', 'GSTR'], { timeLimitSeconds: ours, memoryLimitBytes: ALLOWANCE }),
    }),
  ]);

  const last = roomy.trace.at(-1);
  const cell = (run) => `${reduction(run.reduction)}, ${ENDINGS[run.stopReason] ?? run.stopReason}`;
  const rows = results.map(({ dataset, atoms, type, cm, runs }) => ({
    Data: dataset,
    Atoms: atoms,
    Workload: type,
    cm: number(cm),
    ...Object.fromEntries(Object.entries(runs).map(([strategy, run]) => [strategy, cell(run)])),
  }));
  const bars = results.flatMap(({ dataset, atoms, type, runs }) =>
    Object.entries(runs).map(([series, run]) => ({
      row: dataset,
      column: `5 queries of ${atoms} atoms`,
      group: type,
      series,
      value: run.reduction,
      note: run.stopReason === 'MEMORY_LIMIT' ? 'M' : ENDINGS[run.stopReason]?.[0].toUpperCase(),
    })),
  );
  await report.section('figure4', {
    title: 'Figure 4: strategies on small workloads',
    paragraphs: [
      `Relative cost reduction, and what ended the search. Each strategy has ${bytes(ALLOWANCE)}. The competitors have ` +
        `${theirs} s, so that memory can run out before time does, and DFS and GSTR ${ours} s. A competitor that is ` +
        "stopped still reports the sum of each query's best state so far, where the paper's gave nothing.",
      table(rows),
      `With ${bytes(LARGE_ALLOWANCE)} and ${longest} s, GREEDY on the chains of 10 atoms (${easiest.dataset}, low) ended ` +
        `with ${roomy.stopReason} after ${seconds(last.seconds)} and ${number(last.states.distinct)} distinct states. ` +
        'All three competitors begin by listing the same one-query states.',
    ],
    raw: { results, roomy },
    plot: groupedBars(bars, {
      x: 'Ended by M: memory, T: time, D: done',
      y: 'Relative cost reduction',
      width: 360,
      domain: [0, 1],
    }),
  });
}
