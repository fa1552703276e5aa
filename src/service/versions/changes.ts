import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { isId } from '../database/records.js';
import type { Service } from '../service.js';
import { type Encoding, type VersionKey, valuesOf } from './version.js';

interface ChangesRequest extends VersionKey {
  /** Of the version to reach. */
  readonly stamp: string;
  /** The stamp of an earlier version. */
  readonly since: string;
}

const STEPS = `FROM view_set_versions WHERE team_id = $1 AND view_set_id = $2 AND version <= $3
  AND version > (SELECT version FROM view_set_versions WHERE view_set_id = $2 AND stamp = $4)`;

/** One file of all changes between two versions, or null if no changes lead from the one to the other. */
export async function readChangesBytes(
  service: Service,
  request: ChangesRequest,
  encoding: Encoding = 'identity',
): Promise<Uint8Array | null> {
  const { viewSetId, version, stamp, since } = request;
  if (!isId(viewSetId) || !isId(version) || !/^[0-9a-f]{64}$/.test(since)) return null;
  const { rows } = await service.pool.query<{ steps: number; size: number }>(
    `SELECT count(*)::integer AS steps, sum(length(changes))::float8 AS size ${STEPS}
     HAVING bool_and(changes IS NOT NULL) AND bool_or(version = $3 AND stamp = $5)`,
    [...valuesOf(request), since, stamp],
  );
  if (rows.length === 0) return null;
  const [{ steps, size }] = rows;
  return service.changeFiles.get(`${viewSetId} ${since} ${stamp} ${encoding}`, size, async () => {
    const bytes = await combineSteps(service, request, steps);
    return bytes && encoding === 'gzip' ? promisify(gzip)(bytes) : bytes;
  });
}

/** Null if some were removed in the meantime. */
async function combineSteps(service: Service, request: ChangesRequest, steps: number): Promise<Uint8Array | null> {
  const sql = `SELECT changes ${STEPS} ORDER BY version`;
  const { rows } = await service.pool.query<{ changes: Buffer }>(sql, [...valuesOf(request), request.since]);
  if (rows.length !== steps) return null;
  const files = rows.map(({ changes }) => new Uint8Array(changes));
  return steps === 1 ? files[0] : service.threads.combineFiles(files);
}
