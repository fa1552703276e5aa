import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS, REASONING_MODES, STRATEGIES } from '../../src/search/settings.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { corpusFile } from '../support/corpus.js';

const { prologue, cases } = JSON.parse(readFileSync(corpusFile('../cases/patterns.json'), 'utf8'));

/** Each case meets every reasoning mode, and the strategies take turns, so that all pairs meet on several cases. */
const settingsFor = (at) =>
  REASONING_MODES.flatMap((reasoning, mode) => {
    const others = STRATEGIES.filter((strategy) => strategy !== DEFAULT_SETTINGS.strategy);
    return [DEFAULT_SETTINGS.strategy, others[(at + mode) % others.length]].map((strategy) => ({
      reasoning,
      strategy,
    }));
  });

/** Pre-reformulation searches over the flat union, so it must refuse this case by its limit. */
const TOO_WIDE_TO_FLATTEN = 'a million flat terms';

let api: TestApi;

beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api.close());

const asBag = (rows) => rows.map((bindings) => JSON.stringify(bindings.sort())).sort();

test('the corpus has all its cases', () => {
  expect(cases).toHaveLength(22);
});

describe.each(cases)('$name', ({ name, schema, data, queries }) => {
  let ids: Record<string, string>;

  beforeAll(async () => {
    ({ ids } = await api.register({
      data: prologue + data,
      schema: prologue + schema,
      queries: Object.fromEntries(queries.map(({ sparql }, at) => [`q${at}`, prologue + sparql])),
    }));
  });

  test.each(settingsFor(cases.findIndex((other) => other.name === name)))(
    '$strategy with $reasoning',
    async (settings) => {
      const input = { ...ids, ...settings, timeLimitSeconds: 0.1 };
      if (settings.reasoning === 'PRE_REFORMULATION' && name === TOO_WIDE_TO_FLATTEN) {
        const { userErrors } = await api.mutate('startSearch', input, '');
        expect(userErrors).toMatchObject([{ message: expect.stringContaining('Use post-reformulation') }]);
        return;
      }
      const search = await api.search(input);
      expect(api.log.splice(0).map(({ msg, err }) => err?.stack ?? msg)).toEqual([]);
      expect(search).toMatchObject({ status: 'SUCCEEDED', error: null });
      expect(await api.materialize(search.recommendation.id, name)).toMatchObject({
        status: 'READY',
        error: null,
        recommendation: search.recommendation,
      });
      for (const [at, query] of queries.entries()) {
        const { variables, rows } = await api.answer(name, `q${at}`);
        const bindings = rows.map((row) => row.flatMap((term, column) => (term ? [[variables[column], term]] : [])));
        expect(asBag(bindings), query.sparql).toEqual(asBag(query.rows.map(Object.entries)));
      }
    },
  );
});
