import type { OutgoingHttpHeaders } from 'node:http';

/** Ends a request with an error status. The message is for the caller. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: OutgoingHttpHeaders = {},
    /** Whether the request is beyond the edge, though the store that it was written for may well answer it. */
    readonly isForeign = false,
  ) {
    super(message);
  }
}
