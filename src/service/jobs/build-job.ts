import type { ViewSetChanges } from '../../engine/format/changes.js';
import { SnapshotBuilder } from '../../engine/format/snapshot-builder.js';
import { InputError } from '../../rdf/input-error.js';
import type { Warning } from '../../rdf/warning.js';
import { viewQueries } from '../../search/source-queries.js';
import { SqlReader } from '../../sources/sql/reader.js';
import { inTransaction, type Queryable } from '../database/pool.js';
import { logPosition, wakeMaintainers } from '../freshness/change-log.js';
import { SCHEDULE_NEXT } from '../freshness/schedule.js';
import { limitExceeded } from '../limits.js';
import { recommendations } from '../recommendations/recommendations.js';
import type { Service } from '../service.js';
import { sourceOfJob } from '../sources/sources.js';
import { sourceWarnings } from '../sources/warnings.js';
import { readChain } from '../versions/chain.js';
import type { Comparison, SnapshotFile } from '../versions/file-work.js';
import { insertVersion, type NewVersion } from '../versions/insert.js';
import { nextVersion } from '../versions/version.js';
import { describeWorkload, rewriteAliases } from '../workloads/manifest.js';
import type { Attempt } from './attempt.js';
import { enqueueBuild, type JobSubject } from './queue.js';

interface ClaimedBuild extends JobSubject {
  readonly attempt: number;
  readonly name: string;
  readonly recommendationId: string;
  /** The version in service. Nothing else moves it while a build is asked for. */
  readonly version: string | null;
  /** Whether changes can lead from that version to this build's. */
  readonly continues: boolean;
  /** The requests that this build meets. A later one has a job of its own, and keeps the status at BUILDING. */
  readonly requests: string;
}

interface BuiltSnapshot extends Pick<NewVersion, 'warnings' | 'requests' | 'countCeiling'> {
  readonly file: SnapshotFile;
  readonly sourceId: string;
  /** Of the last change of a hosted source that its rows reflect. */
  readonly position: string;
  readonly rows: number;
}

const CHECK_MILLISECONDS = 1_000;

export async function claimBuild(service: Service, { teamId, id }: JobSubject): Promise<Attempt | null> {
  const { rows } = await service.pool.query<ClaimedBuild>(
    `UPDATE view_sets SET attempt = attempt + 1 WHERE team_id = $1 AND id = $2 AND status = 'BUILDING'
     RETURNING team_id AS "teamId", id, attempt, name, recommendation_id AS "recommendationId",
       version, requests, EXISTS (
         SELECT FROM view_set_versions v WHERE (v.view_set_id, v.version) = (view_sets.id, view_sets.version)
           AND v.recommendation_id = view_sets.recommendation_id AND v.count_ceiling IS NOT NULL) AS continues`,
    [teamId, id],
  );
  return rows.length > 0 ? new BuildAttempt(service, rows[0]) : null;
}

function budgetWarnings(bytes: number, budget = Number.POSITIVE_INFINITY): Warning[] {
  if (bytes <= budget) return [];
  const message =
    `The snapshot takes ${bytes} bytes, which is more than the budget of ${budget}. ` +
    'The search keeps to a budget by its estimates. Search again with a smaller one.';
  return [{ code: 'OVER_BUDGET', message }];
}

class BuildAttempt implements Attempt {
  constructor(
    private readonly service: Service,
    private readonly build: ClaimedBuild,
  ) {}

  async run(stopping: AbortSignal): Promise<void> {
    const abandoned = new AbortController();
    const stop = (): void => abandoned.abort(stopping.reason);
    stopping.addEventListener('abort', stop);
    // A read of the source can take hours, which are better not spent on a view set that is gone.
    const check = setInterval(async () => (await this.isWanted()) || abandoned.abort(), CHECK_MILLISECONDS);
    try {
      stopping.throwIfAborted();
      await this.make(abandoned.signal);
    } catch (error) {
      if (stopping.aborted || (await this.isWanted())) throw error;
    } finally {
      clearInterval(check);
      stopping.removeEventListener('abort', stop);
    }
  }

  /** False once the view set has been deleted, or a later attempt has begun. */
  private isWanted(): Promise<boolean> {
    return this.service.pool
      .query('SELECT FROM view_sets WHERE id = $1 AND attempt = $2', [this.build.id, this.build.attempt])
      .then(
        ({ rowCount }) => rowCount === 1,
        () => true,
      );
  }

