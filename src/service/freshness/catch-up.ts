import { type ViewChange, writeChanges } from '../../engine/format/changes.js';
import type { Warning } from '../../rdf/warning.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import { viewQueries } from '../../search/source-queries.js';
import { viewChanges } from '../../sources/delta/view-delta.js';
import { hostedLookUps, LOOK_UP_SETTINGS } from '../../sources/hosted/look-up.js';
import { inReadTransaction, type RunSql } from '../../sources/sql/transaction.js';
import { FROZEN_TIMEOUT, inTransaction, isLostConnection, type Queryable } from '../database/pool.js';
import type { JobSubject } from '../jobs/queue.js';
import { enqueueBuild } from '../jobs/queue.js';
import { recommendations } from '../recommendations/recommendations.js';
import type { Service } from '../service.js';
import { LoadCache } from '../sharing/load-cache.js';
import { insertVersion } from '../versions/insert.js';
import { nextVersion } from '../versions/version.js';
import { REQUEST_BUILD } from '../view-sets/view-sets.js';
import { changeBetween, HANDLED_POSITION } from './change-log.js';

/** A view set that is behind its source, and its version in service. */
interface Lag extends JobSubject {
  readonly sourceId: string;
  /** Positions in the source's change log. */
  readonly from: string;
  readonly to: string;
  readonly recommendationId: string;
  readonly version: string;
  readonly stamp: string;
  readonly countCeiling: number | null;
  readonly rowCeiling: number;
  /** Whether earlier changes were left to a build, which has failed. */
  readonly awaitsBuild: boolean;
  readonly warnings: readonly Warning[];
}

/** A build reads the source as it is by then, so a view set that waits for one is left to it. */
const IS_BEHIND = `sources.id = view_sets.source_id AND status <> 'BUILDING' AND sources.log_position > ${HANDLED_POSITION}`;

/** With `id`, `version` and `from` as the first values: nobody has moved the view set since it was read. */
const IS_UNMOVED = `id = $1 AND version = $2 AND log_position = $3 AND status <> 'BUILDING'`;

export async function viewSetsBehind(database: Queryable): Promise<string[]> {
  const { rows } = await database.query<{ id: string }>(
    `SELECT view_sets.id FROM view_sets, sources WHERE ${IS_BEHIND}`,
  );
  return rows.map(({ id }) => id);
}

/** Null if it is not behind, or another worker is at it. The lock only saves work: `IS_UNMOVED` keeps things right. */
async function claimLag(run: RunSql, id: string): Promise<Lag | null> {
  const rows = await run(
    `SELECT to_json(lag)::text FROM (
       SELECT view_sets.id::text, v.team_id::text AS "teamId", sources.id::text AS "sourceId",
         view_sets.log_position::text AS "from", sources.log_position::text AS "to", v.version::text, v.stamp, v.warnings,
         v.recommendation_id::text AS "recommendationId", v.count_ceiling AS "countCeiling",
         row_ceiling AS "rowCeiling", rebuild_position > view_sets.log_position AS "awaitsBuild"
       FROM view_sets, sources, view_set_versions v
       WHERE view_sets.id = $1 AND ${IS_BEHIND} AND (v.view_set_id, v.version) = (view_sets.id, view_sets.version)) AS lag
     WHERE (SELECT pg_try_advisory_xact_lock(hashtextextended('viewsmith view set ' || $1, 0)))`,
    [id],
  );
  return rows.length === 0 ? null : JSON.parse(rows[0][0]);
}

function highestDelta(views: readonly ViewChange[]): number {
  return views.flatMap(({ deltas }) => deltas).reduce((highest, delta) => Math.max(highest, delta), 0);
}

/** In a view with counts, a row whose count grows may have been there before. */
function mostNewRows(views: readonly ViewChange[]): number {
  return views.flatMap(({ deltas }) => deltas).filter((delta) => delta > 0).length;
}

/** Brings view sets up to date with their hosted sources. Any number of processes may do so at once. */
export class CatchUp {
  /** By recommendation. */
  private readonly queries = new LoadCache<FactoredQuery[]>();

