import type { Answer } from '../engine/answer.js';
import { parametersByName } from '../engine/parameters.js';
import type { AnswerOptions } from '../engine/view-set.js';
import { InputError } from '../rdf/input-error.js';
import type { Queryable } from './database/pool.js';
import { isId } from './database/records.js';
import type { Service } from './service.js';
import type { ViewSetRecord } from './view-sets.js';

export interface VersionKey {
  readonly teamId: string;
  readonly viewSetId: string;
  readonly version: string;
}

interface CachedSnapshot {
  readonly key: string;
  readonly bytes: Uint8Array;
}

export interface AnswerRequest extends Pick<AnswerOptions, 'maxRows'> {
  readonly query: string;
  readonly parameters?: readonly { readonly name: string; readonly value: string }[] | null;
  readonly timeLimitSeconds?: number | null;
}

export const MAX_ANSWER_SECONDS = 30;

/** pg reads a bytea as hexadecimal text, so one large value would take several times its size. */
const CHUNK_BYTES = 2 ** 20;

const OF_VERSION = 'team_id = $1 AND view_set_id = $2 AND version = $3';

/** The file of one version, or null if the team has no such version. The bytes are shared: do not change them. */
export async function readSnapshotBytes(
  service: Service,
  teamId: string,
  viewSetId: string,
  version: string,
): Promise<Uint8Array | null> {
  if (!isId(viewSetId) || !isId(version)) return null;
  return (await cachedSnapshot(service, { teamId, viewSetId, version }))?.bytes ?? null;
}

/** Answers from the version that the record names. Throws `InputError`. */
export async function answerQuery(
  service: Service,
  teamId: string,
  { id, name, current }: ViewSetRecord,
  { query, parameters, maxRows, timeLimitSeconds }: AnswerRequest,
): Promise<Answer> {
  const seconds = timeLimitSeconds ?? MAX_ANSWER_SECONDS;
  if (!(seconds > 0 && seconds <= MAX_ANSWER_SECONDS)) {
    const message = `The time limit must be above 0 and at most ${MAX_ANSWER_SECONDS} s, not ${seconds}.`;
    throw new InputError('INVALID_VALUE', message);
  }
  const values = parametersByName(parameters ?? []);
  const snapshot = current && (await cachedSnapshot(service, { teamId, viewSetId: id, version: current.version }));
  if (!snapshot)
    throw new InputError('CONFLICT', `The view set ${JSON.stringify(name)} has no version to answer from.`);
  return service.answers.run({ ...snapshot, query, parameters: values, maxRows }, seconds);
}

export async function writeChunks(client: Queryable, key: VersionKey, bytes: Uint8Array): Promise<void> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    await client.query(
      'INSERT INTO snapshot_chunks (team_id, view_set_id, version, start, bytes) VALUES ($1, $2, $3, $4, $5)',
      [...valuesOf(key), start, bytes.subarray(start, start + CHUNK_BYTES)],
    );
  }
}

function valuesOf({ teamId, viewSetId, version }: VersionKey): string[] {
  return [teamId, viewSetId, version];
}

async function cachedSnapshot({ pool, snapshots }: Service, key: VersionKey): Promise<CachedSnapshot | null> {
  // The database decides whether the version exists, so that every replica says the same.
  const { rows } = await pool.query<{ size: number; sha256: string }>(
    `SELECT snapshot_bytes::float8 AS size, sha256 FROM view_set_versions WHERE ${OF_VERSION}`,
    valuesOf(key),
  );
  if (rows.length === 0) return null;
  const [{ size, sha256 }] = rows;
  const cacheKey = [...valuesOf(key), sha256].join();
  const bytes = await snapshots.get(cacheKey, size, () => readChunks(pool, key, size));
  return bytes && { key: cacheKey, bytes };
}

/** Into memory that the threads for answers share. Null if the version was removed in the meantime. */
async function readChunks(database: Queryable, key: VersionKey, size: number): Promise<Uint8Array | null> {
  const bytes = new Uint8Array(new SharedArrayBuffer(size));
  for (let start = 0; start < size; ) {
    const { rows } = await database.query<{ bytes: Buffer }>(
      `SELECT bytes FROM snapshot_chunks WHERE ${OF_VERSION} AND start = $4`,
      [...valuesOf(key), start],
    );
    if (rows.length === 0) return null;
    bytes.set(rows[0].bytes, start);
    start += rows[0].bytes.length;
  }
  return bytes;
}
