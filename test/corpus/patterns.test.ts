import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { REASONING_MODES, STRATEGIES } from '../../src/search/settings.js';
import { startTestApi, type TestApi } from '../support/api.js';

const { prologue, cases } = JSON.parse(readFileSync(join(process.env.VIEWSMITH_CORPUS, 'cases/patterns.json'), 'utf8'));

const SETTINGS = REASONING_MODES.flatMap((reasoning) => STRATEGIES.map((strategy) => ({ reasoning, strategy })));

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

  test.each(SETTINGS)('$strategy with $reasoning', async (settings) => {
    const search = await api.search({ ...ids, ...settings, timeLimitSeconds: 0.1 });
    expect(api.log.splice(0).map(({ msg, err }) => err?.stack ?? msg)).toEqual([]);
    if (settings.reasoning === 'PRE_REFORMULATION' && name === TOO_WIDE_TO_FLATTEN) {
      expect(search).toMatchObject({ status: 'FAILED', error: expect.stringContaining('Use post-reformulation') });
      return;
    }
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
  });
});
