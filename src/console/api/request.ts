import type { TypedDocumentString } from '../generated/graphql.js';
import { accepted, type Payload, type Problem, Refusal } from './problems.js';
import { askForToken, authorization } from './token.js';

export const GRAPHQL_URL = new URL('/graphql', location.href).href;

export type Operation<Result, Variables> = TypedDocumentString<Result, Variables>;

interface ReportedError extends Problem {
  readonly extensions?: Pick<Problem, 'line' | 'column'>;
}

export function unreachable(): Refusal {
  return new Refusal([{ message: 'The service does not answer. Check that it is running, then try again.' }]);
}

function parsed(text: string): { errors?: ReportedError[] } | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** GraphQL and the upload routes both refuse with a list of `errors`. */
export function readReply<Reply>(status: number, text: string): Reply {
  if (status === 401) askForToken();
  const reply = parsed(text);
  if (reply?.errors?.length) {
    const problems = reply.errors.map(({ message, extensions, ...error }) => {
      const { line, column } = { ...extensions, ...error };
      return { message, line, column };
    });
    throw new Refusal(problems, status);
  }
  if (reply && status < 300) return reply as Reply;
  throw new Refusal([{ message: `The service answered with status ${status}. Try again in a moment.` }], status);
}

export async function request<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  { signal, token }: { signal?: AbortSignal; token?: string } = {},
): Promise<Result> {
  const headers = { 'content-type': 'application/json', ...authorization(token) };
  const body = JSON.stringify({ query: operation.toString(), variables });
  const [status, text] = await fetch(GRAPHQL_URL, { method: 'POST', headers, body, signal })
    .then(async (response) => [response.status, await response.text()] as const)
    .catch(() => Promise.reject(unreachable()));
  return readReply<{ data: Result }>(status, text).data;
}

/** Runs a mutation of which only the mistakes matter, and throws those. */
export async function perform<Variables>(
  operation: Operation<{ outcome: Payload }, Variables>,
  variables: NoInfer<Variables>,
): Promise<void> {
  accepted((await request(operation, variables)).outcome, 'userErrors');
}
