import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { createTestDatabase, queryOnce } from '../support/database.js';
import { createTripleTable } from '../support/triple-table.js';
import { readCatalogue } from './catalogue.js';
import { CHANGES, iri, undo } from './gallery.js';
import {
  answersOf,
  changeData,
  comparable,
  download,
  eventually,
  follow,
  servedAnswers,
  versions,
  viewSetFields,
  WORKLOADS,
} from './versions.js';

const { released, present, folder } = await versions();
const table = await createTestDatabase();

/** On the embedded PostgreSQL, so that its folder is covered too. client.test.ts upgrades an external database. */
const serve = (version, port, ...args) =>
  version.serve(
    { VIEWSMITH_ALLOWED_SOURCES: new URL(table.url).host },
    port,
    '--data-dir',
    join(folder, 'db'),
    ...args,
  );

/** A view set with three versions. Nobody fetches the second, so the database holds it as changes alone. */
async function storeViewSet(api, workload) {
  const viewSet = await released.publish(api, workload);
  const { views, reaches } = await follow(released, api, workload);
  const first = await viewSetFields(api, workload, 'version stamp snapshotUrl');
  const history = [{ ...first, answers: answersOf(views, viewSet.calls) }];
  for (const change of CHANGES) {
    const version = await changeData(api, viewSet, change);
    await reaches(version);
    history.push({ ...version, answers: answersOf(views, viewSet.calls) });
  }
  await views.close();
  const latest = history.at(-1);
  const urls = [first.snapshotUrl, latest.snapshotUrl, `${latest.changesUrl}?since=${first.stamp}`];
  const files = await Promise.all(urls.map(async (url) => [url, await download(api, url)]));
  return { ...viewSet, history, files };
}

/** The table's password is stored encrypted. */
async function storeTableViewSet(api) {
  await createTripleTable(table.url, [['ada', 'taught', 'bo'].map(iri)]);
  const source = await api.create(
    'registerSource',
    { name: 'table', postgres: { url: table.url, table: 'triples' } },
    'source',
  );
  const queries = [{ name: 'pupils', sparql: `SELECT ?pupil { ?teacher ${iri('taught')} ?pupil }` }];
  const workload = await api.create('registerWorkload', { name: 'table', queries }, 'workload');
  const { recommendation } = await api.search({ sourceId: source.id, workloadId: workload.id });
  await api.materialize(recommendation.id, 'table');
  await api.create('scheduleRefresh', { name: 'table', everySeconds: 86_400 }, 'viewSet');
}

const stored = {};

beforeAll(async () => {
  const first = await serve(released, '0');
  const writer = await first.admin.team('gallery');
  const [reader, revoked] = [
    await writer.member(writer.teamId, 'READER'),
    await writer.member(writer.teamId, 'READER'),
  ];
  await writer.create('revokeToken', { tokenId: revoked.tokenId }, 'details');
  for (const workload of WORKLOADS) stored[workload] = await storeViewSet(writer, workload);
  await storeTableViewSet(writer);
  const explain = { recommendationId: stored.log.recommendationId, timeLimitSeconds: 1 };
  await writer.create('explainRecommendation', explain, 'recommendation');
  const other = await first.admin.team('waiting');
  const waiting = await released.publish(other, 'log');
  stored.dataUrl = (await writer.source('<urn:a> <urn:b> <urn:c> .')).dataUrl;
  const catalogue = await readCatalogue(writer);
  await first.stop();

  // Without a worker, these jobs are still in the queue at the upgrade.
  const second = await serve(released, first.port, '--no-worker');
  await other.create('changeTriples', { sourceId: waiting.ids.sourceId, ...CHANGES[0] }, 'source');
  const search = await other.create('startSearch', { ...waiting.ids, timeLimitSeconds: 1 }, 'search');
  await second.stop();

  await serve(present, first.port);
  Object.assign(stored, { writer, reader, revoked, catalogue, queued: { api: other, viewSet: waiting, search } });
});

test('every record reads as it did', async () => {
  for (const [list, records] of Object.entries(stored.catalogue)) expect(records, list).not.toEqual([]);
  expect(await readCatalogue(stored.writer)).toEqual(stored.catalogue);
});

