import { expect, onTestFinished, test } from 'vitest';
import { parseQuery } from '../../src/query/parse.js';
import { EMPTY_SCHEMA } from '../../src/rdf/schema.js';
import { DEFAULT_SETTINGS } from '../../src/search/settings.js';
import { collectStatistics } from '../../src/search/source-queries.js';
import { SearchThread } from '../../src/service/threads/search-thread.js';
import { ENDLESS, PREFIXES } from './running-service.js';

/** Searches as if every count of the source were `rows`. Gives the outcome as the database would return it. */
async function searchInThread(texts, rows, changes) {
  const workload = texts.map((text, at) => ({ name: `q${at}`, weight: 1, query: parseQuery(PREFIXES + text) }));
  const request = { workload, schema: EMPTY_SCHEMA, settings: { ...DEFAULT_SETTINGS, ...changes } };
  const count = async (queries) => queries.map(() => ({ rows, exact: true, averageBytes: 20 }));
  const countMatches = async (queries) => queries.map(() => null);
  const statistics = await collectStatistics(request, { count, measureColumns: count, countMatches });
  const thread = new SearchThread(request.settings.memoryLimitBytes);
  onTestFinished(() => thread.close());
  return JSON.parse(JSON.stringify(await thread.run(request, statistics, () => {}, new AbortController().signal)));
}

test('a count of 5,000,000,000 comes through, and a cost that overflows is clamped', async () => {
  const weights = { ...DEFAULT_SETTINGS.weights, storage: Number.MAX_VALUE };
  const { recommendation, progress } = await searchInThread(['SELECT * WHERE { ?s :p ?o }'], 5e9, { weights });
  expect(recommendation.views[0].estimatedRows).toBeCloseTo(5e9, -1);
  const numbers = [...Object.values(recommendation.cost), recommendation.relativeCostReduction, progress.bestCost];
  expect(numbers.filter((number) => !Number.isFinite(number))).toEqual([]);
});

test('a search that reaches its memory limit ends with its best state', async () => {
  const settings = { ...ENDLESS.settings, memoryLimitBytes: 2 ** 20 };
  const { stopReason, recommendation } = await searchInThread(Object.values(ENDLESS.queries), 1_000, settings);
  expect(stopReason).toBe('MEMORY_LIMIT');
  expect(recommendation.rewritings).toHaveLength(3);
});
