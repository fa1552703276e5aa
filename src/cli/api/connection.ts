import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import { createClient } from 'graphql-sse';
import { causeOf } from '../../client/cause.js';
import { INPUT_ERROR_CODES, InputError } from '../../rdf/input-error.js';
import { fetchPatiently } from './patience.js';

/** The text of an operation, with the types that graphql-codegen gave it. */
type Operation<Result, Variables> = DocumentTypeDecoration<Result, Variables> & { toString(): string };

interface ErrorDetails {
  readonly code?: string;
  readonly line?: number | null;
  readonly column?: number | null;
}

/** GraphQL puts the details under `extensions`, and the plain HTTP routes beside the message. */
interface ReportedError extends ErrorDetails {
  readonly message: string;
  readonly extensions?: ErrorDetails;
}

interface Reply<Result> {
  readonly data?: Result | null;
  readonly errors?: readonly ReportedError[];
}

const RECONNECTIONS = 3;

function toError(reported: ReportedError): Error {
  const { code, line, column } = reported.extensions ?? reported;
  const known = INPUT_ERROR_CODES.find((candidate) => candidate === code);
  if (code === 'UNAUTHENTICATED') return new Error(`${reported.message} The command line sends VIEWSMITH_TOKEN.`);
  if (!known) return new Error(reported.message);
  return new InputError(known, reported.message, { line: line ?? undefined, column: column ?? undefined });
}

function dataOf<Result>({ data, errors }: Reply<Result>): Result {
  if (errors?.length) throw toError(errors[0]);
  if (!data) throw new Error('The service sent neither data nor an error.');
  return data;
}

/** The JSON of a reply. Throws the error that the reply reports, as an `InputError` where it is the user's. */
export function readReply<Body extends object>(url: string, status: number | undefined, text: string): Body {
  let body: (Body & Reply<unknown>) | undefined;
  try {
    body = JSON.parse(text);
  } catch {
    body = undefined;
  }
  if (body?.errors?.[0]?.message) throw toError(body.errors[0]);
  if (status === 200 && body) return body;
  throw new Error(`${url} answered with HTTP status ${status}, and not as a Viewsmith service does.`);
}

export function unreachable(url: string, error: unknown): Error {
  return new Error(`The connection to ${url} failed: ${causeOf(error)}`);
}

/** A service's GraphQL API. The signal ends whatever is under way. */
export class Connection {
  constructor(
    readonly url: string,
    readonly signal: AbortSignal,
    private readonly token?: string,
  ) {}

  withSignal(signal: AbortSignal): Connection {
    return new Connection(this.url, signal, this.token);
  }

  /** The token goes to the service's own origin alone, wherever its answers point. */
  headersFor(url: string): Record<string, string> {
    const isOwn = new URL(url).origin === new URL(this.url).origin;
    return this.token && isOwn ? { authorization: `Bearer ${this.token}` } : {};
  }

  async request<Result, Variables>(operation: Operation<Result, Variables>, variables: Variables): Promise<Result> {
    const [status, text] = await fetchPatiently(this.url, {
      method: 'POST',
      headers: { ...this.headersFor(this.url), 'content-type': 'application/json' },
      body: JSON.stringify({ query: operation.toString(), variables }),
      signal: this.signal,
    })
      .then(async (response) => [response.status, await response.text()] as const)
      .catch((error) => Promise.reject(unreachable(this.url, error)));
    return dataOf(readReply<Reply<Result>>(this.url, status, text));
  }

  /** A lost connection is taken up again: a subscription starts with the present state, so nothing is missed. */
  async *subscribe<Result, Variables extends Record<string, unknown>>(
    operation: Operation<Result, Variables>,
    variables: Variables,
  ): AsyncGenerator<Result> {
    this.signal.throwIfAborted();
    const client = createClient({
      url: this.url,
      headers: this.headersFor(this.url),
      fetchFn: (url: string, init: RequestInit & { signal: AbortSignal }) => this.openStream(url, init),
      retryAttempts: RECONNECTIONS,
      retry: (retries) => new Promise((resolve) => setTimeout(resolve, 250 * 2 ** retries)),
    });
    const events = client.iterate<Result>({ query: operation.toString(), variables });
    const stop = (): void => void events.return?.();
    this.signal.addEventListener('abort', stop);
    try {
      for (;;) {
        const next = await events.next().catch((error) => Promise.reject(unreachable(this.url, error)));
        this.signal.throwIfAborted();
        if (next.done) return;
        yield dataOf(next.value as Reply<Result>);
      }
    } finally {
      this.signal.removeEventListener('abort', stop);
      stop();
      client.dispose();
    }
  }

  /** graphql-sse would report a refusal's status alone, without the cause. */
  private async openStream(url: string, init: RequestInit & { signal: AbortSignal }): Promise<Response> {
    const response = await fetchPatiently(url, init);
    if (!response.ok) readReply(url, response.status, await response.text());
    return response;
  }
}
