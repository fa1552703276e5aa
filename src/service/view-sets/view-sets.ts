import type { Warning } from '../../rdf/warning.js';
import { changeCatalogue } from '../catalogue/lock.js';
import type { Queryable } from '../database/pool.js';
import { isId, NAME_FILTERS, Records, type StoredRecord } from '../database/records.js';
import { inTeamTransaction } from '../database/team-transaction.js';
import type { Watch } from '../events/watch.js';
import { enqueueBuild } from '../jobs/queue.js';
import type { Service } from '../service.js';
import { accepted, Mistakes, nameFault, type Payload } from '../user-errors.js';

export const VIEW_SET_STATUSES = ['BUILDING', 'READY', 'FAILED', 'DELETED'] as const;

type ViewSetStatus = (typeof VIEW_SET_STATUSES)[number];

/** Immutable. Every figure is measured. */
export interface ViewSetVersion {
  /** A decimal number, from 1. */
  readonly version: string;
  /** No other content ever has the same, in any database. */
  readonly stamp: string;
  readonly warnings: readonly Warning[];
  /** Sent to an endpoint. Null for the other kinds of source. */
  readonly requests: number | null;
  readonly buildSeconds: number;
  /** ISO 8601. */
  readonly builtAt: string;
}

export interface ViewSetRecord extends StoredRecord {
  readonly name: string;
  readonly description: string | null;
  /** Of the latest build. No row has the status DELETED, which only a watch gives. */
  readonly status: ViewSetStatus;
  readonly error: string | null;
  /** That of the version in service or, while there is none, the one asked for. */
  readonly recommendationId: string;
  /** The version in service. Null until a build has succeeded. */
  readonly current: ViewSetVersion | null;
  /** Writes to its hosted source that the version in service has yet to take in. */
  readonly pendingChanges: number;
  /** When a build last succeeded, whether or not it found a change. */
  readonly refreshedAt: Date | null;
  /** Both are null without a schedule. */
  readonly refreshSeconds: number | null;
  readonly nextRefreshAt: Date | null;
  /** Grows with every change of the record. */
  readonly revision: number;
}

interface MaterializeViewSetInput {
  readonly recommendationId: string;
  readonly name: string;
}

const IN_SERVICE = 'FROM view_set_versions v WHERE v.view_set_id = view_sets.id AND v.version = view_sets.version';

const MAX_DESCRIPTION_LENGTH = 2_000;

/** Of a row of `view_sets`: the recommendation last asked for, and that of the version in service. */
export const NEEDED_RECOMMENDATIONS = `ARRAY[view_sets.recommendation_id, (SELECT v.recommendation_id ${IN_SERVICE})]`;

export const viewSets = new Records<ViewSetRecord>(
  'view_sets',
  `name, description, status, error, revision::float8,
   refreshed_at AS "refreshedAt", refresh_seconds AS "refreshSeconds", next_refresh_at AS "nextRefreshAt",
   coalesce((SELECT s.log_position FROM sources s WHERE s.id = source_id) - log_position, 0)::float8 AS "pendingChanges",
   coalesce((SELECT v.recommendation_id ${IN_SERVICE}), recommendation_id) AS "recommendationId",
   (SELECT json_build_object('version', v.version::text, 'stamp', v.stamp,
      'warnings', v.warnings, 'requests', v.requests, 'buildSeconds', v.build_seconds,
      'builtAt', v.created_at) ${IN_SERVICE}) AS current`,
  {
    ...NAME_FILTERS,
    status: (statuses) => `status = ANY(${statuses})`,
    recommendationId: (id) => `${id} = ANY(${NEEDED_RECOMMENDATIONS})`,
    sourceId: (id) =>
      `EXISTS (SELECT FROM recommendations r WHERE r.id = ANY(${NEEDED_RECOMMENDATIONS}) AND r.source_id = ${id})`,
  },
);

export const REQUEST_BUILD = `status = 'BUILDING', error = NULL, requests = view_sets.requests + 1`;

export function missingViewSet(name: string): string {
  return `There is no view set ${JSON.stringify(name)}.`;
}

