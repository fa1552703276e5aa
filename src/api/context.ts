import type { Service } from '../service/service.js';

/** What resolvers and routes know of a request. */
export interface Context {
  readonly service: Service;
  readonly teamId: string;
  /** The service as the caller addressed it, such as `http://127.0.0.1:4000`. */
  readonly origin: string;
  /** Aborted when the response is over, or the caller has left. */
  readonly closed: AbortSignal;
}
