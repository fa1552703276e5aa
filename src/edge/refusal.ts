import type { OutgoingHttpHeaders } from 'node:http';

/** Ends a request with an error status. The message is for the caller. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: OutgoingHttpHeaders = {},
  ) {
    super(message);
  }
}
