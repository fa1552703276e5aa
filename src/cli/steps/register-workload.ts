import { describeUnused } from '../../query/log/query-log.js';
import type { Connection } from '../api/connection.js';
import { accepted } from '../api/user-errors.js';
import { locate } from '../failure.js';
import type { WorkloadFiles } from '../files/workload-files.js';
import { RegisterWorkloadDocument, type WorkloadQueryInput } from '../generated/graphql.js';

interface RegisteredWorkload {
  readonly id: string;
  /** The queries and the lines of logs that were left out. */
  readonly warnings: readonly { readonly message: string }[];
}

const SKIP_HINT = { path: [], message: 'To go on without the refused queries, add --skip-unsupported.' };

export async function registerWorkload(
  connection: Connection,
  name: string,
  { files, logs, folded }: WorkloadFiles,
  skipUnsupported = false,
): Promise<RegisteredWorkload> {
  const queries = [...files.map(({ query }) => query), ...(folded as readonly WorkloadQueryInput[])];
  const input = { name, queries, skipUnsupported };
  const { workload, userErrors } = (await connection.request(RegisterWorkloadDocument, { input })).registerWorkload;
  const refused = userErrors.filter(({ code }) => code === 'UNSUPPORTED' || code === 'LIMIT_EXCEEDED').length;
  const mistakes = refused > 0 && refused < queries.length ? [...userErrors, SKIP_HINT] : userErrors;
  const originOf = (at: number): string | undefined => files[at]?.path ?? queries[at]?.name;
  const { id, skipped } = accepted(workload, mistakes, ([field, at]) =>
    field === 'name' ? '--name' : originOf(Number(at)),
  );
  const messages = [
    ...skipped.map(({ name, message, ...place }) =>
      locate(originOf(queries.findIndex((query) => query.name === name)), {
        ...place,
        message: `The query ${JSON.stringify(name)} was left out. ${message}`,
      }),
    ),
    ...logs.flatMap(({ path, unused }) => unused.map((cause) => `${path}: Not used. ${describeUnused(cause)}`)),
  ];
  return { id, warnings: messages.map((message) => ({ message })) };
}
