// Compares the CALIBRATED model's estimates and advice with what is really built. The arguments name data sets.
import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CorrelationEstimator } from '../../dist/cost/calibrated/estimator.js';
import { IndependenceEstimator } from '../../dist/cost/paper/estimator.js';
import { SnapshotBuilder } from '../../dist/engine/format/snapshot-builder.js';
import { LoadedViewSet } from '../../dist/engine/view-set.js';
import { membersOf } from '../../dist/query/coded/atom-graph.js';
import { TermCodes } from '../../dist/query/coded/coded.js';
import { parseQuery } from '../../dist/query/parse.js';
import { readTriples } from '../../dist/rdf/read.js';
import { readSchemaDocument, schemaFrom } from '../../dist/rdf/read-schema.js';
import { poseProblem } from '../../dist/search/problem/problem.js';
import { recommend } from '../../dist/search/recommend.js';
import { describeState } from '../../dist/search/report/describe-state.js';
import { searchAndCount } from '../../dist/search/rounds/counted-search.js';
import { DEFAULT_SETTINGS } from '../../dist/search/settings.js';
import { collectStatistics, viewQueries } from '../../dist/search/source-queries.js';
import { makeEntry } from '../../dist/search/space/entry.js';
import { State } from '../../dist/search/space/state.js';
import { StateSpace } from '../../dist/search/space/state-space.js';
import { makeView } from '../../dist/search/space/view.js';
import { hostedSource } from '../../dist/sources/hosted/source.js';
import { corpusFile } from '../support/corpus.js';
import { withDatasets } from './harness/datasets.js';
import { bytes, howMany, MACHINE, median, number, seconds, table, times } from './harness/report.js';

const DATASETS = {
  'LUBM(1)': ['lubm/lubm1.nt.gz', 'lubm/queries', 'lubm/univ-bench.owl'],
  'LUBM(10)': ['lubm/lubm10.nt.gz', 'lubm/queries', 'lubm/univ-bench.owl'],
  WatDiv: ['watdiv/watdiv-sf1.nt.gz', 'watdiv/queries'],
};
const TIMED_PASSES = 51;
const signal = new AbortController().signal;

async function load(datasets, name) {
  const [data, folder, ontology] = DATASETS[name].map(corpusFile);
  const batches = [];
  for await (const batch of readTriples(createReadStream(data), { blankPrefix: 'data_' })) batches.push(batch);
  const { schema } = schemaFrom(
    ontology ? await readSchemaDocument({ content: readFileSync(ontology, 'utf8') }, 0) : [],
  );
  const workload = readdirSync(folder).map((file) => ({
    name: basename(file, '.rq'),
    weight: 1,
    query: parseQuery(readFileSync(join(folder, file), 'utf8')),
  }));
  const source = hostedSource(datasets.pool, await datasets.host(batches.flat()));
  return { source, request: { workload, schema, settings: { ...DEFAULT_SETTINGS, costModel: 'CALIBRATED' } } };
}

async function search(source, request) {
  const start = performance.now();
  const statistics = await source.read((reader) => collectStatistics(request, reader), signal);
  const gathered = performance.now();
  const rounds = [];
  const { recommendation, progress } = await searchAndCount(request, statistics, {
    runSearch: async (round, known, onProgress) => {
      rounds.push(recommend(round, known, { now: () => performance.now(), signal, onProgress }));
      return rounds.at(-1);
    },
    withSource: (work) => source.read((reader) => work(reader, request.schema), signal),
    onProgress: () => {},
    signal,
  });
  const spent = {
    Rounds: rounds.length,
    Statistics: seconds((gathered - start) / 1000),
    Searching: seconds(progress.seconds),
    Counting: seconds((performance.now() - gathered) / 1000 - progress.seconds),
  };
  return { statistics, recommendation, first: rounds[0].recommendation, spent };
}

async function build(source, { schema, settings }, { views, rewritings }) {
  const builder = new SnapshotBuilder({ name: 'estimates', version: '1', views, queries: rewritings });
  await source.read(async (reader) => {
    for await (const batch of reader.rows(viewQueries(views, schema, settings.reasoning))) {
      builder.add(batch.view, batch.rows, batch.counts);
    }
  }, signal);
  const snapshot = builder.finish();
  return {
    views,
    bytes: snapshot.length,
    rows: builder.sizes.map(({ rows }) => rows),
    viewSet: LoadedViewSet.open(snapshot),
  };
}

