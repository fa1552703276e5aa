import { createHash } from 'node:crypto';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/api/server.js';
import { connect } from '../../src/client/index.js';
import { readSnapshot, writeSnapshot } from '../../src/engine/format/snapshot.js';
import { MIGRATIONS } from '../../src/service/database/migrations/index.js';
import { inTransaction } from '../../src/service/database/pool.js';
import { progressHistories, workloadCopies } from '../../src/service/searches/history.js';
import { changeTriples } from '../../src/service/sources/writes.js';
import { findSnapshot, readSnapshotBytes } from '../../src/service/versions/snapshots.js';
import { answerQuery } from '../../src/service/view-sets/answers.js';
import { viewSetByName } from '../../src/service/view-sets/view-sets.js';
import { loadTriples } from '../../src/sources/hosted/load.js';
import { createHostedStore } from '../../src/sources/hosted/store.js';
import {
  materialize,
  PREFIXES,
  searchExample,
  serviceWithWorker,
  snapshotOf,
  team,
  testDatabase,
  viewSetWhen,
} from './running-service.js';

const TABLES = ['sources', 'schemas', 'workloads', 'searches', 'recommendations', 'view_sets', 'view_set_versions'];

/** Fills a database of version 1 with what the first release stored for a built view set, and gives its file. */
async function fillAsFirstRelease(url) {
  const { service } = await serviceWithWorker();
  const { id } = await materialize(service, 'shop', await searchExample(service, { data: ':ann a :Painter .' }));
  const snapshot = readSnapshot(await snapshotOf(service, team, id, '1'));
  const { name, version, views, queries } = snapshot.manifest;
  const bytes = writeSnapshot({ ...snapshot, manifest: { name, version, views, queries } });
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  const overrides = {
    searches: { recommendation_id: null },
    view_set_versions: { sha256, snapshot_bytes: bytes.length },
  };

  const pool = new pg.Pool({ connectionString: url });
  await inTransaction(pool, async (client) => {
    await client.query(`${MIGRATIONS[0]};
      CREATE TABLE viewsmith_migrations (version integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now());
      INSERT INTO viewsmith_migrations VALUES (1)`);
    for (const table of TABLES) {
      const [{ row }] = (await service.pool.query(`SELECT to_json(t) AS row FROM ${table} t`)).rows;
      const insert = `INSERT INTO ${table} OVERRIDING SYSTEM VALUE SELECT * FROM json_populate_record(NULL::${table}, $1)`;
      await client.query(insert, [{ ...row, ...overrides[table] }]);
    }
    await client.query('INSERT INTO snapshot_chunks VALUES (1, 1, 1, 0, $1)', [bytes]);
    await createHostedStore(client, '1');
    // That release left a view set as it was after an upload, so the views lack this painter.
    const painted = ['bob', 'painted', 'dunes'].map((word) => `<http://example.org/${word}>`);
    await loadTriples(client, '1', ReadableStream.from([[painted]]), 'replace');
  }).finally(() => pool.end());
  return { bytes, sha256 };
}

test('a database of version 1 opens whole, and its view set follows its source from the next change on', async () => {
  const database = await testDatabase();
  const { bytes, sha256 } = await fillAsFirstRelease(database.url);
  const service = await database.service();
  const painters = async (viewSet) =>
    (await answerQuery(service, team, viewSet, { query: 'painters' })).rows.sort().join();
  const old = await viewSetByName(service, team, 'shop');
  expect(old).toMatchObject({ status: 'READY', pendingChanges: 0, current: { version: '1', stamp: sha256 } });
  expect(await painters(old)).toBe('<http://example.org/ann>');
  expect((await service.pool.query('SELECT row_ceiling FROM view_sets')).rows).toEqual([{ row_ceiling: 1 }]);
  const key = { teamId: team, viewSetId: old.id, version: '1' };
  expect(Buffer.compare(await readSnapshotBytes(service, key), bytes)).toBe(0);
  expect(await readSnapshotBytes(service, key, 'gzip')).not.toBeNull();
  expect((await findSnapshot(service, key)).views).toMatchObject([{ rows: 1 }]);

  expect(await workloadCopies.byId(service.pool, team, '1')).toMatchObject({ name: 'shop', isCurrent: true });
  expect((await progressHistories.byId(service.pool, team, '1')).points).toHaveLength(1);

  const server = await startServer(service, { host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  const live = await connect({ url: server.url, viewSet: 'shop' });
  onTestFinished(() => live.close());
  expect(live.select('painters')).toHaveLength(1);

  await database.worker(service);
  await changeTriples(service, team, { sourceId: '1', insert: `${PREFIXES} :cy a :Painter .` });
  const rebuilt = await viewSetWhen(service, 'shop', ({ current }) => current.version === '2');
  expect(await painters(rebuilt)).toBe('<http://example.org/bob>,<http://example.org/cy>');
  await expect.poll(() => live.select('painters'), { timeout: 30_000 }).toHaveLength(2);
});
