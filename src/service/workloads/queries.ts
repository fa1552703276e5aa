import type { WorkloadQuery } from '../../query/algebra/algebra.js';
import { MAX_SAMPLE_CHARACTERS, MAX_SAMPLES, type NamedQuery, type Samples } from '../../query/log/family.js';
import { InputError, type InputErrorCode, type Place } from '../../rdf/input-error.js';
import { DEFAULT_READ_LIMITS, type QueryLimits } from '../../rdf/read-limits.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import type { Term } from '../../rdf/term.js';
import { needsUnfolding } from '../../reformulation/owl/theory.js';
import { withOpenValues } from '../../search/problem/open-values.js';
import { INPUT_TASKS, type QueryInput, type Signature } from '../threads/input-tasks.js';
import { onThread, readText, type Sender } from '../threads/input-threads.js';
import { accepted, Mistakes, type Payload } from '../user-errors.js';

/** A query as its author wrote it. Only the text is stored, so a new release is free to parse it differently. */
export interface RegisteredQuery {
  readonly name: string;
  readonly sparql: string;
  readonly weight: number;
  readonly parameters: readonly string[];
  readonly baseIri?: string;
  /** These three are as in `FoldedQuery`. */
  readonly samples?: readonly Samples[];
  readonly soleValues?: readonly Term[];
  readonly aliases?: readonly NamedQuery[];
  /** In a search's own copy: those of `soleValues` in whose places the views are to hold every value. */
  readonly openValues?: readonly Term[];
}

export interface RefusedQuery extends Place {
  readonly name: string;
  readonly code: InputErrorCode;
  readonly message: string;
}

/** Causes that are no mistake of the query's author, so that the user may choose to go on without the query. */
const SKIPPABLE: readonly InputErrorCode[] = ['UNSUPPORTED', 'LIMIT_EXCEEDED'];

/** Throws `InputError` for a query of a log that cannot be stored or answered. */
export function checkSparql(sparql: string): void {
  INPUT_TASKS.check({ sparql }, DEFAULT_READ_LIMITS);
}

async function refusalOf(sender: Sender, limits: QueryLimits, query: NamedQuery): Promise<RefusedQuery | undefined> {
  try {
    await readText(sender, query.sparql.length, 'check', query, limits);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name: query.name, code: error.code, message: error.message, ...error.place };
  }
}

/** Checks one query as a workload would. */
export async function checkQuery(sender: Sender, limits: QueryLimits, query: QueryInput): Promise<Payload<Signature>> {
  const mistakes = new Mistakes();
  if (!mistakes.checkBaseIri(['baseIri'], query.baseIri)) return mistakes.refusal();
  const signature = await mistakes.attempt(['sparql'], async () => {
    await readText(sender, query.sparql.length, 'check', query, limits);
    return readText(sender, query.sparql.length, 'signature', query, limits);
  });
  return signature ? accepted(signature) : mistakes.refusal();
}

function checkSamples({ samples = [], parameters }: RegisteredQuery, path: string[], mistakes: Mistakes): void {
  for (const { parameter, values } of samples) {
    if (!parameters.includes(parameter)) {
      mistakes.add('INVALID_VALUE', path, `There are samples for ${JSON.stringify(parameter)}, which is no parameter.`);
    } else if (values.length > MAX_SAMPLES || values.some(({ length }) => length > MAX_SAMPLE_CHARACTERS)) {
      const limit = `${MAX_SAMPLES} samples of up to ${MAX_SAMPLE_CHARACTERS} characters`;
      mistakes.add('LIMIT_EXCEEDED', path, `A parameter may have ${limit}.`);
    }
  }
}

/** Notes every mistake in the queries, and gives those that may be, and were asked to be, left out. */
export async function checkQueries(
  sender: Sender,
  limits: QueryLimits,
  queries: readonly RegisteredQuery[],
  skipUnsupported: boolean,
  mistakes: Mistakes,
): Promise<RefusedQuery[]> {
  const names = new Set<string>();
  const checkName = (path: string[], name: string): void => {
    if (names.has(name)) mistakes.add('CONFLICT', path, `An earlier query is named ${JSON.stringify(name)} too.`);
    names.add(name);
    mistakes.checkName(path, name);
  };
  const skipped: RefusedQuery[] = [];
  for (const [at, query] of queries.entries()) {
    const { name, weight, baseIri } = query;
    const path = (field: keyof RegisteredQuery): string[] => ['queries', String(at), field];
    checkName(path('name'), name);
    const refusal = mistakes.checkBaseIri(path('baseIri'), baseIri) && (await refusalOf(sender, limits, query));
    if (refusal) {
      const { code, message, name: _, ...place } = refusal;
      if (!SKIPPABLE.includes(code)) mistakes.add(code, path('sparql'), message, place);
      else if (skipUnsupported) skipped.push(refusal);
      else mistakes.add(code, path('sparql'), `The query ${JSON.stringify(name)} is refused. ${message}`, place);
    }
    if (!(Number.isFinite(weight) && weight > 0)) {
      mistakes.add('INVALID_VALUE', path('weight'), `A weight must be a number above 0, not ${weight}.`);
    }
    checkSamples(query, path('samples'), mistakes);
    for (const [number, alias] of (query.aliases ?? []).entries()) {
      checkName([...path('aliases'), String(number), 'name'], alias.name);
      const fault = !refusal && (await refusalOf(sender, limits, alias));
      if (!fault) continue;
      const { code, message, name: _, ...place } = fault;
      mistakes.add(code, [...path('aliases'), String(number), 'sparql'], message, place);
    }
  }
  return skipped;
}

/** As the search takes it, with the schema's OWL unfolded. The workloads of jobs take turns among themselves, so that a team's requests do not wait for them. */
export async function parseWorkload(
  queries: readonly RegisteredQuery[],
  schema: RdfsSchema,
  signal: AbortSignal,
): Promise<WorkloadQuery[]> {
  const sender = { teamId: 'jobs', signal };
  const workload: WorkloadQuery[] = [];
  for (const query of queries)
    workload.push(await readText(sender, query.sparql.length, 'parse', { ...query, aliases: [] }));
  const unfolded = needsUnfolding(schema)
    ? await onThread(sender, 'unfoldWorkload', workload, JSON.stringify(schema))
    : workload;
  return unfolded.map((query, at) => withOpenValues(query, queries[at].openValues ?? []));
}
