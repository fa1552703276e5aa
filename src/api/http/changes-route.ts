import { InputError } from '../../rdf/input-error.js';
import { readChangesBytes } from '../../service/versions/changes.js';
import type { ViewSetVersion } from '../../service/view-sets/view-sets.js';
import { chosenEncoding, sendImmutable } from './immutable-file.js';
import type { Route } from './route.js';

export function changesPath(viewSetId: string, { version, stamp }: ViewSetVersion): string {
  return `/view-sets/${viewSetId}/versions/${version}/${stamp}.changes`;
}

export const changesRoute: Route = {
  name: 'changes',
  needs: 'READER',
  path: /^\/view-sets\/(\d+)\/versions\/(\d+)\/([0-9a-f]{64})\.changes$/,
  methods: ['GET', 'HEAD'],
  async handle(exchange, { service, teamId }, [viewSetId, version, stamp]): Promise<void> {
    const { url = '', headers } = exchange.request;
    const since = new URLSearchParams(url.split('?')[1]).get('since');
    if (since === null)
      throw new InputError('INVALID_VALUE', 'Add ?since= and the stamp of the version that you hold.');
    const encoding = chosenEncoding(headers);
    const bytes = await readChangesBytes(service, { teamId, viewSetId, version, stamp, since }, encoding);
    if (!bytes) {
      throw new InputError('NOT_FOUND', 'No changes lead from that stamp to this version. Fetch the snapshotUrl.');
    }
    await sendImmutable(exchange, service.settings, `${since}-${stamp}`, encoding, async () => bytes);
  },
};