  constructor(
    private readonly service: Service,
    private readonly stopping: AbortSignal,
  ) {}

  /** Applies all pending changes as one, or asks for a build. Null if there was nothing for this process to do. */
  async step(id: string): Promise<JobSubject | null> {
    const start = performance.now();
    const read = async (run: RunSql): Promise<{ lag: Lag; views: ViewChange[] | null } | null> => {
      const lag = await claimLag(run, id);
      return lag && { lag, views: await this.changesOf(run, lag).catch((error) => this.giveUp(lag, error)) };
    };
    const found = await inReadTransaction(this.service.pool, read, this.stopping, [
      ...LOOK_UP_SETTINGS,
      FROZEN_TIMEOUT,
    ]);
    if (!found) return null;
    const { lag, views } = found;
    await inTransaction(this.service.pool, (client) =>
      views ? publish(client, lag, views, (performance.now() - start) / 1000) : requestBuild(client, lag),
    );
    return lag;
  }

  /** Null where a build has to do it. */
  private async changesOf(run: RunSql, lag: Lag): Promise<ViewChange[] | null> {
    const { sourceId, from, to, recommendationId, countCeiling } = lag;
    if (countCeiling === null || lag.awaitsBuild) return null;
    const change = await changeBetween(run, sourceId, from, to);
    if (!change) return null;
    const queries = await this.queries.get(recommendationId, 0, () => this.queriesOf(lag));
    const views = await viewChanges(queries, change, hostedLookUps(run, sourceId));
    if (!views) return null;
    // The rows themselves are not at hand. A build finds out whether they are too many, or a count has passed 2^53.
    const fits = lag.rowCeiling + mostNewRows(views) <= this.service.settings.limits.viewSetRows;
    return fits && Number.isSafeInteger(countCeiling + highestDelta(views)) ? views : null;
  }

  /** Views over saturated data have the same rows as their reformulations over the data as it is (Theorem 4.2). */
  private async queriesOf({ teamId, recommendationId }: Lag): Promise<FactoredQuery[]> {
    const record = await recommendations.byId(this.service.pool, teamId, recommendationId);
    if (!record) throw new Error('The recommendation of a version is missing.');
    return viewQueries(record.recommendation.views, record.schema, record.settings.reasoning);
  }

  /** A build either gets past the fault, or says in the view set's status that it could not. */
  private giveUp({ id }: Lag, error: unknown): null {
    if (this.stopping.aborted || isLostConnection(error)) throw error;
    this.service.logger.error({ err: error, id }, 'Could not work out the changes of a view set. Building it afresh.');
    return null;
  }
}

async function publish(client: Queryable, lag: Lag, views: readonly ViewChange[], buildSeconds: number): Promise<void> {
  const { teamId, id, recommendationId, warnings } = lag;
  const fence = [id, lag.version, lag.from, lag.to];
  if (views.length === 0) {
    await client.query(`UPDATE view_sets SET log_position = $4 WHERE ${IS_UNMOVED}`, fence);
    return;
  }
  const to = nextVersion(lag.version);
  const move = `UPDATE view_sets SET log_position = $4, version = $5, row_ceiling = row_ceiling + $6 WHERE ${IS_UNMOVED}`;
  if ((await client.query(move, [...fence, to.version, mostNewRows(views)])).rowCount === 0) return;
  await insertVersion(client, {
    ...to,
    teamId,
    viewSetId: id,
    recommendationId,
    changes: writeChanges({ from: lag.stamp, to, views }),
    file: null,
    countCeiling: (lag.countCeiling ?? 0) + highestDelta(views),
    warnings,
    requests: null,
    buildSeconds,
  });
}

/** The position keeps a build that fails from being asked for again before the source has changed again. */
async function requestBuild(client: Queryable, lag: Lag): Promise<void> {
  const { rowCount } = await client.query(
    `UPDATE view_sets SET ${REQUEST_BUILD}, rebuild_position = $4 WHERE ${IS_UNMOVED}`,
    [lag.id, lag.version, lag.from, lag.to],
  );
  if (rowCount === 1) await enqueueBuild(client, lag);
}
