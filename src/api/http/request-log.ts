import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Logger } from 'pino';
import type { Service } from '../../service/service.js';
import type { Caller } from '../access/caller.js';

/** The usual forms of a proxy's id. No team's token has it. */
const PROXY_ID = /^[\da-f-]{16,64}$/i;

/** Subscriptions last as long as their callers like, which would spoil the latencies of any other route. */
export const SUBSCRIPTION_ROUTE = 'subscription';

const PROBES = ['healthz', 'readyz', 'metrics'];

/** One request's line in the log and its entry in the metrics. Neither holds a URL, a header or a body. */
export class RequestLog {
  readonly id: string;
  readonly logger: Logger;
  route = 'none';
  caller: Caller | undefined;
  private readonly startedAt = performance.now();
  private readonly address: string | undefined;

  constructor(
    private readonly service: Service,
    private readonly request: IncomingMessage,
  ) {
    const given = `${request.headers['x-request-id']}`;
    this.id = PROXY_ID.test(given) ? given : randomUUID();
    this.logger = service.logger.child({ requestId: this.id });
    this.address = request.socket.remoteAddress;
  }

  end(status: number): void {
    const { route, caller, address } = this;
    const seconds = Math.round(performance.now() - this.startedAt) / 1000;
    this.service.metrics.recordRequest({ route, status, seconds });
    const who = { address, teamId: caller?.teamId, role: caller?.rank, tokenId: caller?.token?.id };
    const level = PROBES.includes(route) && status === 200 ? 'debug' : 'info';
    this.logger[level]({ method: this.request.method, route, status, seconds, ...who }, 'request');
  }
}

/** An error's other properties can quote a user's values, as PostgreSQL's `detail` does with a whole row. */
export function logFailure(logger: Logger, error: unknown, what: string, facts: object = {}): void {
  const { name, message, stack, code }: NodeJS.ErrnoException = error instanceof Error ? error : new Error(`${error}`);
  logger.error({ ...facts, err: { name, message, stack, code } }, what);
}
