import { EMPTY_SCHEMA } from '../../rdf/schema.js';
import type { SearchProgress, StopReason } from '../../search/outcome.js';
import type { SearchSettings } from '../../search/settings.js';
import { changeCatalogue } from '../catalogue/lock.js';
import type { Queryable } from '../database/pool.js';
import { isId, NAME_FILTERS, Records, type StoredRecord } from '../database/records.js';
import type { Watch } from '../events/watch.js';
import { enqueueSearch } from '../jobs/queue.js';
import { limitExceeded } from '../limits.js';
import { recommendations } from '../recommendations/recommendations.js';
import { schemaTexts } from '../schemas/schemas.js';
import type { Service } from '../service.js';
import { sources } from '../sources/sources.js';
import { onThread } from '../threads/input-threads.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';
import { workloads } from '../workloads/workloads.js';
import { checkReasoning, readSearchSettings, type SearchSettingsInput, withinLimits } from './settings.js';

export const SEARCH_STATUSES = ['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED'] as const;
export const SEARCH_PHASES = ['QUEUED', 'STATISTICS', 'SEARCHING', 'DONE'] as const;

type SearchStatus = (typeof SEARCH_STATUSES)[number];
type SearchPhase = (typeof SEARCH_PHASES)[number];

export interface SearchRecord extends StoredRecord {
  readonly name: string | null;
  readonly sourceId: string;
  readonly workloadId: string;
  readonly schemaId: string | null;
  readonly settings: SearchSettings;
  readonly status: SearchStatus;
  readonly phase: SearchPhase;
  /** Null until the search itself has begun. */
  readonly progress: SearchProgress | null;
  readonly stopReason: StopReason | null;
  readonly error: string | null;
  /** Set with the phase DONE, unless the search failed or was cancelled before it had a state. */
  readonly recommendationId: string | null;
  readonly cancelRequested: boolean;
  /** How often a worker has taken the search up. */
  readonly attempt: number;
  /** Grows with every change of the record. */
  readonly revision: number;
  readonly startedAt: Date | null;
  readonly finishedAt: Date | null;
}

interface StartSearchInput extends SearchSettingsInput {
  readonly name?: string | null;
  readonly sourceId: string;
  readonly workloadId: string;
  readonly schemaId?: string | null;
}

export const searches = new Records<SearchRecord>(
  'searches',
  `name, source_id AS "sourceId", workload_id AS "workloadId", schema_id AS "schemaId", settings, status, phase, progress,
   stop_reason AS "stopReason", error, recommendation_id AS "recommendationId", cancel_requested AS "cancelRequested",
   attempt, revision::float8, started_at AS "startedAt", finished_at AS "finishedAt"`,
  {
    ...NAME_FILTERS,
    status: (statuses) => `status = ANY(${statuses})`,
    strategy: (strategy) => `settings->>'strategy' = ${strategy}`,
    sourceId: (id) => `source_id = ${id}`,
    workloadId: (id) => `workload_id = ${id}`,
    schemaId: (id) => `schema_id = ${id}`,
  },
);

export async function startSearch(
  service: Service,
  teamId: string,
  input: StartSearchInput,
): Promise<Payload<SearchRecord>> {
  const { name = null, sourceId, workloadId, schemaId = null, startFrom = null } = input;
  const [source, workload, schema] = await Promise.all([
    sources.byId(service.pool, teamId, sourceId),
    workloads.byId(service.pool, teamId, workloadId),
    schemaId === null ? null : schemaTexts.byId(service.pool, teamId, schemaId),
  ]);
  const mistakes = new Mistakes();
  if (name !== null) mistakes.checkName(['name'], name);
  if (!source) mistakes.addMissing('sourceId', 'source');
  if (!workload) mistakes.addMissing('workloadId', 'workload');
  if (schemaId !== null && !schema) mistakes.addMissing('schemaId', 'schema');
  const settings = withinLimits(await readSearchSettings(input, mistakes), input, service.settings.limits, mistakes);
  if (startFrom !== null) {
    const earlier = await recommendations.byId(service.pool, teamId, startFrom);
    if (!earlier) mistakes.addMissing('startFrom', 'recommendation');
  }
  if (source) checkReasoning(settings.reasoning, source.settings.kind === 'HOSTED', mistakes);
  const statements = schema?.json ?? JSON.stringify(EMPTY_SCHEMA);
  if (workload && settings.reasoning === 'PRE_REFORMULATION') {
    await mistakes.attempt(['reasoning'], () =>
      onThread({ teamId, signal: service.closed }, 'checkPreReformulation', workload.queries, statements),
    );
  }
  if (!workload || mistakes.found) return mistakes.refusal();

  const copies = [JSON.stringify(workload.queries), statements, JSON.stringify(settings)];
  const revisions = [workload.revision, schema?.revision ?? 1];
  return changeCatalogue(service, teamId, async (client) => {
    await checkMayStart(service, client, teamId, input, mistakes);
    if (mistakes.found) return mistakes.refusal();
    const { rows } = await client.query<SearchRecord>(
      `INSERT INTO searches (team_id, name, source_id, workload_id, schema_id, start_from_id, queries, schema, settings,
         workload_revision, schema_revision)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) RETURNING ${searches.columns}`,
      [teamId, name, sourceId, workloadId, schemaId, startFrom, ...copies, ...revisions],
    );
    await enqueueSearch(client, rows[0]);
    return accepted(rows[0]);
  });
}

