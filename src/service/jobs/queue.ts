import type { Queryable } from '../database/pool.js';

export const SEARCH_TASK = 'search';
export const BUILD_TASK = 'build';

/** The search or view set that a job is about. Its row says what there is to do. */
export interface JobSubject {
  readonly teamId: string;
  readonly id: string;
}

/** Every job carries its team's flag, by which a lane can pass over it. */
export function teamFlag(teamId: string): string {
  return `team:${teamId}`;
}

/** Call these in the transaction that changes the row, so that neither is stored without the other. */
export function enqueueSearch(client: Queryable, search: JobSubject): Promise<void> {
  return enqueue(client, SEARCH_TASK, search, null);
}

/** The builds of one view set share a queue, and so run one at a time. */
export function enqueueBuild(client: Queryable, viewSet: JobSubject): Promise<void> {
  return enqueue(client, BUILD_TASK, viewSet, `view_sets:${viewSet.id}`);
}

async function enqueue(
  client: Queryable,
  task: string,
  { teamId, id }: JobSubject,
  queue: string | null,
): Promise<void> {
  await client.query('SELECT graphile_worker.add_job($1, $2, queue_name => $3, flags => $4)', [
    task,
    { teamId, id },
    queue,
    [teamFlag(teamId)],
  ]);
}