  private async make(signal: AbortSignal): Promise<void> {
    const start = performance.now();
    const { teamId, id, recommendationId, version } = this.build;
    const to = nextVersion(version);
    const built = await this.readViews(to, signal);
    const comparison = await this.compare(built.file.bytes, to, signal);
    const buildSeconds = (performance.now() - start) / 1000;
    await inTransaction(this.service.pool, async (client) => {
      const isLatestAttempt = await this.putInService(client, comparison === 'SAME' ? version : to.version, built);
      if (!isLatestAttempt || comparison === 'SAME') return;
      const changes = comparison === 'TOO_DIFFERENT' ? null : comparison;
      await insertVersion(client, { ...built, ...to, teamId, viewSetId: id, recommendationId, changes, buildSeconds });
    });
  }

  handBack(): Promise<void> {
    return enqueueBuild(this.service.pool, this.build);
  }

  async fail(message: string): Promise<void> {
    await this.service.pool.query(
      `UPDATE view_sets SET status = 'FAILED', error = $4, ${SCHEDULE_NEXT}
       WHERE id = $1 AND attempt = $2 AND requests = $3`,
      [...this.fence, message],
    );
  }

  private get fence(): unknown[] {
    return [this.build.id, this.build.attempt, this.build.requests];
  }

  private async readViews(to: ViewSetChanges['to'], signal: AbortSignal): Promise<BuiltSnapshot> {
    const { teamId, recommendationId, name } = this.build;
    const record = await recommendations.byId(this.service.pool, teamId, recommendationId);
    if (!record) throw new InputError('NOT_FOUND', 'The recommendation no longer exists.');
    const { views, rewritings } = record.recommendation;
    const { reasoning, storageBudgetBytes } = record.settings;
    const source = await sourceOfJob(this.service, teamId, record.sourceId);
    const { adapter, remaining } = await this.service.adapters.under(source, record.schema, reasoning);
    const queries = viewQueries(views, remaining, reasoning);
    const workload = describeWorkload(record.queries, record.schema, reasoning);
    const aliases = await rewriteAliases(record, signal);
    const builder = new SnapshotBuilder({
      name,
      ...to,
      views,
      queries: [...rewritings, ...aliases.rewritings],
      workload,
    });
    let countCeiling = 1;
    let position = '0';
    let rowsRead = 0;
    const { limits } = this.service.settings;
    const report = await adapter.read(async (reader) => {
      const isHosted = source.settings.kind === 'HOSTED' && reader instanceof SqlReader;
      if (isHosted) position = await logPosition(reader.run, source.id);
      for await (const { view, rows, counts } of reader.rows(queries)) {
        rowsRead += rows.length;
        if (rowsRead > limits.viewSetRows) {
          throw limitExceeded(limits, 'viewSetRows', `The views have at least ${rowsRead} rows`);
        }
        builder.add(view, rows, counts);
        for (const count of counts ?? []) countCeiling = Math.max(countCeiling, count);
      }
      return reader.report?.();
    }, signal);
    const bytes = builder.finish();
    return {
      file: { bytes, views: builder.sizes.map((size, at) => ({ name: views[at].name, ...size })) },
      sourceId: source.id,
      position,
      rows: rowsRead,
      countCeiling,
      warnings: [
        ...sourceWarnings(source.warnings, report?.warnings ?? []),
        ...aliases.warnings,
        ...budgetWarnings(bytes.length, storageBudgetBytes),
      ],
      requests: report?.requests ?? null,
    };
  }

  private async compare(bytes: Uint8Array, to: ViewSetChanges['to'], signal: AbortSignal): Promise<Comparison> {
    const { teamId, id, version, continues } = this.build;
    const previous = continues && version && (await readChain(this.service, { teamId, viewSetId: id, version }));
    return previous ? this.service.threads.compareFiles({ previous, bytes, to }, signal) : 'TOO_DIFFERENT';
  }

  private async putInService(client: Queryable, version: string | null, built: BuiltSnapshot): Promise<boolean> {
    const { rowCount } = await client.query(
      `UPDATE view_sets SET version = $4, source_id = $5, log_position = $6, rebuild_position = 0,
         row_ceiling = $7, refreshed_at = now(), ${SCHEDULE_NEXT},
         status = CASE WHEN requests = $3 THEN 'READY' ELSE status END
       WHERE id = $1 AND attempt = $2 AND recommendation_id = $8`,
      [...this.fence, version, built.sourceId, built.position, built.rows, this.build.recommendationId],
    );
    // For the changes that came while it ran.
    await wakeMaintainers(client);
    return rowCount === 1;
  }
}
