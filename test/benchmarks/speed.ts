// How fast the search makes states, how promptly it stops, and how much memory it takes. PAPER model, on WatDiv.
import { DEFAULT_SETTINGS, STRATEGIES } from '../../dist/search/settings.js';
import { withDatasets } from './harness/datasets.js';
import { readOptions } from './harness/options.js';
import { bytes, howMany, number, Report, seconds, table, times } from './harness/report.js';
import { searcher } from './harness/searches.js';

/** DFS and GSTR hold one path and eight bytes a state, and would take many minutes to fill the allowance. */
const HOLDERS_OF_STATES = ['EXSTR', 'EXNAIVE', 'PRUNING', 'GREEDY', 'HEURISTIC'];

const options = readOptions('speed', ['rate', 'lateness', 'memory']);
const report = new Report(options.out);
const search = searcher(options.jobs);

const [few, many, star] = await withDatasets(async (datasets) => {
  const generate = async (shape, queries, atoms) => ({
    ...(await datasets.generate('WatDiv', { shape, queries, atoms, commonality: 'low', seed: options.seed })),
    name: queries === 1 ? `a ${shape} of ${atoms} atoms` : `${queries} ${shape} queries of ${atoms} atoms`,
  });
  return [
    await generate('mixed', 5, 10),
    await generate('mixed', options.queries(200), 10),
    await generate('star', 1, 20),
  ];
});

async function rate() {
  const [short, long] = [15, 120].map(options.seconds);
  const [large, small] = await Promise.all([
    search(many, { strategy: 'DFS', timeLimitSeconds: long }),
    search(few, { strategy: 'DFS', timeLimitSeconds: short }),
  ]);
  const perSecond = (progress) => progress.states.created / progress.seconds;
  const row = ({ name }, progress) => ({
    Workload: name,
    Time: seconds(progress.seconds),
    'States created': number(progress.states.created),
    'States a second': number(perSecond(progress)),
    'Against the first row': times(perSecond(progress) / perSecond(small)),
    'Peak memory': bytes(progress.peakBytes),
  });
  const early = large.trace.find((progress) => progress.seconds >= short) ?? large;
  await report.section('rate', {
    title: "DFS's states a second",
    paragraphs: [
      table([row(few, small), row(many, early), row(many, large)]),
      `The long run ended with ${large.stopReason}. Targets: at least 0.333×, and under 1 GB for two minutes.`,
    ],
    raw: { small, large },
  });
}

function onBoth(strategies, measure) {
  const cases = strategies.flatMap((strategy) => [star, many].map((workload) => [strategy, workload]));
  return Promise.all(
    cases.map(async ([strategy, workload]) => ({
      strategy,
      name: workload.name,
      ...(await measure(strategy, workload)),
    })),
  );
}

async function lateness() {
  const due = options.seconds(1.2);
  const runs = await onBoth(STRATEGIES, async (strategy, workload) => {
    const [limited, cancelled] = await Promise.all([
      search(workload, { strategy, timeLimitSeconds: due }),
      search(workload, { strategy, timeLimitSeconds: due + 60 }, { cancelAtSeconds: due }),
    ]);
    return { limited, cancelled };
  });
  const late = ({ lateSeconds, stopReason }) =>
    lateSeconds >= 0 ? seconds(lateSeconds) : `ended first: ${stopReason}`;
  const rows = runs.map(({ strategy, name, limited, cancelled }) => ({
    Strategy: strategy,
    Workload: name,
    'After the time limit': late(limited),
    'After a cancellation': late(cancelled),
  }));
  const delays = runs.flatMap((run) => [run.limited.lateSeconds, run.cancelled.lateSeconds]).filter(Number.isFinite);
  await report.section('lateness', {
    title: 'How late a search stops',
    paragraphs: [
      `From the limit or the cancellation, ${due} s into the search, until its thread has handed the result over.`,
      table(rows),
      `Within a second: ${howMany(delays, (delay) => delay <= 1)}. The latest: ${seconds(Math.max(...delays))}.`,
    ],
    raw: runs,
  });
}

async function memory() {
  const timeLimitSeconds = options.seconds(25);
  const allowance = DEFAULT_SETTINGS.memoryLimitBytes;
  const runs = await onBoth(HOLDERS_OF_STATES, (strategy, workload) =>
    search(workload, { strategy, timeLimitSeconds }),
  );
  const rows = runs.map((run) => ({
    Strategy: run.strategy,
    Workload: run.name,
    'Stop reason': run.refusal ?? run.stopReason,
    Time: seconds(run.trace.at(-1)?.seconds),
    'Distinct states': number(run.trace.at(-1)?.states.distinct),
    'Peak memory': bytes(run.peakBytes),
    'Against the allowance': times(run.peakBytes / allowance),
  }));
  await report.section('memory', {
    title: 'Peak memory at the default allowance',
    paragraphs: [
      `The allowance is ${bytes(allowance)}, the time limit ${timeLimitSeconds} s. The peak is the whole process's resident memory.`,
      table(rows),
    ],
    raw: runs,
  });
}

// The long run of DFS takes one job, and all else passes through the others.
const sections = Object.entries({ rate, lateness, memory }).filter(([name]) => options.wants(name));
await Promise.all(sections.map(([, run]) => run()));
