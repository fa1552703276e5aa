import type pg from 'pg';
import { BUILD_TASK, SEARCH_TASK } from '../jobs/queue.js';
import { queryPromptly } from './promptly.js';

/** The work that is waiting or under way, for all teams and processes of one database. */
export interface Backlog {
  readonly queues: readonly {
    readonly kind: string;
    readonly waiting: number;
    readonly running: number;
    readonly oldestSeconds: number;
  }[];
  readonly viewSets: {
    readonly behind: number;
    readonly mostChanges: number;
    readonly overdueSeconds: number;
    readonly failed: number;
  };
}

const BACKLOG = `
SELECT (SELECT json_agg(queue) FROM (
    SELECT kind, count(j.id) - count(locked_at) AS waiting, count(locked_at) AS running,
      coalesce(extract(epoch FROM now() - min(created_at) FILTER (WHERE locked_at IS NULL)), 0) AS "oldestSeconds"
    FROM unnest(ARRAY['${SEARCH_TASK}', '${BUILD_TASK}']) kind
    LEFT JOIN graphile_worker.jobs j ON task_identifier = kind GROUP BY kind) queue) AS queues,
  (SELECT to_json(lag) FROM (
    SELECT count(*) FILTER (WHERE s.log_position > v.log_position) AS behind,
      greatest(max(s.log_position - v.log_position), 0) AS "mostChanges",
      greatest(extract(epoch FROM now() - min(next_refresh_at)), 0) AS "overdueSeconds",
      count(*) FILTER (WHERE status = 'FAILED') AS failed
    FROM view_sets v LEFT JOIN sources s ON s.id = v.source_id) lag) AS "viewSets"`;

export async function readBacklog(pool: pg.Pool): Promise<Backlog> {
  const [backlog] = await queryPromptly<Backlog>(pool, BACKLOG);
  return backlog;
}
