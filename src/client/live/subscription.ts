import { createClient, type ExecutionResult } from 'graphql-sse';
import { FollowViewSetDocument, type FollowViewSetSubscription } from '../generated/graphql.js';
import type { Settings } from './options.js';
import { addressOf, refusal, request } from './request.js';
import { failure, SyncError, type SyncErrorCode } from './sync-error.js';

/** The service's word on the present state of a view set. */
export type Announcement = FollowViewSetSubscription['nonce'];

const REPORTED_CODES = new Map<unknown, SyncErrorCode>([
  ['NOT_FOUND', 'NOT_FOUND'],
  ['UNAUTHENTICATED', 'UNAUTHORIZED'],
  ['FORBIDDEN', 'UNAUTHORIZED'],
]);

/**
 * One connection to `viewSetChanged`. A service restored from a backup announces an old version just as a proxy does
 * that replays a recording, so each connection asks under an alias of its own, which only a live service can repeat.
 */
export class Subscription {
  /** When the last bytes arrived, keep-alive comments included, in milliseconds since 1970. */
  heardAt = 0;
  private readonly alias = `n${crypto.getRandomValues(new Uint32Array(2)).join('_')}`;
  private readonly control = new AbortController();
  private readonly address: string;
  private unread: Announcement | undefined;
  private fault: SyncError | undefined;
  private wake: (() => void) | undefined;

  constructor(private readonly settings: Settings) {
    this.address = addressOf(settings.url);
    const fetchFn = (_url: string, init: RequestInit): Promise<Response> => this.open(init);
    const query = FollowViewSetDocument.toString().replace('nonce:', `${this.alias}:`);
    createClient({ url: settings.url.href, retryAttempts: 0, fetchFn }).subscribe<Record<string, Announcement>>(
      { query, variables: { name: settings.viewSet } },
      {
        next: (result) => this.receive(result),
        error: (error) => this.fail(failure('UNREACHABLE', `The connection to ${this.address} failed`, error)),
        complete: () => this.end(),
      },
    );
  }

  /** Whether the announcement that was read last is out of date. */
  get hasNews(): boolean {
    return this.unread !== undefined;
  }

  /** The latest announcement that has not been read. Those before it are skipped. */
  async next(): Promise<Announcement> {
    while (!this.unread) {
      if (this.fault) throw this.fault;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    const announcement = this.unread;
    this.unread = undefined;
    return announcement;
  }

  end(): void {
    this.fail(new SyncError('UNREACHABLE', `The connection to ${this.address} was closed.`));
  }

  private fail(fault: SyncError): void {
    this.fault ??= fault;
    this.control.abort();
    this.wake?.();
  }

  /** graphql-sse keeps only the message of an error, so the error itself is noted here. */
  private async open({ method, headers, body }: RequestInit): Promise<Response> {
    const { settings } = this;
    try {
      const reply = await request(settings, settings.url, {
        method,
        headers: headers as Record<string, string>,
        body,
        signal: this.control.signal,
        onHeard: () => {
          this.heardAt = Date.now();
        },
      });
      const isStream = reply.headers.get('content-type')?.startsWith('text/event-stream');
      if (reply.status !== 200 || !isStream) throw await refusal(settings, settings.url, reply);
      const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
      reply.body.pipeTo(writable).catch((error) => error instanceof SyncError && this.fail(error));
      return new Response(readable);
    } catch (error) {
      if (error instanceof SyncError) this.fail(error);
      throw error;
    }
  }

  private receive({ data, errors }: ExecutionResult<Record<string, Announcement>, unknown>): void {
    if (this.fault) return;
    const announcement = data?.[this.alias];
    if (errors?.length) {
      const [{ message, extensions }] = errors;
      this.fail(new SyncError(REPORTED_CODES.get(extensions?.code) ?? 'BAD_REPLY', `${this.address}: ${message}`));
    } else if (announcement) {
      this.unread = announcement;
      this.wake?.();
    } else {
      const cause = 'answered with the reply to another request. A proxy must not cache this URL.';
      this.fail(new SyncError('BAD_REPLY', `${this.address} ${cause}`));
    }
  }
}