/** The two obvious designs. Each keeps equal views once. */
function alternatives(request, statistics) {
  const problem = poseProblem(request, statistics);
  const space = new StateSpace(problem.goals, problem.model, request.settings, () => {});
  let singles = State.EMPTY;
  for (const goal of problem.goals) {
    for (const atom of membersOf(goal.graph.all)) {
      const { view, atoms } = makeView(goal.graph.subquery(1 << atom), problem.model, [atom]);
      const use = { goal, atoms, subgoal: goal.subgoal(1 << atom), joins: undefined };
      singles = space.add(singles, makeEntry(view, [use], problem.model));
    }
  }
  return {
    'Every query materialized': describeState(space.startState(), problem),
    'Single-atom views': describeState(singles, problem),
  };
}

/** For each design the fewest milliseconds to answer every query once. The designs take turns. */
function workloadTimes(designs) {
  const passes = Array.from({ length: TIMED_PASSES }, () =>
    designs.map(({ viewSet }) => {
      const start = performance.now();
      for (const name of viewSet.queryNames) viewSet.answer(name);
      return performance.now() - start;
    }),
  );
  return designs.map((_, at) => Math.min(...passes.map((pass) => pass[at])));
}

function errorRows(name, round, statistics, { views, rows }) {
  const terms = new TermCodes();
  const { calibration } = statistics;
  const estimators = {
    'CALIBRATED, before the count': new CorrelationEstimator(statistics, calibration, terms),
    "The same without the queries' own sizes": new CorrelationEstimator(
      statistics,
      { ...calibration, counted: [] },
      terms,
    ),
    PAPER: new IndependenceEstimator(statistics, terms),
  };
  return Object.entries(estimators).map(([title, estimator]) => {
    const errors = views.map((view, at) => {
      const [estimated, real] = [estimator.rows(terms.encode(view)), rows[at]].map((count) => Math.max(1, count));
      return { joins: view.atoms.length > 1, factor: Math.max(estimated / real, real / estimated) };
    });
    const isClose = ({ factor }) => factor <= 2;
    const factors = errors.map(({ factor }) => factor);
    return {
      Data: name,
      Round: round,
      Estimates: title,
      'Views within 2×': howMany(errors, isClose),
      'Of those that join': howMany(
        errors.filter(({ joins }) => joins),
        isClose,
      ),
      'Median error': times(median(factors)),
      'Worst error': times(Math.max(...factors)),
    };
  });
}

const tables = { Rows: [], Bytes: [], Alternatives: [] };
await withDatasets(async (datasets) => {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : ['LUBM(10)', 'WatDiv']) {
    if (!(name in DATASETS)) throw new Error(`${name} is not one of ${Object.keys(DATASETS).join(', ')}.`);
    const { source, request } = await load(datasets, name);
    const { statistics, recommendation, first, spent } = await search(source, request);
    const designs = [];
    for (const [title, design] of Object.entries({
      Recommended: recommendation,
      ...alternatives(request, statistics),
    })) {
      designs.push({ title, ...(await build(source, request, design)) });
    }
    const [chosen] = designs;
    const reported = recommendation.views.reduce((sum, view) => sum + view.estimatedBytes, 0);
    tables.Rows.push(...errorRows(name, 'first', statistics, await build(source, request, first)));
    tables.Rows.push(...errorRows(name, 'last', statistics, chosen));
    tables.Bytes.push({
      Data: name,
      Reported: bytes(reported),
      Real: bytes(chosen.bytes),
      Ratio: (reported / chosen.bytes).toFixed(3),
      'Views counted': howMany(recommendation.views, ({ rowsMeasured }) => rowsMeasured),
      ...spent,
    });
    const milliseconds = workloadTimes(designs);
    tables.Alternatives.push(
      ...designs.map((design, at) => ({
        Data: name,
        Design: design.title,
        Views: design.views.length,
        Bytes: bytes(design.bytes),
        'Bytes against recommended': times(design.bytes / chosen.bytes),
        Workload: `${number(milliseconds[at])} ms`,
        'Time against recommended': times(milliseconds[at] / milliseconds[0]),
      })),
    );
  }
});
for (const [title, rows] of Object.entries(tables)) console.log(`## ${title}\n\n${table(rows)}\n`);
console.log(MACHINE);
