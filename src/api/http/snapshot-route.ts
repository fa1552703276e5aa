import { InputError } from '../../rdf/input-error.js';
import { findSnapshot, readSnapshotBytes } from '../../service/versions/snapshots.js';
import type { ViewSetVersion } from '../../service/view-sets/view-sets.js';
import { chosenEncoding, sendImmutable } from './immutable-file.js';
import type { Route } from './route.js';

/** Ids start again in a new database. With the stamp in it, a URL that a cache has kept still means the same bytes. */
export function snapshotPath(viewSetId: string, { version, stamp }: ViewSetVersion): string {
  return `/view-sets/${viewSetId}/versions/${version}/${stamp}.views`;
}

function refuseMissing(): never {
  throw new InputError('NOT_FOUND', "There is no such snapshot. Ask for the view set's present snapshotUrl.");
}

export const snapshotRoute: Route = {
  name: 'snapshot',
  needs: 'READER',
  path: /^\/view-sets\/(\d+)\/versions\/(\d+)\/([0-9a-f]{64})\.views$/,
  methods: ['GET', 'HEAD'],
  async handle(exchange, { service, teamId }, [viewSetId, version, stamp]): Promise<void> {
    const key = { teamId, viewSetId, version };
    if ((await findSnapshot(service, key))?.stamp !== stamp) refuseMissing();
    const encoding = chosenEncoding(exchange.request.headers);
    const read = async (): Promise<Uint8Array> => (await readSnapshotBytes(service, key, encoding)) ?? refuseMissing();
    await sendImmutable(exchange, service.settings, stamp, encoding, read);
  },
};