test('tokens keep their team and role, and a revoked one stays refused', async () => {
  const { writer, reader, revoked } = stored;
  const viewerOf = async (api) => (await api.query('{ viewer { role team { id } } }')).viewer;
  expect(await viewerOf(writer)).toEqual({ role: 'WRITER', team: { id: writer.teamId } });
  expect(await viewerOf(reader)).toEqual({ role: 'READER', team: { id: writer.teamId } });
  expect((await revoked.post('{ viewer { role } }')).status).toBe(401);
});

test('an old data URL adds to the stored triples', async () => {
  const reply = await stored.writer.upload(stored.dataUrl, '<urn:a> <urn:b> <urn:d> .', { method: 'POST' });
  expect(reply).toMatchObject({ status: 200, triples: 2 });
});

test('a search and a change that were queued are carried out', async () => {
  const { api, viewSet, search } = stored.queued;
  expect((await api.followSearch(search.id)).at(-1)).toMatchObject({ status: 'SUCCEEDED' });
  await eventually(async () =>
    expect(await viewSetFields(api, 'log', 'pendingChanges')).toEqual({ pendingChanges: '0' }),
  );
  expect(await servedAnswers(present, api, viewSet)).toEqual(stored.log.history[1].answers);
});

test("a table is read again with the source's stored password", async () => {
  await queryOnce(table.url, `UPDATE triples SET o = '${iri('cy')}'`);
  await stored.writer.create('refreshViewSet', { name: 'table' }, 'viewSet');
  expect(await stored.writer.built('table')).toMatchObject({ error: null });
  expect((await stored.writer.answer('table', 'pupils')).rows).toEqual([[iri('cy')]]);
});

describe.each(WORKLOADS)('the view set made from the %s', (name) => {
  test('still has the same bytes at the URLs of its snapshots and changes', async () => {
    for (const [url, bytes] of stored[name].files)
      expect((await download(stored.reader, url)).equals(bytes), url).toBe(true);
  });

  test('gives each old version to either client', async () => {
    for (const { snapshotUrl, answers } of stored[name].history) {
      for (const { client } of [released, present]) {
        const views = await client.openViewSet(await download(stored.reader, snapshotUrl));
        expect(answersOf(views, stored[name].calls)).toEqual(answers);
      }
    }
  });

  test('gives the same answers through the API', async () => {
    const { calls, history } = stored[name];
    const expected = Object.values(history.at(-1).answers);
    const text = `query ($name: String!, $query: String!, $parameters: [ParameterInput!]) {
      viewSet(name: $name) { answer(query: $query, parameters: $parameters) { form variables rows } }
    }`;
    for (const [at, { query, parameters: values, isOrdered }] of calls.entries()) {
      const parameters = Object.entries(values).map(([key, value]) => ({ name: key, value }));
      const { answer } = (await stored.reader.query(text, { name, query, parameters })).viewSet;
      expect(expected[at]).toMatchObject({ ...answer, rows: comparable(answer.rows, isOrdered) });
    }
  });

  test('can be built again from its stored recommendation, and from a new search that starts from it', async () => {
    const { writer } = stored;
    const { ids, recommendationId, calls, history } = stored[name];
    const search = await writer.search({ ...ids, startFrom: recommendationId, timeLimitSeconds: 1 });
    expect(search).toMatchObject({ status: 'SUCCEEDED' });
    for (const [kind, id] of Object.entries({ old: recommendationId, new: search.recommendation.id })) {
      expect(await writer.materialize(id, `${kind}-${name}`)).toMatchObject({ error: null });
      expect(await servedAnswers(present, writer, { name: `${kind}-${name}`, calls })).toEqual(history.at(-1).answers);
    }
  });

  test('follows a further change to the data', async () => {
    const [, before, latest] = stored[name].history;
    expect(before.answers).not.toEqual(latest.answers);
    await changeData(stored.writer, stored[name], undo(CHANGES[1]));
    expect(await servedAnswers(present, stored.reader, stored[name])).toEqual(before.answers);
  });
});
