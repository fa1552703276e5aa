import type { Logger } from 'pino';
import type { Service } from '../service/service.js';
import type { Caller } from './access/caller.js';

/** What resolvers and routes know of a request. */
export interface Context {
  readonly service: Service;
  readonly caller: Caller;
  /** The caller's. */
  readonly teamId: string;
  /** The service as the caller reaches it, such as `http://127.0.0.1:4000`. */
  readonly origin: string;
  /** What would carry the events of a subscription. */
  readonly transport: 'sse' | 'websocket';
  /** Its lines carry the request's id. */
  readonly logger: Logger;
  /** Aborted when the response is over, or the caller has left. */
  readonly closed: AbortSignal;
}
