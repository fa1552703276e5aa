import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { median } from '../harness/report.js';

const RUNS = 7;
const ENOUGH_MILLISECONDS = 500;
const QUERY_CANCELED = '57014';

/** The median of a few runs, or fewer of a slow query. The first only warms up, unless it is the only one. */
async function timed(run) {
  const runs = [];
  const start = performance.now();
  do runs.push(await run());
  while (runs.length <= RUNS && performance.now() - start < ENOUGH_MILLISECONDS);
  const counted = runs.length > 1 ? runs.slice(1) : runs;
  return Object.fromEntries(Object.keys(runs[0]).map((field) => [field, median(counted.map((one) => one[field]))]));
}

/** The result of `work`, or `fallback` if a statement of it runs past the limit. */
export async function withinLimit(client, limitSeconds, work, fallback) {
  await client.query(`SET statement_timeout = ${Math.ceil(limitSeconds * 1000)}`);
  try {
    return await work();
  } catch (error) {
    if (error.code !== QUERY_CANCELED) throw error;
    await client.query('ROLLBACK');
    return fallback;
  } finally {
    await client.query('RESET statement_timeout');
  }
}

/** Times are the server's own, so sending the rows is not in them. */
export async function timeInPostgres(client, queries, limitSeconds) {
  const timings = [];
  for (const sql of queries) {
    const run = async () => {
      const [plan] = (await client.query(`EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) ${sql}`)).rows[0]['QUERY PLAN'];
      const execution = plan['Execution Time'];
      return { milliseconds: plan['Planning Time'] + execution, execution, rows: plan.Plan['Actual Rows'] };
    };
    timings.push(await withinLimit(client, limitSeconds, () => timed(run), {}));
  }
  return timings;
}

export async function timeInOxigraph(nTriples, queries, limitSeconds) {
  const timings = [];
  let worker: Worker | undefined;
  for (const sparql of queries) {
    if (!worker) {
      worker = new Worker(join(import.meta.dirname, 'oxigraph-thread.js'), { workerData: nTriples, execArgv: [] });
      await once(worker, 'message');
    }
    const run = async () => {
      worker.postMessage(sparql);
      return (await once(worker, 'message', { signal: AbortSignal.timeout(Math.ceil(limitSeconds * 1000)) }))[0];
    };
    try {
      timings.push(await timed(run));
    } catch (error) {
      if (error.name !== 'AbortError') throw error;
      timings.push({});
      await worker.terminate();
      worker = undefined;
    }
  }
  await worker?.terminate();
  return timings;
}