/** Queues a build. A name that exists moves to the new views once they are whole. */
export async function materializeViewSet(
  service: Service,
  teamId: string,
  { recommendationId, name }: MaterializeViewSetInput,
): Promise<Payload<ViewSetRecord>> {
  return changeCatalogue(service, teamId, async (client) => {
    const mistakes = new Mistakes();
    const found = await client.query('SELECT FROM recommendations WHERE team_id = $1 AND id = $2', [
      teamId,
      isId(recommendationId) ? recommendationId : null,
    ]);
    if (found.rowCount === 0) mistakes.addMissing('recommendationId', 'recommendation');
    mistakes.checkName(['name'], name);
    if (mistakes.found) return mistakes.refusal();
    const { rows } = await client.query<{ id: string }>(
      `INSERT INTO view_sets (team_id, name, recommendation_id) VALUES ($1, $2, $3)
       ON CONFLICT (team_id, name) DO UPDATE SET recommendation_id = $3, ${REQUEST_BUILD} RETURNING id`,
      [teamId, name, recommendationId],
    );
    return queueBuild(client, teamId, rows[0].id);
  });
}

/** Queues a build of the recommendation last asked for, from the source as it is now. */
export async function refreshViewSet(
  service: Service,
  teamId: string,
  { name }: { readonly name: string },
): Promise<Payload<ViewSetRecord>> {
  return inTeamTransaction(service.pool, teamId, async (client) => {
    const { rows } = await client.query<{ id: string }>(
      `UPDATE view_sets SET ${REQUEST_BUILD} WHERE team_id = $1 AND name = $2 RETURNING id`,
      [teamId, nameFault(name) ? null : name],
    );
    if (rows.length === 0) return new Mistakes().add('NOT_FOUND', ['name'], missingViewSet(name)).refusal();
    return queueBuild(client, teamId, rows[0].id);
  });
}

/** Null takes its description away. */
export async function describeViewSet(
  service: Service,
  teamId: string,
  { name, description }: { readonly name: string; readonly description?: string | null },
): Promise<Payload<ViewSetRecord>> {
  const mistakes = new Mistakes();
  if (description && (description.length > MAX_DESCRIPTION_LENGTH || /[\0\p{Cs}]/u.test(description))) {
    const message = `A description has at most ${MAX_DESCRIPTION_LENGTH} characters, and no U+0000 or unpaired surrogate.`;
    return mistakes.add('INVALID_VALUE', ['description'], message).refusal();
  }
  const { rows } = await service.pool.query<ViewSetRecord>(
    `UPDATE view_sets SET description = CASE WHEN $3 THEN $4 ELSE description END WHERE team_id = $1 AND name = $2
     RETURNING ${viewSets.columns}`,
    [teamId, nameFault(name) ? null : name, description !== undefined, description],
  );
  return rows[0] ? accepted(rows[0]) : mistakes.add('NOT_FOUND', ['name'], missingViewSet(name)).refusal();
}

async function queueBuild(client: Queryable, teamId: string, id: string): Promise<Payload<ViewSetRecord>> {
  await enqueueBuild(client, { teamId, id });
  const [viewSet] = await viewSets.where(client, teamId, 'id = $2', [id]);
  return accepted(viewSet);
}

export async function viewSetByName(service: Service, teamId: string, name: string): Promise<ViewSetRecord | null> {
  if (nameFault(name)) return null;
  const [viewSet = null] = await viewSets.where(service.pool, teamId, 'name = $2', [name]);
  return viewSet;
}

/** The present state, then later ones, until it is stopped or the view set is deleted. Null if there is no such view set. */
export async function watchViewSet(
  service: Service,
  teamId: string,
  name: string,
): Promise<Watch<ViewSetRecord> | null> {
  const viewSet = await viewSetByName(service, teamId, name);
  if (!viewSet) return null;
  let latest = viewSet;
  const load = async (): Promise<ViewSetRecord> => {
    latest = (await viewSets.byId(service.pool, teamId, viewSet.id)) ?? asDeleted(latest);
    return latest;
  };
  const isFinal = ({ status }: ViewSetRecord): boolean => status === 'DELETED';
  return service.watchers.watch({ topic: `view_sets:${viewSet.id}`, load, isFinal });
}

function asDeleted(last: ViewSetRecord): ViewSetRecord {
  const nothingLeft = { error: null, current: null, pendingChanges: 0, refreshSeconds: null, nextRefreshAt: null };
  return { ...last, ...nothingLeft, status: 'DELETED', revision: last.revision + 1 };
}
