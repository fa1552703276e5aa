import { createHash } from 'node:crypto';
import { manifestWorkload } from '../../engine/manifest-workload.js';
import { SnapshotBuilder } from '../../engine/snapshot-builder.js';
import { InputError } from '../../rdf/input-error.js';
import type { Warning } from '../../rdf/warning.js';
import { viewQueries } from '../../search/recommend.js';
import { inTransaction, type Queryable } from '../database/pool.js';
import { recommendationsByIds } from '../recommendations.js';
import type { Service } from '../service.js';
import { writeChunks } from '../snapshots.js';
import { sourceWarnings } from '../sources/warnings.js';
import { sourceOfJob } from '../sources.js';
import type { ViewSetVersion } from '../view-sets.js';
import type { Attempt } from './attempt.js';
import { enqueueBuild, type JobSubject } from './queue.js';

interface ClaimedBuild extends JobSubject {
  readonly attempt: number;
  readonly name: string;
  readonly recommendationId: string;
  /** The version to make. */
  readonly version: string;
  /** The requests that this build meets. A later one has a job of its own, and keeps the status at BUILDING. */
  readonly requests: string;
}

interface BuiltSnapshot extends Pick<ViewSetVersion, 'views' | 'warnings' | 'requests'> {
  readonly bytes: Uint8Array;
}

export const VERSIONS_KEPT = 5;

export async function claimBuild(service: Service, { teamId, id }: JobSubject): Promise<Attempt | null> {
  const { rows } = await service.pool.query<ClaimedBuild>(
    `UPDATE view_sets SET attempt = attempt + 1 WHERE team_id = $1 AND id = $2 AND status = 'BUILDING'
     RETURNING team_id AS "teamId", id, attempt, name, recommendation_id AS "recommendationId",
       coalesce(version, 0) + 1 AS version, requests`,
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
    const start = performance.now();
    const snapshot = await this.readViews(stopping);
    await this.publish(snapshot, (performance.now() - start) / 1000);
  }

  handBack(): Promise<void> {
    return enqueueBuild(this.service.pool, this.build);
  }

  async fail(message: string): Promise<void> {
    await this.service.pool.query(
      `UPDATE view_sets SET status = 'FAILED', error = $4 WHERE id = $1 AND attempt = $2 AND requests = $3`,
      [...this.fence, message],
    );
  }

  private get fence(): unknown[] {
    return [this.build.id, this.build.attempt, this.build.requests];
  }

  private async readViews(signal: AbortSignal): Promise<BuiltSnapshot> {
    const { teamId, recommendationId, name, version } = this.build;
    const [record] = await recommendationsByIds(this.service, teamId, [recommendationId]);
    if (!record) throw new InputError('NOT_FOUND', 'The recommendation no longer exists.');
    const { views, rewritings } = record.recommendation;
    const { reasoning, storageBudgetBytes } = record.settings;
    const source = await sourceOfJob(this.service, teamId, record.sourceId);
    const { adapter, remaining } = await this.service.adapters.under(source, record.schema, reasoning);
    const queries = viewQueries(views, remaining, reasoning);
    const workload = manifestWorkload(record.queries, record.schema);
    const builder = new SnapshotBuilder({ name, version, views, queries: rewritings, workload });
    const report = await adapter.read(async (reader) => {
      for await (const { view, rows, counts } of reader.rows(queries)) builder.add(view, rows, counts);
      return reader.report?.();
    }, signal);
    const bytes = builder.finish();
    return {
      bytes,
      views: builder.sizes.map((size, at) => ({ name: views[at].name, ...size })),
      warnings: [
        ...sourceWarnings(source.warnings, report?.warnings ?? []),
        ...budgetWarnings(bytes.length, storageBudgetBytes),
      ],
      requests: report?.requests ?? null,
    };
  }

  /** One transaction, so the version appears whole or not at all. */
  private publish({ bytes, views, warnings, requests }: BuiltSnapshot, seconds: number): Promise<void> {
    const { teamId, id, version, recommendationId } = this.build;
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    return inTransaction(this.service.pool, async (client) => {
      if (!(await this.putInService(client))) return;
      await client.query(
        `INSERT INTO view_set_versions
           (team_id, view_set_id, version, recommendation_id, snapshot_bytes, sha256, views, build_seconds, warnings,
            requests)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
        [
          teamId,
          id,
          version,
          recommendationId,
          bytes.length,
          sha256,
          JSON.stringify(views),
          seconds,
          JSON.stringify(warnings),
          requests,
        ],
      );
      await writeChunks(client, { teamId, viewSetId: id, version }, bytes);
      await client.query('DELETE FROM view_set_versions WHERE view_set_id = $1 AND version + $3 <= $2', [
        id,
        version,
        VERSIONS_KEPT,
      ]);
    });
  }

  private async putInService(client: Queryable): Promise<boolean> {
    const { rowCount } = await client.query(
      `UPDATE view_sets SET version = $4, status = CASE WHEN requests = $3 THEN 'READY' ELSE status END
       WHERE id = $1 AND attempt = $2`,
      [...this.fence, this.build.version],
    );
    return rowCount === 1;
  }
}
