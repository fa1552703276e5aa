import type { Context } from '../context.js';
import type { Exchange } from './respond.js';

export interface Route {
  readonly path: RegExp;
  readonly methods: readonly string[];
  /** `captures` are the groups of `path`. An `InputError` that it throws becomes a 4xx answer. */
  handle(exchange: Exchange, context: Context, captures: readonly string[]): Promise<void>;
}
