import { readQueryHeader } from '../../query/workload-file.js';
import { accepted, type Problem, problemsOf, Refusal } from '../api/problems.js';
import { request } from '../api/request.js';
import { upload } from '../api/upload.js';
import type { Task } from '../api/use-task.js';
import { baseIriOf, type PickedFile, withFiles } from '../files/picked-file.js';
import { readText } from '../files/read-text.js';
import { QUERY_ENDING } from '../files/sort-files.js';
import { RegisterWorkloadDocument, type RegisterWorkloadInput, UpdateWorkloadDocument } from '../generated/graphql.js';
import { withParameters } from '../paths.js';
import { wordsOf } from './draft.js';

export interface QueryDraft {
  /** Stays while the name is edited. For a file, its path. */
  readonly key: string;
  readonly name: string;
  readonly sparql: string;
  readonly weight: string;
  readonly parameters: string;
  readonly baseIri?: string | null;
  readonly isFile?: boolean;
  /** What is wrong with its `#+` comments. */
  readonly headerProblem?: Problem;
}

export const EMPTY_WORKLOAD = {
  queries: [] as readonly QueryDraft[],
  logs: [] as readonly PickedFile[],
  skipsUnsupported: false,
};

export type WorkloadDraft = typeof EMPTY_WORKLOAD;

export function blankQuery(name: string, key: string = `${name} ${Date.now()}`): QueryDraft {
  return { key, name, sparql: '', weight: '1', parameters: '' };
}

export function originOf({ isFile, key, name }: QueryDraft): string {
  return isFile ? key : name;
}

export function parametersOf({ parameters }: QueryDraft): string[] {
  return wordsOf(parameters).map((word) => word.replace(/^[?$]/, ''));
}

/** The text's `#+` comments set the weight and the parameters. */
export function withText(query: QueryDraft, sparql: string): QueryDraft {
  try {
    const { weight = query.weight, parameters = [query.parameters] } = readQueryHeader(sparql);
    return { ...query, sparql, weight: `${weight}`, parameters: parameters.join(', '), headerProblem: undefined };
  } catch (error) {
    return { ...query, sparql, headerProblem: problemsOf(error)[0] };
  }
}

/** Reads the files, and gives the change that adds them. Any that is not named as a query is a log. */
export async function addingFiles(
  files: readonly PickedFile[],
): Promise<(draft: WorkloadDraft) => Partial<WorkloadDraft>> {
  const added: QueryDraft[] = [];
  for (const picked of files.filter(({ path }) => QUERY_ENDING.test(path))) {
    const query = blankQuery(picked.file.name.replace(QUERY_ENDING, ''), picked.path);
    added.push(withText({ ...query, isFile: true, baseIri: baseIriOf(picked) }, await readText(picked)));
  }
  return ({ queries, logs }) => ({
    queries: [...new Map([...queries, ...added].map((query) => [query.key, query])).values()],
    logs: withFiles(
      logs,
      files.filter(({ path }) => !QUERY_ENDING.test(path)),
    ),
  });
}

async function contentOf({
  queries,
  logs,
  skipsUnsupported,
}: WorkloadDraft): Promise<Omit<RegisterWorkloadInput, 'name'>> {
  if (queries.length + logs.length === 0) throw new Error('Add at least one query: drop a file, or write one.');
  const problems = queries.flatMap((query) =>
    query.headerProblem ? [{ ...query.headerProblem, origin: originOf(query) }] : [],
  );
  if (problems.length > 0) throw new Refusal(problems);
  return {
    queries: queries.map((query) => {
      const { name, sparql, weight, baseIri } = query;
      return { name, sparql, baseIri, weight: Number(weight), parameters: parametersOf(query) };
    }),
    logs: await Promise.all(logs.map(readText)),
    skipUnsupported: skipsUnsupported,
  };
}

function originIn({ queries, logs }: WorkloadDraft): (path: readonly string[]) => string | undefined {
  return ([field, at]) => {
    if (field === 'name') return 'Name';
    return field === 'logs' ? logs[Number(at)]?.path : queries[Number(at)] && originOf(queries[Number(at)]);
  };
}

export async function registerWorkload(name: string, draft: WorkloadDraft, task: Task): Promise<{ id: string }> {
  task.report('Checking the queries');
  // A log by itself is streamed, and so may be of any size.
  if (draft.queries.length === 0 && draft.logs.length === 1) {
    return upload('POST', withParameters('/workloads', { name }), draft.logs[0], task);
  }
  const { registerWorkload } = await request(RegisterWorkloadDocument, {
    input: { name, ...(await contentOf(draft)) },
  });
  return accepted(registerWorkload, 'workload', originIn(draft));
}

export async function replaceQueries(workloadId: string, draft: WorkloadDraft): Promise<void> {
  const { updateWorkload } = await request(UpdateWorkloadDocument, {
    input: { workloadId, ...(await contentOf(draft)) },
  });
  accepted(updateWorkload, 'workload', originIn(draft));
}
