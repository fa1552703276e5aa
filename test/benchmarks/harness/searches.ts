import { fork } from 'node:child_process';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { parseQuery } from '../../../dist/query/parse.js';
import { recommend } from '../../../dist/search/recommend.js';
import { DEFAULT_SETTINGS } from '../../../dist/search/settings.js';

const parsed = new WeakMap();

export function requestFor({ queries, schema, settings }, overrides = {}) {
  if (!parsed.has(queries)) {
    parsed.set(
      queries,
      queries.map(({ name, sparql }) => ({ name, weight: 1, query: parseQuery(sparql) })),
    );
  }
  return {
    workload: parsed.get(queries),
    schema,
    settings: { ...DEFAULT_SETTINGS, costModel: 'PAPER', ...settings, ...overrides },
  };
}

/** The cost of materializing each query, in its three parts. */
export function initialCostOf(workload) {
  const cancelled = { now: () => 0, signal: { aborted: true }, onProgress: () => {} };
  const request = requestFor(workload, { strategy: 'DFS' });
  return recommend(request, workload.statistics, cancelled).recommendation.initialCost;
}

function inOwnProcess(task) {
  return new Promise((resolve, reject) => {
    const child = fork(join(import.meta.dirname, 'search-process.js'), { execArgv: [], serialization: 'advanced' });
    child.once('error', reject);
    child.once('message', (result) => child.once('close', () => resolve(result)));
    child.once('close', (code, signal) => {
      if (code !== 0) reject(new Error(`${task.request.settings.strategy}'s process ended with ${signal ?? code}.`));
    });
    child.send(task);
  });
}

/** Gives a function that runs searches in the order asked for, `jobs` at a time. */
export function searcher(jobs) {
  const limit = pLimit(jobs);
  return (workload, settings, control = {}) =>
    limit(() => inOwnProcess({ request: requestFor(workload, settings), statistics: workload.statistics, ...control }));
}
