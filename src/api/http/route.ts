import type { IncomingMessage } from 'node:http';
import type { Exchange } from '../../http/exchange.js';
import type { Rank } from '../access/caller.js';
import type { Context } from '../context.js';

interface Address {
  /** For the log and the metrics. */
  readonly name: string;
  readonly path: RegExp;
  readonly methods: readonly string[];
  /** If false, a later route with the same path gets the request. */
  takes?(request: IncomingMessage): boolean;
}

export interface Route extends Address {
  readonly needs: Rank;
  /** `captures` are the groups of `path`. An `InputError` that it throws becomes a 4xx answer. */
  handle(exchange: Exchange, context: Context, captures: readonly string[]): Promise<void>;
}

/** Answers without a token, so it is given no way to a team's records. */
export interface OpenRoute extends Address {
  readonly needs: 'NOTHING';
  /** A probe is answered at any rate, and while the server closes. */
  readonly isProbe?: boolean;
  handle(exchange: Exchange, captures: readonly string[]): Promise<void>;
}
