import { fork } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { parseQuery } from '../../../dist/query/parse.js';
import { recommend } from '../../../dist/search/recommend.js';
import { DEFAULT_SETTINGS } from '../../../dist/search/settings.js';

const ROOT = join(import.meta.dirname, '../../..');
const SEARCH_PROCESS = 'test/benchmarks/harness/search-process.js';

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

/** A long run measures one build, even if dist/ is rebuilt meanwhile. */
function copyOfBuild() {
  const folder = mkdtempSync(join(tmpdir(), 'viewsmith-benchmark-'));
  process.once('exit', () => rmSync(folder, { recursive: true }));
  for (const path of ['dist', 'package.json', SEARCH_PROCESS]) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

function inOwnProcess(build, task) {
  return new Promise((resolve, reject) => {
    const child = fork(join(build, SEARCH_PROCESS), { execArgv: [], serialization: 'advanced' });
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
  const build = copyOfBuild();
  return (workload, settings, control = {}) =>
    limit(() =>
      inOwnProcess(build, { request: requestFor(workload, settings), statistics: workload.statistics, ...control }),
    );
}
