import { expect, test } from 'vitest';
import { LoadedViewSet } from '../../src/engine/view-set.js';
import { answerQuery } from '../../src/service/view-sets/answers.js';
import { materializeViewSet, refreshViewSet } from '../../src/service/view-sets/view-sets.js';
import {
  materialize,
  searchExample,
  serviceWithWorker,
  snapshotOf,
  team,
  untilBlocked,
  upload,
  valueIn,
  viewSetWhen,
} from './running-service.js';

async function painters(service, viewSet) {
  const { rows } = await answerQuery(service, team, viewSet, { query: 'painters' });
  return rows.map(([term]) => term.slice('<http://example.org/'.length, -1)).sort();
}

async function refresh(service, name) {
  expect(valueIn(await refreshViewSet(service, team, { name })).status).toBe('BUILDING');
  return viewSetWhen(service, name);
}

test('a version never changes, and a fact stays when one of its two derivations is deleted', async () => {
  const { service } = await serviceWithWorker();
  const search = await searchExample(service, { data: ':ann a :Painter ; :painted :dunes . :bob :painted :harbour .' });
  const first = await materialize(service, 'shop', search);
  expect(first).toMatchObject({ status: 'READY', current: { version: '1' } });
  expect(first.current.buildSeconds).toBeGreaterThan(0);

  await upload(service, search.sourceId, ':ann :painted :dunes .');
  const second = await refresh(service, 'shop');
  expect(await painters(service, second)).toEqual(['ann']);
  expect(await painters(service, first)).toEqual(['ann', 'bob']);
  await expect(answerQuery(service, team, second, { query: 'painter' })).rejects.toThrow('It has "painters"');
});

test('one view body over two sources, or with two schemas, is never confused', async () => {
  const { service } = await serviceWithWorker();
  const examples = [{}, { data: ':cy a :Painter .' }, { schema: ':painted rdfs:range :Painter .' }];
  const answers = await Promise.all(
    examples.map(async (example, at) =>
      painters(service, await materialize(service, `shop${at}`, await searchExample(service, example))),
    ),
  );
  expect(answers).toEqual([['ann', 'bob'], ['cy'], ['ann', 'harbour']]);
});

test('a snapshot of several chunks comes back whole on another replica', async () => {
  const { database, service } = await serviceWithWorker();
  const data = Array.from({ length: 2_500 }, (_, at) => `:${'p'.repeat(1_000)}${at} a :Painter .`).join('\n');
  const { id, current } = await materialize(service, 'shop', await searchExample(service, { data }));
  expect((await service.pool.query('SELECT FROM snapshot_chunks')).rowCount).toBe(3);
  const bytes = await snapshotOf(await database.service(), team, id, '1');
  expect(LoadedViewSet.open(bytes).stamp).toBe(current.stamp);
  expect(LoadedViewSet.open(bytes).answer('painters').rows).toHaveLength(2_500);
});

test('a build that fails half-way leaves the last version in service, and a later one moves the name', async () => {
  const { service } = await serviceWithWorker();
  const [old, fresh] = await Promise.all([
    searchExample(service),
    searchExample(service, { data: ':cy a :Painter .' }),
  ]);
  const { id, current } = await materialize(service, 'shop', old);
  await service.pool.query('ALTER TABLE snapshot_chunks ADD CONSTRAINT no_room CHECK (false) NOT VALID');
  const failed = await materialize(service, 'shop', fresh);
  expect(failed).toMatchObject({ id, status: 'FAILED', current, recommendationId: old.recommendationId });
  expect(await painters(service, failed)).toEqual(['ann', 'bob']);
  expect(await snapshotOf(service, team, id, '2')).toBeNull();

  await service.pool.query('ALTER TABLE snapshot_chunks DROP CONSTRAINT no_room');
  const moved = await refresh(service, 'shop');
  expect(moved).toMatchObject({ status: 'READY', error: null, recommendationId: fresh.recommendationId });
  expect(await painters(service, moved)).toEqual(['cy']);
});

test('a request that arrives during a build is met by the next one', async () => {
  const { database, service } = await serviceWithWorker();
  const [old, fresh] = await Promise.all([
    searchExample(service),
    searchExample(service, { data: ':cy a :Painter .' }),
  ]);
  const ask = ({ recommendationId }) => materializeViewSet(service, team, { name: 'shop', recommendationId });
  const unlock = await database.lock(`hosted.triples_${old.sourceId}`);
  await expect(painters(service, valueIn(await ask(old)))).rejects.toThrow('no version');
  await untilBlocked(service);
  await Promise.all([ask(fresh), ask(fresh), ask(fresh)]);
  await unlock();
  const ready = await viewSetWhen(service, 'shop');
  expect(ready.current.version).toBe('1');
  expect(await painters(service, ready)).toEqual(['cy']);
});
