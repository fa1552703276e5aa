import { createHash } from 'node:crypto';
import { InputError } from '../../rdf/input-error.js';
import { readSnapshotBytes } from '../../service/snapshots.js';
import type { ViewSetVersion } from '../../service/view-sets.js';
import type { Route } from './route.js';

const digests = new WeakMap<Uint8Array, string>();

/** Ids start again in a new database. With the digest in it, a URL that a cache has kept still means the same bytes. */
export function snapshotPath(viewSetId: string, { version, sha256 }: ViewSetVersion): string {
  return `/view-sets/${viewSetId}/versions/${version}/${sha256}.views`;
}

function digestOf(bytes: Uint8Array): string {
  const digest = digests.get(bytes) ?? createHash('sha256').update(bytes).digest('hex');
  digests.set(bytes, digest);
  return digest;
}

export const snapshotRoute: Route = {
  path: /^\/view-sets\/(\d+)\/versions\/(\d+)\/([0-9a-f]{64})\.views$/,
  methods: ['GET', 'HEAD'],
  async handle({ request, response }, { service, teamId }, [viewSetId, version, sha256]): Promise<void> {
    const bytes = await readSnapshotBytes(service, teamId, viewSetId, version);
    if (!bytes || digestOf(bytes) !== sha256) {
      throw new InputError('NOT_FOUND', "There is no such snapshot. Ask for the view set's present snapshotUrl.");
    }
    const etag = `"${sha256}"`;
    const caching = { etag, 'cache-control': 'public, max-age=31536000, immutable' };
    const known = request.headers['if-none-match'];
    if (known === '*' || known?.includes(etag)) {
      response.writeHead(304, caching).end();
      return;
    }
    response.writeHead(200, { ...caching, 'content-type': 'application/octet-stream', 'content-length': bytes.length });
    response.end(bytes);
  },
};
