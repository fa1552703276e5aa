import { EMPTY_SCHEMA } from '../rdf/schema.js';
import { decompose } from '../search/decompose.js';
import type { SearchProgress, StopReason } from '../search/outcome.js';
import type { SearchSettings } from '../search/settings.js';
import { inTransaction } from './database/pool.js';
import { isId, type Page, type PageRequest, Records, type StoredRecord } from './database/records.js';
import type { Watch } from './events/watch.js';
import { enqueueSearch } from './jobs/queue.js';
import { recommendationsByIds } from './recommendations.js';
import { schemasByIds } from './schemas.js';
import { checkReasoning, readSettings, type SearchSettingsInput } from './search-settings.js';
import type { Service } from './service.js';
import { sourcesByIds } from './sources.js';
import { accepted, Mistakes, type Payload } from './user-errors.js';
import { parseWorkload, workloadsByIds } from './workloads.js';

export const SEARCH_STATUSES = ['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED'] as const;
export const SEARCH_PHASES = ['QUEUED', 'STATISTICS', 'SEARCHING', 'DONE'] as const;

export type SearchStatus = (typeof SEARCH_STATUSES)[number];
export type SearchPhase = (typeof SEARCH_PHASES)[number];

export interface SearchRecord extends StoredRecord {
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

export interface StartSearchInput extends SearchSettingsInput {
  readonly sourceId: string;
  readonly workloadId: string;
  readonly schemaId?: string | null;
}

const searches = new Records<SearchRecord>(
  'searches',
  `source_id AS "sourceId", workload_id AS "workloadId", schema_id AS "schemaId", settings, status, phase, progress,
   stop_reason AS "stopReason", error, recommendation_id AS "recommendationId", cancel_requested AS "cancelRequested",
   attempt, revision::float8, started_at AS "startedAt", finished_at AS "finishedAt"`,
);

export async function startSearch(
  service: Service,
  teamId: string,
  input: StartSearchInput,
): Promise<Payload<SearchRecord>> {
  const { sourceId, workloadId, schemaId = null, startFrom = null } = input;
  const [[source], [workload], [schema]] = await Promise.all([
    sourcesByIds(service, teamId, [sourceId]),
    workloadsByIds(service, teamId, [workloadId]),
    schemaId === null ? [null] : schemasByIds(service, teamId, [schemaId]),
  ]);
  const mistakes = new Mistakes();
  if (!source) mistakes.addMissing('sourceId', 'source');
  if (!workload) mistakes.addMissing('workloadId', 'workload');
  if (schemaId !== null && !schema) mistakes.addMissing('schemaId', 'schema');
  const settings = await readSettings(input, mistakes);
  if (startFrom !== null) {
    const [earlier] = await recommendationsByIds(service, teamId, [startFrom]);
    if (!earlier) mistakes.addMissing('startFrom', 'recommendation');
  }
  if (source) checkReasoning(settings.reasoning, source.settings.kind === 'HOSTED', mistakes);
  if (workload && settings.reasoning === 'PRE_REFORMULATION') {
    await mistakes.attempt(['reasoning'], async () =>
      decompose(
        await parseWorkload(workload.queries, service.closed),
        schema?.schema ?? EMPTY_SCHEMA,
        settings.reasoning,
      ),
    );
  }
  if (!workload || mistakes.found) return mistakes.refusal();

  const copies = [workload.queries, schema?.schema ?? EMPTY_SCHEMA, settings].map((part) => JSON.stringify(part));
  return inTransaction(service.pool, async (client) => {
    const { rows } = await client.query<SearchRecord>(
      `INSERT INTO searches (team_id, source_id, workload_id, schema_id, start_from_id, queries, schema, settings)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8) RETURNING ${searches.columns}`,
      [teamId, sourceId, workloadId, schemaId, startFrom, ...copies],
    );
    await enqueueSearch(client, rows[0]);
    return accepted(rows[0]);
  });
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

export function searchesByIds(
  service: Service,
  teamId: string,
  ids: readonly string[],
): Promise<(SearchRecord | null)[]> {
  return searches.byIds(service.pool, teamId, ids);
}

export function listSearches(service: Service, teamId: string, page: PageRequest): Promise<Page<SearchRecord>> {
  return searches.page(service.pool, teamId, page);
}

/** The present state, then later ones, and it ends after the final one. Null if there is no such search. */
export async function watchSearch(service: Service, teamId: string, id: string): Promise<Watch<SearchRecord> | null> {
  const load = (): Promise<SearchRecord | null> => searches.byId(service.pool, teamId, id);
  const search = await load();
  return search && service.watchers.watch({ topic: `searches:${id}`, load, isFinal: ({ phase }) => phase === 'DONE' });
}
