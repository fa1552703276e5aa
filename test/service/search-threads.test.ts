import { expect, onTestFinished, test } from 'vitest';
import { collectStatistics } from '../../src/search/source-queries.js';
import { SearchThreads } from '../../src/service/threads/search-threads.js';
import { madeUpAdapter, requestFor } from '../support/searching.js';

/** Two families of chains with no predicate in common, each large enough for a thread. */
const CHAINS = Array.from({ length: 8 }, (_, query) => {
  const atoms = Array.from({ length: 10 }, (_, at) => `?x${at} :${'pq'[query % 2]}${query + at} ?x${at + 1} .`);
  return `SELECT ?x0 ?x10 { ${atoms.join(' ')} }`;
});

async function searchOn(cores, prepare = () => {}) {
  const request = requestFor(CHAINS, { strategy: 'COVER' });
  const statistics = await collectStatistics(request, madeUpAdapter());
  const threads = new SearchThreads(request.settings.memoryLimitBytes, cores);
  onTestFinished(() => threads.close());
  prepare(threads);
  const reports = [];
  const outcome = await threads.run(request, statistics, (now) => reports.push(now), new AbortController().signal);
  return { ...outcome, reports };
}

test('two threads reach the cost that one does, and report on the whole workload throughout', async () => {
  const [whole, split] = [await searchOn(1), await searchOn(2)];
  expect(split.stopReason).toBe('BOUND_MET');
  expect(split.recommendation.cost.total / whole.recommendation.cost.total).toBeCloseTo(1, 3);
  expect(split.recommendation.rewritings.map(({ name }) => name)).toEqual(CHAINS.map((_, at) => `q${at + 1}`));
  expect(split.reports.at(-1)).toEqual(split.progress);
  for (const { initialCost } of split.reports) expect(initialCost / whole.progress.initialCost).toBeCloseTo(1, 9);
});

test('a cancellation reaches threads that start after it', async () => {
  const { stopReason, recommendation } = await searchOn(2, (threads) => threads.cancel());
  expect([stopReason, recommendation.rewritings.length]).toEqual(['CANCELLED', CHAINS.length]);
});
