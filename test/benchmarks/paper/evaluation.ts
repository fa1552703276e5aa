import { saturate, toNTriples } from '../../support/oracle.js';
import { DATASET_NAMES } from '../harness/datasets.js';
import { groupedBars } from '../harness/plots.js';
import { bytes, geometricMean, number, percent, reduction, seconds, table, times } from '../harness/report.js';
import { requestFor } from '../harness/searches.js';
import { materializedQueries, recommendedViews, tripleTable } from './postgres-layouts.js';
import { timeInOxigraph, timeInPostgres, withinLimit } from './query-timing.js';
import { inBothModes } from './reformulation.js';

const QUERY_LIMIT_SECONDS = 3;
const BUILD_LIMIT_SECONDS = 15;
const BASELINE = 'Saturated triple table';

async function measure({ datasets, options, search }, client, modes) {
  const { dataset, queries } = modes[0];
  const { storeId, triples, schema } = await datasets.get(dataset);
  const settings = { strategy: 'DFS', timeLimitSeconds: options.seconds(4) };
  const found = await Promise.all(modes.map((workload) => search(workload, settings, { keepViews: true })));
  const saturated = saturate(triples, schema);
  const saturatedId = await datasets.host(saturated);
  const patterns = requestFor(modes[0]).workload.map(({ query }) => query.patterns[0]);

  const layouts = {};
  for (const [at, workload] of modes.entries()) {
    const build = () => recommendedViews(client, storeId, workload, found[at]);
    const built = await withinLimit(client, BUILD_LIMIT_SECONDS, build, { sql: [] });
    layouts[`${workload.mode} views`] = {
      ...built,
      atomsPerView: found[at].atomsPerView,
      reduction: found[at].reduction,
    };
  }
  layouts[BASELINE] = await tripleTable(client, saturatedId, patterns, false);
  layouts['Restricted triple table'] = await tripleTable(client, saturatedId, patterns, true);
  layouts['Materialized queries'] = await materializedQueries(client, layouts[BASELINE].sql);

  const methods = [];
  for (const [name, { sql, ...built }] of Object.entries(layouts)) {
    methods.push({ name, ...built, timings: await timeInPostgres(client, sql, QUERY_LIMIT_SECONDS) });
  }
  const sparql = queries.map((query) => query.sparql);
  methods.push({ name: 'Oxigraph', timings: await timeInOxigraph(toNTriples(saturated), sparql, QUERY_LIMIT_SECONDS) });

  const baseline = methods.find(({ name }) => name === BASELINE).timings;
  const speedUp = ({ timings }, field) => geometricMean(baseline.map((base, at) => base[field] / timings[at]?.[field]));
  for (const method of methods) {
    Object.assign(method, { speedUp: speedUp(method, 'milliseconds'), executionSpeedUp: speedUp(method, 'execution') });
  }
  const rowCounts = queries.map((_, at) => [...new Set(methods.flatMap(({ timings }) => timings[at]?.rows ?? []))]);
  return { dataset, queries, rowCounts, methods };
}

function tablesOf({ dataset, queries, rowCounts, methods }) {
  const title = (at) => `${queries[at].name} (rows: ${rowCounts[at].map(number).join(' ≠ ')})`;
  const timeRows = methods.map(({ name, timings, speedUp, executionSpeedUp }) => ({
    [`${dataset}, ms`]: name,
    ...Object.fromEntries(queries.map((_, at) => [title(at), number(timings[at]?.milliseconds)])),
    'Speed-up': times(speedUp),
    'Without planning': times(executionSpeedUp),
  }));
  const whole = methods.find(({ name }) => name === BASELINE).bytes;
  const buildRows = methods.slice(0, -1).map((method) => ({
    [dataset]: method.name,
    Tables: number(method.tables),
    'Atoms a view': number(method.atomsPerView),
    'Cost reduction': reduction(method.reduction),
    'Rows, dictionary included': number(method.storedRows),
    'Built in': seconds(method.buildSeconds),
    'Size with indexes': bytes(method.bytes),
    'Share of the triple table': percent(method.bytes / whole),
  }));
  return [table(timeRows), table(buildRows)];
}

/** Section 6.6. Nothing else runs while queries are timed. */
export async function figure8(context) {
  const results = [];
  for (const dataset of DATASET_NAMES) {
    const modes = await inBothModes(context, dataset, 5);
    const hasSchema = Object.values(modes[0].schema).flat().length > 0;
    const client = await context.datasets.pool.connect();
    try {
      await client.query("SET jit = off; SET max_parallel_workers_per_gather = 0; SET work_mem = '64MB'");
      results.push(await measure(context, client, hasSchema ? modes : modes.slice(0, 1)));
    } finally {
      client.release(true);
    }
  }

  const agree = results.every(({ rowCounts }) => rowCounts.every((counts) => counts.length === 1));
  const bars = results.flatMap(({ dataset, methods }) =>
    methods.flatMap(({ name, timings }) =>
      timings.map(({ milliseconds }, at) => ({ row: dataset, group: at + 1, series: name, value: milliseconds })),
    ),
  );
  await context.report.section('figure8', {
    title: 'Figure 8: execution times of the queries',
    paragraphs: [
      "The five queries of Q1 and the views that DFS finds for them. Times are warm medians of PostgreSQL's planning and " +
        'execution. A speed-up is a geometric mean, against the saturated triple table. Oxigraph is its WebAssembly ' +
        `build, in memory. A dash is a query that took over ${QUERY_LIMIT_SECONDS} s, or views of which one took ` +
        `over ${BUILD_LIMIT_SECONDS} s to build. WatDiv has no schema, so both reformulations are the same there.`,
      ...results.flatMap(tablesOf),
      'Where the cost reduction is 0, the views are the queries themselves, with a count in place of repeated rows.',
      agree ? 'All that finished gave the same number of rows.' : '**The numbers of rows differ.**',
    ],
    raw: results,
    plot: groupedBars(bars, { x: 'Query', y: 'Time (ms, logarithmic)', width: 820, isLogarithmic: true }),
  });
  if (!agree) process.exitCode = 1;
}
