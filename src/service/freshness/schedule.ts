import type pg from 'pg';
import { inTransaction } from '../database/pool.js';
import { enqueueBuild, type JobSubject } from '../jobs/queue.js';
import type { Service } from '../service.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';
import { missingViewSet, REQUEST_BUILD, type ViewSetRecord, viewSetByName } from '../view-sets/view-sets.js';

interface ScheduleRefreshInput {
  readonly name: string;
  /** Without it, the schedule is cleared. */
  readonly everySeconds?: number | null;
}

export const MAX_REFRESH_SECONDS = 366 * 86_400;

/** Set whenever a build ends, so that a slow source gets its pause, and a failure stays in view. */
export const SCHEDULE_NEXT = 'next_refresh_at = now() + make_interval(secs => refresh_seconds)';

export async function scheduleRefresh(
  service: Service,
  teamId: string,
  { name, everySeconds = null }: ScheduleRefreshInput,
): Promise<Payload<ViewSetRecord>> {
  const mistakes = new Mistakes();
  const viewSet = await viewSetByName(service, teamId, name);
  if (!viewSet) mistakes.add('NOT_FOUND', ['name'], missingViewSet(name));
  if (everySeconds !== null && !(everySeconds >= 1 && everySeconds <= MAX_REFRESH_SECONDS)) {
    const message = `The interval must be from 1 to ${MAX_REFRESH_SECONDS} s, not ${everySeconds}.`;
    mistakes.add('INVALID_VALUE', ['everySeconds'], message);
  }
  if (!viewSet || mistakes.found) return mistakes.refusal();
  await service.pool.query(
    `UPDATE view_sets SET refresh_seconds = $2::integer, next_refresh_at = now() + make_interval(secs => $2::integer)
     WHERE id = $1`,
    [viewSet.id, everySeconds],
  );
  return accepted((await viewSetByName(service, teamId, name)) ?? viewSet);
}

/** Of workers that ask together, the row's lock lets one through. The others then find it building. */
export function requestDueRefreshes(pool: pg.Pool): Promise<void> {
  return inTransaction(pool, async (client) => {
    const { rows } = await client.query<JobSubject>(
      `UPDATE view_sets SET ${REQUEST_BUILD} WHERE id IN (
         SELECT id FROM view_sets WHERE next_refresh_at <= now() AND status <> 'BUILDING' FOR NO KEY UPDATE SKIP LOCKED)
       RETURNING team_id AS "teamId", id`,
    );
    for (const viewSet of rows) await enqueueBuild(client, viewSet);
  });
}
