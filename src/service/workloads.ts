import { setImmediate } from 'node:timers/promises';
import type { WorkloadQuery } from '../query/algebra.js';
import { parseQuery } from '../query/parse.js';
import type { Place } from '../rdf/input-error.js';
import { type Page, type PageRequest, Records, type StoredRecord } from './database/records.js';
import type { Service } from './service.js';
import { accepted, Mistakes, type Payload } from './user-errors.js';

/** A query as its author wrote it. Only the text is stored, so a new release is free to parse it differently. */
export interface RegisteredQuery {
  readonly name: string;
  readonly sparql: string;
  readonly weight: number;
  readonly parameters: readonly string[];
}

export interface WorkloadRecord extends StoredRecord {
  readonly name: string;
  readonly queries: readonly RegisteredQuery[];
}

export interface WorkloadQueryInput {
  readonly name: string;
  readonly sparql: string;
  readonly weight?: number | null;
  readonly parameters?: readonly string[] | null;
}

export interface RegisterWorkloadInput {
  readonly name: string;
  readonly queries: readonly WorkloadQueryInput[];
}

const workloads = new Records<WorkloadRecord>('workloads', 'name, queries');

export async function registerWorkload(
  service: Service,
  teamId: string,
  input: RegisterWorkloadInput,
): Promise<Payload<WorkloadRecord>> {
  const queries = input.queries.map(({ name, sparql, weight, parameters }) => ({
    name,
    sparql,
    weight: weight ?? 1,
    parameters: parameters ?? [],
  }));
  const mistakes = new Mistakes();
  mistakes.checkName(['name'], input.name);
  if (queries.length === 0) mistakes.add('INVALID_VALUE', ['queries'], 'A workload needs at least one query.');
  const names = new Set<string>();
  for (const [at, query] of queries.entries()) {
    if (names.has(query.name)) {
      mistakes.add('CONFLICT', ['queries', at, 'name'], `An earlier query is named ${JSON.stringify(query.name)} too.`);
    }
    names.add(query.name);
    await checkQuery(query, at, mistakes);
    // A long workload takes seconds to parse, and other requests should not wait for it.
    await setImmediate();
  }
  if (mistakes.found) return mistakes.refusal();

  const { rows } = await service.pool.query<WorkloadRecord>(
    `INSERT INTO workloads (team_id, name, queries) VALUES ($1, $2, $3) RETURNING ${workloads.columns}`,
    [teamId, input.name, JSON.stringify(queries)],
  );
  return accepted(rows[0]);
}

async function checkQuery(query: RegisteredQuery, at: number, mistakes: Mistakes): Promise<void> {
  const { name, sparql, weight, parameters } = query;
  const path = (field: keyof RegisteredQuery): string[] => ['queries', String(at), field];
  mistakes.checkName(path('name'), name);
  const nul = sparql.indexOf('\0');
  if (nul < 0) await mistakes.attempt(path('sparql'), () => parseQuery(sparql));
  else mistakes.add('SYNTAX', path('sparql'), 'The query holds the character U+0000.', placeOf(sparql, nul));
  if (!(Number.isFinite(weight) && weight > 0)) {
    mistakes.add('INVALID_VALUE', path('weight'), `A weight must be a number above 0, not ${weight}.`);
  }
  if (parameters.length > 0) mistakes.add('UNSUPPORTED', path('parameters'), 'Query parameters are not supported.');
}

function placeOf(text: string, offset: number): Place {
  const before = text.slice(0, offset);
  return { line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
}

export async function parseWorkload(
  queries: readonly RegisteredQuery[],
  signal: AbortSignal,
): Promise<WorkloadQuery[]> {
  const workload: WorkloadQuery[] = [];
  for (const { name, weight, sparql } of queries) {
    workload.push({ name, weight, query: parseQuery(sparql) });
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
