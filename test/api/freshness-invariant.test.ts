import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openViewSet } from '../../src/client/index.js';
import { REASONING_MODES } from '../../src/search/settings.js';
import { startTestApi, type TestApi } from '../support/api.js';
import { graphs, schemas, selectQueries } from '../support/arbitraries.js';
import { applyEdit, edits } from '../support/edits.js';
import { oracle, saturate, sortRows, toNTriples } from '../support/oracle.js';
import { caughtUp, follower, PATIENT, refreshed, stateOf } from './following.js';

let api: TestApi;
let runs = 0;
beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api.close());

/** The service would give each upload's blank node a label of its own. */
const named = (triples) => triples.map((triple) => triple.map((term) => term.replace('_:data', '<urn:data>')));
const turtle = (triples) => toNTriples(named(triples));
const schemaText = (schema) =>
  Object.entries(schema)
    .map(([name, pairs]) => toNTriples(pairs.map(([s, o]) => [s, `<http://www.w3.org/2000/01/rdf-schema#${name}>`, o])))
    .join('');

async function write(how, sourceId, dataUrl, before, drawn) {
  const { insert, remove, triples } = applyEdit(before, how === 'POST' ? { ...drawn, others: [], picks: [] } : drawn);
  if (how === 'changeTriples') {
    const input = { sourceId, insert: turtle(insert), delete: turtle(remove) };
    expect(await api.create(how, input, 'source', 'tripleCount')).toEqual({ tripleCount: `${triples.length}` });
  } else {
    const reply = await api.upload(dataUrl, turtle(how === 'PUT' ? triples : insert), { method: how });
    expect(reply).toEqual({ status: 200, triples: triples.length });
  }
  return triples;
}

const writes = fc.tuple(fc.constantFrom('changeTriples', 'changeTriples', 'changeTriples', 'POST', 'PUT'), edits);
const bursts = fc.array(fc.array(writes, { minLength: 1, maxLength: 3 }), { minLength: 4, maxLength: 4 });
const workloads = fc.array(selectQueries(2), { minLength: 5, maxLength: 5 });

test.each(REASONING_MODES)('%s: the server, a follower and a fresh build agree with the oracle', async (reasoning) => {
  let versions = 0;
  const property = fc.asyncProperty(schemas, graphs, workloads, bursts, async (schema, start, workload, rounds) => {
    const name = `run ${++runs}`;
    const queries = Object.fromEntries(workload.map(({ sparql }, at) => [`q${at}`, sparql]));
    const { ids, dataUrl } = await api.register({ data: turtle(start), schema: schemaText(schema), queries });
    const { recommendation } = await api.search({ ...ids, reasoning, timeLimitSeconds: 0.2 });
    await api.materialize(recommendation.id, name);
    const { refreshedAt } = await stateOf(api, name);
    const live = await follower(api, name);
    const answersOf = (viewSet) => Object.keys(queries).map((query) => sortRows(viewSet.answer(query).rows));
    const answerFields = Object.keys(queries).map((query) => `${query}: answer(query: "${query}") { rows }`);

    let triples = start;
    for (const burst of rounds) {
      for (const [how, drawn] of burst) triples = await write(how, ids.sourceId, dataUrl, triples, drawn);
      const { select } = oracle(saturate(named(triples), schema));
      const expected = workload.map(({ sparql, variables }) => sortRows(select(sparql, variables)));
      const { version } = await caughtUp(api, name);
      const server = await stateOf(api, name, answerFields.join(' '));
      expect(Object.keys(queries).map((query) => sortRows(server[query].rows))).toEqual(expected);
      await expect.poll(() => live.version, PATIENT).toBe(version);
      expect(answersOf(live)).toEqual(expected);
    }

    const last = await stateOf(api, name);
    expect(last.refreshedAt, 'no build has helped').toBe(refreshedAt);
    expect(live.status().lastError).toBeNull();
    const file = new Uint8Array(await (await fetch(last.snapshotUrl)).arrayBuffer());
    expect(answersOf(await openViewSet(file))).toEqual(answersOf(live));
    // A build makes a version if a single row or count of a view differs.
    expect(await refreshed(api, name)).toMatchObject({ status: 'READY', stamp: last.stamp });
    versions += Number(last.version) - 1;
    await live.close();
  });
  await fc.assert(property, { seed: 20 + REASONING_MODES.indexOf(reasoning), numRuns: 2, endOnFailure: true });
  expect(versions).toBeGreaterThan(4);
  expect(api.log).toEqual([]);
});