/** What only holds with the catalogue locked: nothing has been deleted since it was read, and the team has room. */
async function checkMayStart(
  { settings: { limits } }: Service,
  client: Queryable,
  teamId: string,
  { sourceId, workloadId, schemaId, startFrom }: StartSearchInput,
  mistakes: Mistakes,
): Promise<void> {
  const { rows } = await client.query<Record<'source' | 'workload' | 'schema' | 'earlier', boolean> & { open: number }>(
    `SELECT EXISTS (SELECT FROM sources WHERE id = $2) AS source,
       EXISTS (SELECT FROM workloads WHERE id = $3 AND deleted_at IS NULL) AS workload,
       EXISTS (SELECT FROM schemas WHERE id = $4 AND deleted_at IS NULL) AS schema,
       EXISTS (SELECT FROM recommendations WHERE id = $5) AS earlier,
       (SELECT count(*)::integer FROM searches WHERE team_id = $1 AND phase <> 'DONE') AS open`,
    [teamId, sourceId, workloadId, schemaId, startFrom],
  );
  const [{ source, workload, schema, earlier, open }] = rows;
  if (!source) mistakes.addMissing('sourceId', 'source');
  if (!workload) mistakes.addMissing('workloadId', 'workload');
  if (schemaId != null && !schema) mistakes.addMissing('schemaId', 'schema');
  if (startFrom != null && !earlier) mistakes.addMissing('startFrom', 'recommendation');
  if (open < limits.teamSearches) return;
  const excess = `With this one, the team would have ${open + 1} searches queued or running`;
  const { code, message } = limitExceeded(limits, 'teamSearches', excess);
  mistakes.add(code, [], `${message} Wait for one to end, or cancel one.`);
}

/** Null takes its name away. */
export async function renameSearch(
  service: Service,
  teamId: string,
  { searchId, name }: { readonly searchId: string; readonly name?: string | null },
): Promise<Payload<SearchRecord>> {
  const mistakes = new Mistakes();
  if (name != null) mistakes.checkName(['name'], name);
  if (mistakes.found) return mistakes.refusal();
  const { rows } = await service.pool.query<SearchRecord>(
    `UPDATE searches SET name = CASE WHEN $3 THEN $4 ELSE name END WHERE team_id = $1 AND id = $2
     RETURNING ${searches.columns}`,
    [teamId, isId(searchId) ? searchId : null, name !== undefined, name],
  );
  return rows[0] ? accepted(rows[0]) : mistakes.addMissing('searchId', 'search').refusal();
}

/**
 * A search that has no state yet ends at once. One that has is told to stop, and ends moments later with its best
 * state. One that has ended stays as it is.
 */
export async function cancelSearch(
  service: Service,
  teamId: string,
  { searchId }: { readonly searchId: string },
): Promise<Payload<SearchRecord>> {
  await service.pool.query(
    `UPDATE searches SET cancel_requested = true,
       status      = CASE WHEN phase = 'SEARCHING' THEN status ELSE 'CANCELLED' END,
       phase       = CASE WHEN phase = 'SEARCHING' THEN phase ELSE 'DONE' END,
       stop_reason = CASE WHEN phase <> 'SEARCHING' THEN 'CANCELLED' END,
       finished_at = CASE WHEN phase <> 'SEARCHING' THEN now() END
     WHERE team_id = $1 AND id = $2 AND phase <> 'DONE' AND NOT cancel_requested`,
    [teamId, isId(searchId) ? searchId : null],
  );
  const search = await searches.byId(service.pool, teamId, searchId);
  return search ? accepted(search) : new Mistakes().addMissing('searchId', 'search').refusal();
}

/** The present state, then later ones, and it ends after the final one. Null if there is no such search. */
export async function watchSearch(service: Service, teamId: string, id: string): Promise<Watch<SearchRecord> | null> {
  const load = (): Promise<SearchRecord | null> => searches.byId(service.pool, teamId, id);
  const search = await load();
  return search && service.watchers.watch({ topic: `searches:${id}`, load, isFinal: ({ phase }) => phase === 'DONE' });
}
