import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../rdf/input-error.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import type { SearchOutcome, SearchProgress } from '../../search/outcome.js';
import { chooseOpenValues, type Opening, withdrawn, withOpenValues } from '../../search/problem/open-values.js';
import type { SearchRequest } from '../../search/problem/problem.js';
import { owlAdvice } from '../../search/report/owl-advice.js';
import { searchAndCount } from '../../search/rounds/counted-search.js';
import type { SearchSettings } from '../../search/settings.js';
import { inTransaction, isLostConnection, type Queryable } from '../database/pool.js';
import type { Watch } from '../events/watch.js';
import { recommendations } from '../recommendations/recommendations.js';
import { type SearchRecord, watchSearch } from '../searches/searches.js';
import type { Service } from '../service.js';
import { type SourceRecord, sourceOfJob } from '../sources/sources.js';
import { type SearchStatistics, takeStatistics, withCounts } from '../statistics/search-statistics.js';
import { onThread } from '../threads/input-threads.js';
import { SearchThreads } from '../threads/search-threads.js';
import { workloadBytesOf } from '../workloads/manifest.js';
import type { RegisteredQuery } from '../workloads/queries.js';
import { parseWorkload } from '../workloads/queries.js';
import type { Attempt } from './attempt.js';
import { enqueueSearch, type JobSubject } from './queue.js';

interface ClaimedSearch extends JobSubject {
  readonly attempt: number;
  readonly sourceId: string;
  readonly queries: readonly RegisteredQuery[];
  readonly schema: RdfsSchema;
  readonly settings: SearchSettings;
  readonly startFromId: string | null;
}

const DONE = `phase = 'DONE', finished_at = now()`;
const RETRY_MILLISECONDS = 500;

export async function claimSearch(service: Service, { teamId, id }: JobSubject): Promise<Attempt | null> {
  const { rows } = await service.pool.query<ClaimedSearch>(
    `UPDATE searches SET attempt = attempt + 1, status = 'RUNNING', phase = 'STATISTICS', progress = NULL,
       started_at = now()
     WHERE team_id = $1 AND id = $2 AND phase <> 'DONE' AND NOT cancel_requested
     RETURNING team_id AS "teamId", id, attempt, source_id AS "sourceId", queries, schema, settings,
       start_from_id AS "startFromId"`,
    [teamId, id],
  );
  if (rows.length > 0) return new SearchAttempt(service, rows[0]);
  // The worker that should have stopped this search is gone, and the best state with it.
  await service.pool.query(
    `UPDATE searches SET status = 'CANCELLED', stop_reason = 'CANCELLED', ${DONE}
     WHERE team_id = $1 AND id = $2 AND phase <> 'DONE'`,
    [teamId, id],
  );
  return null;
}

class SearchAttempt implements Attempt {
  /** Aborted when the worker stops, when the search has been ended or deleted, or when a later attempt begins. */
  private readonly abandoned = new AbortController();
  private readonly cancelled = new AbortController();
  private writingProgress: Promise<unknown> | null = null;

  constructor(
    private readonly service: Service,
    private readonly search: ClaimedSearch,
  ) {}

  async run(stopping: AbortSignal): Promise<void> {
    const { teamId, id, settings } = this.search;
    const watch = await watchSearch(this.service, teamId, id);
    if (!watch) return;
    const thread = new SearchThreads(settings.memoryLimitBytes);
    const stop = (): void => this.abandoned.abort(stopping.reason);
    stopping.addEventListener('abort', stop);
    void this.follow(watch, thread);
    try {
      stopping.throwIfAborted();
      await this.searchOn(thread, this.abandoned.signal);
    } catch (error) {
      if (error instanceof InputError && this.cancelled.signal.aborted) {
        // Cancelled before any state fitted the budget, which is not the budget's fault.
        await this.update(this.service.pool, `status = 'CANCELLED', stop_reason = 'CANCELLED', ${DONE}`);
      } else if (stopping.aborted || !this.abandoned.signal.aborted) throw error;
    } finally {
      stopping.removeEventListener('abort', stop);
      await Promise.all([watch.return(), thread.close(), this.writingProgress]);
    }
  }

  handBack(): Promise<void> {
    return inTransaction(this.service.pool, async (client) => {
      const held = await this.update(client, `status = 'QUEUED', phase = 'QUEUED', progress = NULL, started_at = NULL`);
      if (held) await enqueueSearch(client, this.search);
    });
  }

  async fail(message: string): Promise<void> {
    await this.update(this.service.pool, `status = 'FAILED', error = $3, ${DONE}`, [message]);
  }

  private async follow(watch: Watch<SearchRecord>, thread: SearchThreads): Promise<void> {
    for await (const { attempt, phase, cancelRequested } of watch) {
      if (attempt !== this.search.attempt || phase === 'DONE') this.abandoned.abort();
      else if (cancelRequested) {
        thread.cancel();
        this.cancelled.abort();
      }
    }
    // Unless the process is closing, the search is over or has been deleted.
    if (!this.service.closed.aborted) this.abandoned.abort();
  }

