import type { Connection } from '../api/connection.js';
import { accepted } from '../api/user-errors.js';
import type { Progress } from '../display/progress.js';
import { formatBytes } from '../display/quantities.js';
import {
  type BuiltViewSetFragment,
  MaterializeViewSetDocument,
  ScheduleRefreshDocument,
  ViewSetChangedDocument,
} from '../generated/graphql.js';

type ReadyViewSet = BuiltViewSetFragment & { readonly snapshotUrl: string };

export function materialize(
  connection: Connection,
  progress: Progress,
  name: string,
  recommendationId: string,
): Promise<ReadyViewSet> {
  return progress.step('Building the views', async (show) => {
    const input = { name, recommendationId };
    const { materializeViewSet } = await connection.request(MaterializeViewSetDocument, { input });
    accepted(materializeViewSet.viewSet, materializeViewSet.userErrors);
    for await (const { viewSetChanged: viewSet } of connection.subscribe(ViewSetChangedDocument, { name })) {
      if (viewSet.status === 'FAILED') throw new Error(`The views could not be built: ${viewSet.error}`);
      if (viewSet.status === 'DELETED') throw new Error('Someone has deleted the view set while it was being built.');
      if (viewSet.status !== 'READY' || !viewSet.snapshotUrl) continue;
      if (viewSet.recommendation.id !== recommendationId) {
        throw new Error(`Someone else has meanwhile built other views under the name ${JSON.stringify(name)}.`);
      }
      show(formatBytes(viewSet.snapshotBytes ?? 0));
      return { ...viewSet, snapshotUrl: viewSet.snapshotUrl };
    }
    throw new Error('The service stopped before the views were built.');
  });
}

export async function scheduleRefresh(connection: Connection, name: string, everySeconds: number): Promise<void> {
  const reply = await connection.request(ScheduleRefreshDocument, { input: { name, everySeconds } });
  accepted(reply.scheduleRefresh.viewSet, reply.scheduleRefresh.userErrors, () => '--refresh-every');
}
