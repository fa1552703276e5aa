import type { Settings } from './options.js';
import { retryAfterSeconds } from './retry-after.js';
import { failure, SyncError } from './sync-error.js';
import { after, type Timer } from './timing.js';

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  /** Read it to its end or cancel it. It fails with a `SyncError`. */
  readonly body: ReadableStream<Uint8Array>;
}

export interface Outgoing extends RequestInit {
  readonly headers?: Record<string, string>;
  readonly signal: AbortSignal;
  /** Called whenever bytes arrive. */
  readonly onHeard?: () => void;
}

/** Without the query string, which may hold a secret. */
export function addressOf({ origin, pathname }: URL): string {
  return origin + pathname;
}

/** Like `fetch`, but it gives up on a peer that falls silent, and sends the token to the service's own origin alone. */
export async function request(
  { url: service, token, silenceSeconds }: Settings,
  url: URL,
  { signal, headers, onHeard, ...init }: Outgoing,
): Promise<Reply> {
  signal.throwIfAborted();
  const control = new AbortController();
  let timer: Timer | undefined;
  const end = (reason?: unknown): void => {
    clearTimeout(timer);
    signal.removeEventListener('abort', stop);
    if (reason) control.abort(reason);
  };
  const stop = (): void => end(new Error('the client ended it'));
  const watched = async <Result>(step: Promise<Result>): Promise<Result> => {
    timer = after(silenceSeconds, () => end(new Error(`nothing arrived for ${silenceSeconds} s`)));
    try {
      const result = await step;
      clearTimeout(timer);
      onHeard?.();
      return result;
    } catch (error) {
      end();
      throw failure('UNREACHABLE', `The connection to ${addressOf(url)} failed`, control.signal.reason ?? error);
    }
  };
  signal.addEventListener('abort', stop);

  const sendsToken = token && url.origin === service.origin;
  const all = sendsToken ? { ...headers, authorization: `Bearer ${token}` } : headers;
  const response = await watched(fetch(url, { ...init, headers: all, signal: control.signal }));
  const reader = response.body?.getReader();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
      const next = reader && (await watched(reader.read()));
      if (next?.value) return controller.enqueue(next.value);
      end();
      controller.close();
    },
    cancel: stop,
  });
  return { status: response.status, headers: response.headers, body };
}

/** Undefined for a body of more than `maxBytes`. */
export async function readAtMost({ body }: Reply, maxBytes: number): Promise<Uint8Array | undefined> {
  const reader = body.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    length += next.value.length;
    if (length > maxBytes) return void (await reader.cancel());
    chunks.push(next.value);
  }
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

const MAX_REFUSAL_BYTES = 16_384;

async function statedCause(reply: Reply): Promise<string> {
  try {
    const { errors } = JSON.parse(new TextDecoder().decode(await readAtMost(reply, MAX_REFUSAL_BYTES)));
    return typeof errors[0].message === 'string' ? ` ${errors[0].message}` : '';
  } catch {
    return '';
  }
}

/** The error for a reply that is not what was asked for. It uses the reply up. */
export async function refusal({ url: service, token }: Settings, url: URL, reply: Reply): Promise<SyncError> {
  const { status } = reply;
  const address = addressOf(url);
  const cause = await statedCause(reply);
  if (status === 401 || status === 403) {
    const what = token && url.origin === service.origin ? 'the token' : 'a request without a token';
    return new SyncError('UNAUTHORIZED', `${address} refused ${what}, with HTTP status ${status}.${cause}`);
  }
  const answered = `${address} answered with HTTP status ${status}`;
  if (status >= 500 || status === 429) {
    const wait = retryAfterSeconds(status, reply.headers.get('retry-after'));
    return new SyncError('UNREACHABLE', `${answered}.${cause}`, { retryAfterSeconds: wait });
  }
  return new SyncError('BAD_REPLY', `${answered}${cause ? `.${cause}` : ', and not as a Viewsmith service does.'}`);
}