  private async searchOn(thread: SearchThreads, signal: AbortSignal): Promise<void> {
    const { teamId, sourceId, queries, schema, settings, startFromId } = this.search;
    const startFrom = startFromId === null ? null : await recommendations.byId(this.service.pool, teamId, startFromId);
    const earlierViews = startFrom?.recommendation.views;
    const workload = await parseWorkload(
      queries.map((query) => ({ ...query, openValues: [] })),
      schema,
      signal,
    );
    const workloadBytes = workloadBytesOf(queries, workload, schema);
    const request: SearchRequest = { workload, schema, settings, earlierViews, workloadBytes };
    const source = await sourceOfJob(this.service, teamId, sourceId);
    const soleValues = queries.map((query) => query.soleValues ?? []);
    const differences =
      schema.ignoredOwl &&
      (await onThread({ teamId: 'jobs', signal }, 'compareWithOwl', workload, JSON.stringify(schema)));
    const { result: opening, requests } = await withCounts(
      this.service,
      source,
      request,
      signal,
      async (adapter, remaining) => {
        const { open, warnings } = await chooseOpenValues({ ...request, schema: remaining }, soleValues, adapter);
        return { open, warnings: [...(differences ? await owlAdvice(differences, adapter) : []), ...warnings] };
      },
    );
    const searchWith = (chosen: Opening): ReturnType<SearchAttempt['searchWith']> =>
      this.searchWith(chosen, thread, source, request, requests, signal);
    const found = await searchWith(opening).catch((error) => {
      // Views for all values are a guess at what will be asked, and must not be what breaks a budget or a limit.
      const isOverLimit = error instanceof InputError && error.code === 'LIMIT_EXCEEDED';
      if (!isOverLimit || opening.open.flat().length === 0 || this.cancelled.signal.aborted) throw error;
      return searchWith(withdrawn(opening, workload));
    });
    if (!found) return;
    // The outcome may have taken hours, so it waits for a database that is away.
    while (true) {
      try {
        return await this.finish(found.outcome, found.counted);
      } catch (error) {
        if (!isLostConnection(error)) throw error;
        await setTimeout(RETRY_MILLISECONDS, undefined, { signal });
      }
    }
  }

  /** Undefined if the search is no longer this attempt's. `earlierRequests` have already gone to the source for it. */
  private async searchWith(
    { open, warnings: earlier }: Opening,
    thread: SearchThreads,
    source: SourceRecord,
    asLogged: SearchRequest,
    earlierRequests: number | null,
    signal: AbortSignal,
  ): Promise<{ outcome: SearchOutcome; counted: SearchStatistics } | undefined> {
    const request = { ...asLogged, workload: asLogged.workload.map((query, at) => withOpenValues(query, open[at])) };
    const taken = await takeStatistics(this.service, source, request, signal);
    const { requests } = taken.statistics;
    const statistics = { ...taken.statistics, requests: requests === null ? null : requests + (earlierRequests ?? 0) };
    // Explanations pose the same problem again, from the search's copy of the queries.
    const queries = JSON.stringify(
      this.search.queries.map((query, at) => ({ ...query, openValues: query.soleValues && open[at] })),
    );
    if (
      !(await this.update(this.service.pool, `phase = 'SEARCHING', statistics = $3, queries = $4`, [
        statistics,
        queries,
      ]))
    )
      return undefined;
    const { outcome, counted } = await this.searchInRounds(thread, source, request, statistics, signal);
    const warnings = [...taken.warnings, ...earlier, ...outcome.recommendation.warnings];
    return { outcome: { ...outcome, recommendation: { ...outcome.recommendation, warnings } }, counted };
  }

  private async searchInRounds(
    thread: SearchThreads,
    source: SourceRecord,
    request: SearchRequest,
    statistics: SearchStatistics,
    signal: AbortSignal,
  ): Promise<{ outcome: SearchOutcome; counted: SearchStatistics }> {
    const counting = AbortSignal.any([signal, this.cancelled.signal]);
    let { requests } = statistics;
    const outcome = await searchAndCount(request, statistics, {
      runSearch: (round, known, onProgress) => thread.run(round, known, onProgress, signal),
      withSource: async (work) => {
        try {
          const counted = await withCounts(this.service, source, request, counting, work);
          if (requests !== null) requests += counted.requests ?? 0;
          return counted.result;
        } catch (error) {
          signal.throwIfAborted();
          if (!counting.aborted)
            this.service.logger.warn({ cause: String(error) }, `Could not count a search's views.`);
          return undefined;
        }
      },
      onProgress: (progress) => this.report(progress),
      signal: this.cancelled.signal,
    });
    return { outcome, counted: { ...statistics, requests, calibration: outcome.calibration } };
  }

  /** Progress that comes while the database is busy with the last, or is away, is dropped: more will follow. */
  private report(progress: SearchProgress): void {
    this.writingProgress ??= this.update(this.service.pool, 'progress = $3', [progress])
      .catch((error) => this.service.logger.warn({ cause: String(error) }, `Could not store a search's progress.`))
      .finally(() => {
        this.writingProgress = null;
      });
  }

  private finish({ stopReason, progress, recommendation }: SearchOutcome, statistics: SearchStatistics): Promise<void> {
    const status = stopReason === 'CANCELLED' ? 'CANCELLED' : 'SUCCEEDED';
    return inTransaction(this.service.pool, async (client) => {
      const ending = `status = $3, stop_reason = $4, progress = $5, statistics = $6, ${DONE}`;
      if (!(await this.update(client, ending, [status, stopReason, progress, statistics]))) return;
      await client.query(
        `WITH made AS (
           INSERT INTO recommendations (team_id, search_id, source_id, queries, schema, settings, recommendation)
           SELECT team_id, id, source_id, queries, schema, settings, $2 FROM searches WHERE id = $1 RETURNING id)
         UPDATE searches SET recommendation_id = made.id FROM made WHERE searches.id = $1`,
        [this.search.id, recommendation],
      );
    });
  }

  /** The fence. Values count from $3. False if the search is no longer this attempt's. */
  private async update(database: Queryable, changes: string, values: readonly unknown[] = []): Promise<boolean> {
    const { rowCount } = await database.query(
      `UPDATE searches SET ${changes} WHERE id = $1 AND attempt = $2 AND phase <> 'DONE'`,
      [this.search.id, this.search.attempt, ...values],
    );
    return rowCount === 1;
  }
}
