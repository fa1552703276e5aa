import type { Queryable } from '../database/pool.js';
import type { Service } from '../service.js';
import { type Encoding, OF_VERSION, type VersionKey, valuesOf } from './version.js';

/** pg reads a bytea as hexadecimal text, so one large value would take several times its size. */
const CHUNK_BYTES = 2 ** 20;

interface StoredFile extends VersionKey {
  readonly stamp: string;
  readonly encoding: Encoding;
  readonly size: number;
}

export async function writeChunks(
  client: Queryable,
  key: VersionKey,
  encoding: Encoding,
  bytes: Uint8Array,
): Promise<void> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    await client.query(
      `INSERT INTO snapshot_chunks (team_id, view_set_id, version, encoding, start, bytes)
       VALUES ($1, $2, $3, $4, $5, $6)`,
      [...valuesOf(key), encoding, start, bytes.subarray(start, start + CHUNK_BYTES)],
    );
  }
}

/** Null if the file was removed in the meantime. The bytes are shared: do not change them. */
export function readStoredFile({ pool, snapshots }: Service, file: StoredFile): Promise<Uint8Array | null> {
  return snapshots.get(`${file.viewSetId} ${file.stamp} ${file.encoding}`, file.size, () => readChunks(pool, file));
}

/** Into memory that the threads share. */
async function readChunks(database: Queryable, file: StoredFile): Promise<Uint8Array | null> {
  const bytes = new Uint8Array(new SharedArrayBuffer(file.size));
  for (let start = 0; start < file.size; ) {
    const { rows } = await database.query<{ bytes: Buffer }>(
      `SELECT bytes FROM snapshot_chunks WHERE ${OF_VERSION} AND encoding = $4 AND start = $5`,
      [...valuesOf(file), file.encoding, start],
    );
    if (rows.length === 0) return null;
    bytes.set(rows[0].bytes, start);
    start += rows[0].bytes.length;
  }
  return bytes;
}
