import { isVariable } from '../../../dist/query/conjunctive.js';
import { decompose, goalsOf } from '../../../dist/search/problem/decompose.js';
import { nominal, quantity } from '../harness/plots.js';
import { number, table, times } from '../harness/report.js';
import { requestFor } from '../harness/searches.js';
import { withPaperSettings } from './workloads.js';

const MODES = { 'Post-reformulation': 'POST_REFORMULATION', 'Pre-reformulation': 'PRE_REFORMULATION' };

/** The first `count` of ten queries of 7 atoms, as Table 3's Q1 is half of its Q2. Both modes have the same cm. */
export async function inBothModes({ datasets, options: { seed } }, dataset, count) {
  const ten = await datasets.generate(dataset, { shape: 'mixed', commonality: 'high', queries: 10, atoms: 7, seed });
  const workload = withPaperSettings({ ...ten, queries: ten.queries.slice(0, count) });
  const modes = [];
  for (const [mode, reasoning] of Object.entries(MODES)) {
    modes.push(await datasets.withStatistics({ ...workload, mode, settings: { ...workload.settings, reasoning } }));
  }
  return modes;
}

function sizeOf(workload) {
  const request = requestFor(workload);
  const decomposed = decompose(request.workload, request.schema, request.settings.reasoning);
  const atoms = goalsOf(decomposed).flatMap((goal) => goal.atoms);
  return {
    queries: decomposed.flat().flatMap(({ terms }) => terms).length,
    atoms: atoms.length,
    constants: atoms.flat().filter((slot) => !isVariable(slot)).length,
  };
}

/** Section 6.5, with Table 3. */
export async function figure7(context) {
  const { options, report, search } = context;
  const workloads = { Q1: await inBothModes(context, 'LUBM(1)', 5), Q2: await inBothModes(context, 'LUBM(1)', 10) };
  const sizes = Object.entries(workloads).map(([name, modes]) => {
    const [written, reformulated] = modes.map(sizeOf);
    const columns = (size, suffix) => Object.entries(size).map(([kind, count]) => [kind + suffix, number(count)]);
    return Object.fromEntries([
      ['Workload', name],
      ...columns(written, ''),
      ...columns(reformulated, ', reformulated'),
    ]);
  });
  await report.section('table3', {
    title: 'Table 3: workloads of the reformulation experiments',
    paragraphs: ['On LUBM(1), with minimal unions. WatDiv has no schema, so nothing is reformulated.', table(sizes)],
    raw: sizes,
  });

  const timeLimitSeconds = options.seconds(8);
  const results = await Promise.all(
    Object.entries(workloads).map(async ([name, modes]) => {
      const run = async (workload) => ({
        mode: workload.mode,
        ...(await search(workload, { strategy: 'DFS', timeLimitSeconds })),
      });
      const runs = await Promise.all(modes.map(run));
      return { name, cm: modes[0].cm, runs, ratio: runs[1].bestCost / runs[0].bestCost };
    }),
  );
  const rows = results.flatMap(({ name, cm, runs }) =>
    runs.map((run) => ({
      Workload: name,
      cm: number(cm),
      Reasoning: run.mode,
      'Initial cost': number(run.initialCost),
      'Best cost': number(run.bestCost),
      'Against post-reformulation': times(run.bestCost / runs[0].bestCost),
      Views: run.viewCount,
      'Atoms a view': number(run.atomsPerView),
    })),
  );
  const points = results.flatMap(({ name, runs }) =>
    runs.flatMap(({ mode, initialCost, trace }) =>
      [{ seconds: 0, bestCost: initialCost }, ...trace].map(({ seconds, bestCost }) => ({
        name,
        mode,
        seconds,
        bestCost,
      })),
    ),
  );
  const encoding = {
    x: quantity('seconds', 'Time (s)', { scale: { nice: false } }),
    y: quantity('bestCost', 'Best cost (logarithmic)', { scale: { type: 'log' } }),
    color: nominal('mode'),
  };
  await report.section('figure7', {
    title: 'Figure 7: the search under pre- and post-reformulation',
    paragraphs: [`DFS on LUBM(1) for ${timeLimitSeconds} s.`, table(rows)],
    raw: results,
    plot: {
      data: { values: points },
      facet: { column: nominal('name') },
      spec: { width: 340, height: 220, mark: { type: 'line', interpolate: 'step-after' }, encoding },
    },
  });
}
