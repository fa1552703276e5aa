import type { Queryable } from '../database/pool.js';

/** The places of a lane that any job may take. */
const OPEN_PLACES = 2;
/** The rest are kept for teams that have no job in the lane, so no team can fill it, however early it comes. */
export const PLACES = 4;

interface WaitingTeam {
  readonly teamId: string;
  /** Its jobs of this kind on all workers. */
  readonly running: number;
}

/** Those with a job that could begin now, in the order of their oldest. */
async function waitingTeams(database: Queryable, task: string): Promise<WaitingTeam[]> {
  const { rows } = await database.query<WaitingTeam>(
    `SELECT payload->>'teamId' AS "teamId", count(j.locked_at)::integer AS running
     FROM graphile_worker._private_jobs j JOIN graphile_worker._private_tasks t ON t.id = task_id
       LEFT JOIN graphile_worker._private_job_queues q ON q.id = job_queue_id
     WHERE t.identifier = $1 GROUP BY 1
     HAVING bool_or(j.is_available AND run_at <= now() AND q.is_available IS NOT FALSE)
     ORDER BY min(run_at) FILTER (WHERE j.is_available)`,
    [task],
  );
  return rows;
}

/** Decides whose job a lane takes next: of the team that runs the fewest, and among equals, that was served longest ago. */
export class Turns {
  private readonly lastTurn = new Map<string, number>();
  private turn = 0;

  constructor(
    private readonly database: Queryable,
    private readonly task: string,
  ) {}

  taken(teamId: string): void {
    this.lastTurn.set(teamId, ++this.turn);
  }

  /** The teams whose jobs must not be taken now. `present` has the team of each job in the lane. */
  async barred(present: readonly string[], isOpen: boolean): Promise<string[]> {
    const full = present.length < OPEN_PLACES ? [] : present;
    const lastTurn = ({ teamId }: WaitingTeam): number => this.lastTurn.get(teamId) ?? 0;
    const candidates = (await waitingTeams(this.database, this.task))
      .filter(({ teamId }) => !full.includes(teamId))
      .sort((a, b) => a.running - b.running || lastTurn(a) - lastTurn(b));
    return [...full, ...candidates.slice(isOpen ? 1 : 0).map(({ teamId }) => teamId)];
  }
}
