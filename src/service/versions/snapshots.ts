import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { inTransaction } from '../database/pool.js';
import { isId } from '../database/records.js';
import type { Service } from '../service.js';
import { readChain } from './chain.js';
import { readStoredFile, writeChunks } from './chunks.js';
import { lockFiles, removeOldVersions } from './retention.js';
import { type Encoding, type MeasuredView, OF_VERSION, type VersionKey, valuesOf } from './version.js';

export interface SnapshotFacts {
  readonly stamp: string;
  /** Bytes of the file in each encoding in which it has been stored. */
  readonly sizes: Readonly<Record<Encoding, number | null>>;
  /** In the order of the recommendation's views. Null while it has no file. */
  readonly views: readonly MeasuredView[] | null;
}

/** What is known without making a file. Null if the team has no such version, or its snapshot is no longer kept. */
export async function findSnapshot({ pool }: Service, key: VersionKey): Promise<SnapshotFacts | null> {
  if (!isId(key.viewSetId) || !isId(key.version)) return null;
  const { rows } = await pool.query<SnapshotFacts>(
    `SELECT stamp, views, json_build_object('identity', snapshot_bytes, 'gzip', gzip_bytes) AS sizes
     FROM view_set_versions WHERE ${OF_VERSION} AND EXISTS (
       SELECT FROM view_set_versions WHERE view_set_id = $2 AND version <= $3 AND snapshot_bytes IS NOT NULL)`,
    valuesOf(key),
  );
  return rows[0] ?? null;
}

/** Makes the version's file, unless it has one. Of replicas that do so together, the first to finish decides its bytes. */
export async function storedSnapshot(
  service: Service,
  key: VersionKey,
  encoding: Encoding = 'identity',
): Promise<SnapshotFacts | null> {
  const facts = await findSnapshot(service, key);
  if (!facts || facts.sizes[encoding] !== null) return facts;
  const store = encoding === 'gzip' ? storeCompressed : storeFile;
  await service.making.share(`${key.viewSetId} ${facts.stamp} ${encoding}`, () => store(service, key));
  return findSnapshot(service, key);
}

/** The file of one version, or null if the team has no such version. The bytes are shared: do not change them. */
export async function readSnapshotBytes(
  service: Service,
  key: VersionKey,
  encoding: Encoding = 'identity',
): Promise<Uint8Array | null> {
  const facts = await storedSnapshot(service, key, encoding);
  const size = facts?.sizes[encoding];
  return size ? readStoredFile(service, { ...key, stamp: facts.stamp, encoding, size }) : null;
}

async function storeFile(service: Service, key: VersionKey): Promise<void> {
  const chain = await readChain(service, key);
  if (!chain) return;
  const { bytes, views } = await service.threads.makeFile(chain);
  await inTransaction(service.pool, async (client) => {
    await lockFiles(client, key.viewSetId);
    const { rowCount } = await client.query(
      `UPDATE view_set_versions SET snapshot_bytes = $4, views = $5
       WHERE ${OF_VERSION} AND snapshot_bytes IS NULL AND EXISTS (
         SELECT FROM view_set_versions WHERE view_set_id = $2 AND version < $3 AND snapshot_bytes IS NOT NULL)`,
      [...valuesOf(key), bytes.length, JSON.stringify(views)],
    );
    if (rowCount === 0) return;
    await writeChunks(client, key, 'identity', bytes);
    await removeOldVersions(client, key.viewSetId);
  });
}

async function storeCompressed(service: Service, key: VersionKey): Promise<void> {
  const plain = await readSnapshotBytes(service, key);
  if (!plain) return;
  const bytes = await promisify(gzip)(plain);
  await inTransaction(service.pool, async (client) => {
    await lockFiles(client, key.viewSetId);
    const { rowCount } = await client.query(
      `UPDATE view_set_versions SET gzip_bytes = $4
       WHERE ${OF_VERSION} AND snapshot_bytes IS NOT NULL AND gzip_bytes IS NULL`,
      [...valuesOf(key), bytes.length],
    );
    if (rowCount === 1) await writeChunks(client, key, 'gzip', bytes);
  });
}
