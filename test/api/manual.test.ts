import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { startTestApi } from '../support/api.js';

test('the operations in the manual do the main job', async () => {
  const manual = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8');
  const [register, start, progress, materialize, changes, answer, history] = manual.match(/(?<=```graphql\n)[^`]+/g);
  const api = await startTestApi();
  onTestFinished(api.close);

  const { registerSource, registerSchema, registerWorkload } = await api.query(register);
  await api.upload(registerSource.source.dataUrl, manual.match(/echo '(.*)'/)[1]);
  const { startSearch } = await api.query(start, {
    sourceId: registerSource.source.id,
    schemaId: registerSchema.schema.id,
    workloadId: registerWorkload.workload.id,
  });
  const { recommendation } = (await api.follow(progress, { searchId: startSearch.search.id })).at(-1);
  await api.query(materialize, { recommendationId: recommendation.id });
  await api.follow(changes, {}, ({ status }) => status !== 'BUILDING');
  expect((await api.query(answer)).viewSet.answer).toEqual({ variables: ['who'], rows: [['<urn:ada>']] });
  expect(await api.query(history)).toMatchObject({
    workload: { searches: { totalCount: 1, nodes: [{ recommendation: { workload: { isCurrent: true } } }] } },
    checkSparql: { form: null, errors: [{ line: 1, column: 20 }] },
  });
});
