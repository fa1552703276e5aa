import type { NamedQuery, Samples } from '../../query/log/family.js';
import { describeUseless, type LogSummary } from '../../query/log/query-log.js';
import { withPrefixes } from '../../query/syntax/predefined-prefixes.js';
import type { Term } from '../../rdf/term.js';
import { isId, NAME_FILTERS, Records, type StoredRecord } from '../database/records.js';
import { limitExceeded } from '../limits.js';
import type { Service } from '../service.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';
import { foldLogs } from './logs.js';
import { checkQueries, type RefusedQuery, type RegisteredQuery } from './queries.js';

export interface WorkloadRecord extends StoredRecord {
  readonly name: string;
  readonly queries: readonly RegisteredQuery[];
  readonly skipped: readonly RefusedQuery[];
  /** One for each log that it was made from. */
  readonly logs: readonly LogSummary[];
  /** Grows whenever its queries are replaced. */
  readonly revision: number;
  readonly deletedAt: Date | null;
}

interface WorkloadQueryInput {
  readonly name: string;
  readonly sparql: string;
  readonly weight?: number | null;
  readonly parameters?: readonly string[] | null;
  readonly baseIri?: string | null;
  readonly samples?: readonly Samples[] | null;
  readonly soleValues?: readonly Term[] | null;
  readonly aliases?: readonly (Omit<NamedQuery, 'parameters'> & Pick<WorkloadQueryInput, 'parameters'>)[] | null;
}

interface RegisterWorkloadInput {
  readonly name: string;
  readonly queries: readonly WorkloadQueryInput[];
  readonly logs?: readonly AsyncIterable<Uint8Array>[];
  readonly skipUnsupported?: boolean | null;
  /** False leaves out the names that the logs' lines have of their own. */
  readonly keepAliases?: boolean | null;
}

interface UpdateWorkloadInput extends Pick<RegisterWorkloadInput, 'logs' | 'skipUnsupported' | 'keepAliases'> {
  readonly workloadId: string;
  readonly name?: string | null;
  readonly queries?: readonly WorkloadQueryInput[] | null;
}

const COLUMNS = 'name, queries, skipped, logs, revision, deleted_at AS "deletedAt"';

export const workloads = new Records<WorkloadRecord>(
  '(SELECT * FROM workloads WHERE deleted_at IS NULL) AS workloads',
  COLUMNS,
  NAME_FILTERS,
);

/** With the deleted ones that searches still refer to. */
export const searchedWorkloads = new Records<WorkloadRecord>('workloads', COLUMNS);

export async function registerWorkload(
  service: Service,
  teamId: string,
  input: RegisterWorkloadInput,
): Promise<Payload<WorkloadRecord>> {
  const mistakes = new Mistakes();
  mistakes.checkName(['name'], input.name);
  const content = await readContent(service, teamId, input, mistakes);
  if (mistakes.found) return mistakes.refusal();
  const { rows } = await service.pool.query<WorkloadRecord>(
    `INSERT INTO workloads (team_id, name, queries, skipped, logs) VALUES ($1, $2, $3, $4, $5)
     RETURNING ${workloads.columns}`,
    [teamId, input.name, ...content],
  );
  return accepted(rows[0]);
}

/** With queries or logs, all of its queries are replaced. */
export async function updateWorkload(
  service: Service,
  teamId: string,
  { workloadId, name, queries, ...rest }: UpdateWorkloadInput,
): Promise<Payload<WorkloadRecord>> {
  const mistakes = new Mistakes();
  if (name != null) mistakes.checkName(['name'], name);
  const content =
    queries || rest.logs
      ? await readContent(service, teamId, { ...rest, queries: queries ?? [] }, mistakes)
      : [null, null, null];
  if (mistakes.found) return mistakes.refusal();
  const { rows } = await service.pool.query<WorkloadRecord>(
    `UPDATE workloads SET name = coalesce($3, name), queries = coalesce($4::json, queries), skipped = coalesce($5, skipped),
       logs = coalesce($6, logs), revision = revision + ($4::json IS NOT NULL)::integer
     WHERE team_id = $1 AND id = $2 AND deleted_at IS NULL RETURNING ${workloads.columns}`,
    [teamId, isId(workloadId) ? workloadId : null, name, ...content],
  );
  return rows[0] ? accepted(rows[0]) : mistakes.addMissing('workloadId', 'workload').refusal();
}

function bareNames(parameters: WorkloadQueryInput['parameters']): string[] {
  return [...new Set(parameters?.map((parameter) => parameter.replace(/^[?$]/, '')))];
}

/** The queries, those skipped and the logs' summaries, in JSON. They are of use only if no mistake was added. */
async function readContent(
  service: Service,
  teamId: string,
  input: Omit<RegisterWorkloadInput, 'name'>,
  mistakes: Mistakes,
): Promise<string[]> {
  const { limits, prefixes } = service.settings;
  const sender = { teamId, signal: service.closed };
  const isTooMany = (field: string, count: number): boolean => {
    if (count <= limits.workloadQueries) return false;
    const { code, message } = limitExceeded(limits, 'workloadQueries', `The workload has ${count} queries`);
    mistakes.add(code, [field], message);
    return true;
  };
  if (isTooMany('queries', input.queries.length)) return [];
  const folded = await mistakes.attempt(['logs'], () => foldLogs(sender, input.logs ?? [], service.settings));
  if (!folded) return [];
  const logs = folded.summaries.map((summary) => mistakes.include(summary));
  const listed = input.queries.map(({ name, sparql, weight, parameters, baseIri, samples, soleValues, aliases }) => ({
    name,
    sparql: withPrefixes(sparql, prefixes),
    weight: weight ?? 1,
    parameters: bareNames(parameters),
    baseIri: baseIri ?? undefined,
    samples: samples ?? undefined,
    soleValues: soleValues ?? undefined,
    aliases: aliases?.map((alias) => ({
      ...alias,
      sparql: withPrefixes(alias.sparql, prefixes),
      parameters: bareNames(alias.parameters),
    })),
  }));
  const given = [
    ...listed,
    ...folded.queries.map((query) => (input.keepAliases === false ? { ...query, aliases: [] } : query)),
  ];
  if (isTooMany('logs', given.length) || isTooMany('queries', given.flatMap(({ aliases = [] }) => aliases).length))
    return [];
  const skipped = await checkQueries(sender, limits, given, input.skipUnsupported ?? false, mistakes);
  const skippedNames = new Set(skipped.map(({ name }) => name));
  const queries = given.filter(({ name }) => !skippedNames.has(name));
  if (given.length === 0 && logs.length === 0) {
    mistakes.add('INVALID_VALUE', ['queries'], 'A workload needs at least one query.');
  }
  // With nothing to go on with, the causes are what the user needs to know.
  if (queries.length === 0 && !mistakes.found) {
    await checkQueries(sender, limits, given, false, mistakes);
    for (const [at, summary] of logs.entries()) {
      if (summary) mistakes.add('INVALID_VALUE', ['logs', at], describeUseless(summary));
    }
  }
  return [queries, skipped, logs].map((part) => JSON.stringify(part));
}
