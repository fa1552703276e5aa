import type { Warning } from '../rdf/warning.js';
import { inTransaction, type Queryable } from './database/pool.js';
import { type Page, type PageRequest, Records, type StoredRecord } from './database/records.js';
import type { Watch } from './events/watch.js';
import { enqueueBuild } from './jobs/queue.js';
import { recommendationsByIds } from './recommendations.js';
import type { Service } from './service.js';
import { accepted, Mistakes, nameFault, type Payload } from './user-errors.js';

export const VIEW_SET_STATUSES = ['BUILDING', 'READY', 'FAILED'] as const;

export type ViewSetStatus = (typeof VIEW_SET_STATUSES)[number];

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
  /** Of the latest build. */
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

export interface MaterializeViewSetInput {
  readonly recommendationId: string;
  readonly name: string;
}

const IN_SERVICE = 'FROM view_set_versions v WHERE v.view_set_id = view_sets.id AND v.version = view_sets.version';

const viewSets = new Records<ViewSetRecord>(
  'view_sets',
  `name, status, error, revision::float8,
   refreshed_at AS "refreshedAt", refresh_seconds AS "refreshSeconds", next_refresh_at AS "nextRefreshAt",
   coalesce((SELECT s.log_position FROM sources s WHERE s.id = source_id) - log_position, 0)::float8 AS "pendingChanges",
   coalesce((SELECT v.recommendation_id ${IN_SERVICE}), recommendation_id) AS "recommendationId",
   (SELECT json_build_object('version', v.version::text, 'stamp', v.stamp,
      'warnings', v.warnings, 'requests', v.requests, 'buildSeconds', v.build_seconds,
      'builtAt', v.created_at) ${IN_SERVICE}) AS current`,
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
  const mistakes = new Mistakes();
  const [recommendation] = await recommendationsByIds(service, teamId, [recommendationId]);
  if (!recommendation) mistakes.addMissing('recommendationId', 'recommendation');
  mistakes.checkName(['name'], name);
  if (mistakes.found) return mistakes.refusal();

  return inTransaction(service.pool, async (client) => {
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
  const viewSet = await viewSetByName(service, teamId, name);
  if (!viewSet) {
    return new Mistakes().add('NOT_FOUND', ['name'], missingViewSet(name)).refusal();
  }
  return inTransaction(service.pool, async (client) => {
    await client.query(`UPDATE view_sets SET ${REQUEST_BUILD} WHERE id = $1`, [viewSet.id]);
    return queueBuild(client, teamId, viewSet.id);
  });
}

async function queueBuild(client: Queryable, teamId: string, id: string): Promise<Payload<ViewSetRecord>> {
  await enqueueBuild(client, { teamId, id });
  const [viewSet] = await viewSets.where(client, teamId, 'id = $2', [id]);
  return accepted(viewSet);
}

export function viewSetsByIds(
  service: Service,
  teamId: string,
  ids: readonly string[],
): Promise<(ViewSetRecord | null)[]> {
  return viewSets.byIds(service.pool, teamId, ids);
}

export async function viewSetByName(service: Service, teamId: string, name: string): Promise<ViewSetRecord | null> {
  if (nameFault(name)) return null;
  const [viewSet = null] = await viewSets.where(service.pool, teamId, 'name = $2', [name]);
  return viewSet;
}

export function listViewSets(service: Service, teamId: string, page: PageRequest): Promise<Page<ViewSetRecord>> {
  return viewSets.page(service.pool, teamId, page);
}

/** The present state, then later ones, until it is stopped. Null if there is no such view set. */
export async function watchViewSet(
  service: Service,
  teamId: string,
  name: string,
): Promise<Watch<ViewSetRecord> | null> {
  const viewSet = await viewSetByName(service, teamId, name);
  if (!viewSet) return null;
  const load = (): Promise<ViewSetRecord | null> => viewSets.byId(service.pool, teamId, viewSet.id);
  return service.watchers.watch({ topic: `view_sets:${viewSet.id}`, load, isFinal: () => false });
}
