import { setImmediate } from 'node:timers/promises';
import type { WorkloadQuery } from '../query/algebra.js';
import { describeUseless, type LogSummary, QueryLog } from '../query/log/query-log.js';
import { parseQuery } from '../query/parse.js';
import { type Page, type PageRequest, Records, type StoredRecord } from './database/records.js';
import type { Service } from './service.js';
import { accepted, Mistakes, type Payload } from './user-errors.js';
import { checkQueries, checkSparql, type RefusedQuery, type RegisteredQuery } from './workload-queries.js';

export type { RegisteredQuery };

export interface WorkloadRecord extends StoredRecord {
  readonly name: string;
  readonly queries: readonly RegisteredQuery[];
  readonly skipped: readonly RefusedQuery[];
  /** One for each log that it was made from. */
  readonly logs: readonly LogSummary[];
}

export interface WorkloadQueryInput {
  readonly name: string;
  readonly sparql: string;
  readonly weight?: number | null;
  readonly parameters?: readonly string[] | null;
  readonly baseIri?: string | null;
}

export interface RegisterWorkloadInput {
  readonly name: string;
  readonly queries: readonly WorkloadQueryInput[];
  readonly logs?: readonly AsyncIterable<Uint8Array>[];
  readonly skipUnsupported?: boolean | null;
}

const workloads = new Records<WorkloadRecord>('workloads', 'name, queries, skipped, logs');

export async function registerWorkload(
  service: Service,
  teamId: string,
  input: RegisterWorkloadInput,
): Promise<Payload<WorkloadRecord>> {
  const mistakes = new Mistakes();
  mistakes.checkName(['name'], input.name);
  const log = new QueryLog(checkSparql);
  const logs: (LogSummary | null)[] = [];
  for (const [at, bytes] of (input.logs ?? []).entries()) {
    logs.push(await mistakes.attempt(['logs', at], () => log.read(bytes)));
  }
  const listed = input.queries.map(({ name, sparql, weight, parameters, baseIri }) => ({
    name,
    sparql,
    weight: weight ?? 1,
    parameters: [...new Set(parameters?.map((parameter) => parameter.replace(/^[?$]/, '')))],
    baseIri: baseIri ?? undefined,
  }));
  const given = [...listed, ...(await log.queries())];
  const skipped = await checkQueries(given, input.skipUnsupported ?? false, mistakes);
  const skippedNames = new Set(skipped.map(({ name }) => name));
  const queries = given.filter(({ name }) => !skippedNames.has(name));
  if (given.length === 0 && logs.length === 0) {
    mistakes.add('INVALID_VALUE', ['queries'], 'A workload needs at least one query.');
  }
  // With nothing to go on with, the causes are what the user needs to know.
  if (queries.length === 0 && !mistakes.found) {
    await checkQueries(given, false, mistakes);
    for (const [at, summary] of logs.entries()) {
      if (summary) mistakes.add('INVALID_VALUE', ['logs', at], describeUseless(summary));
    }
  }
  if (mistakes.found) return mistakes.refusal();

  const { rows } = await service.pool.query<WorkloadRecord>(
    `INSERT INTO workloads (team_id, name, queries, skipped, logs) VALUES ($1, $2, $3, $4, $5)
     RETURNING ${workloads.columns}`,
    [teamId, input.name, JSON.stringify(queries), JSON.stringify(skipped), JSON.stringify(logs)],
  );
  return accepted(rows[0]);
}

export async function parseWorkload(
  queries: readonly RegisteredQuery[],
  signal: AbortSignal,
): Promise<WorkloadQuery[]> {
  const workload: WorkloadQuery[] = [];
  for (const { name, weight, sparql, baseIri, parameters } of queries) {
    workload.push({ name, weight, query: parseQuery(sparql, baseIri, parameters) });
    await setImmediate(undefined, { signal });
  }
  return workload;
}

export function workloadsByIds(
  service: Service,
  teamId: string,
  ids: readonly string[],
): Promise<(WorkloadRecord | null)[]> {
  return workloads.byIds(service.pool, teamId, ids);
}

export function listWorkloads(service: Service, teamId: string, page: PageRequest): Promise<Page<WorkloadRecord>> {
  return workloads.page(service.pool, teamId, page);
}
