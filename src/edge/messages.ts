import type { Prefixes } from '../query/syntax/predefined-prefixes.js';
import type { RequestDataset } from '../query/template/dataset-clauses.js';
import type { ForwardedQuery } from './forwarded-query.js';
import type { PackedAnswer } from './packed-answer.js';

/** What a query thread is started with. */
export interface ThreadSetup {
  /** Of an answer from the views. */
  readonly maxRows: number;
  /** Whether a query that the views cannot answer is reformulated, or refused. */
  readonly mayForward: boolean;
  /** What queries may use without declaring it, beyond the usual prefixes. */
  readonly prefixes?: Prefixes;
  /** One number, in shared memory. While it is not 0, the thread is to give its present query up. */
  readonly stop: Int32Array;
}

export interface Question {
  readonly sparql: string;
  /** In the place of the query's own FROM and FROM NAMED. */
  readonly dataset?: RequestDataset;
  readonly accept: string | undefined;
}

/** A thread takes these in order, so a question is answered from the version that was sent before it. */
export type Order = Question | { readonly snapshot: Uint8Array } | { readonly changes: Uint8Array };

export interface FromViews {
  readonly kind: 'views';
  readonly mediaType: string;
  /** A long answer is written by the thread that sends it, as fast as the caller reads. */
  readonly body: Uint8Array | PackedAnswer;
  /** The workload query that the text is, if it is one. */
  readonly query: string | undefined;
  readonly version: string;
}

export type Reply =
  | FromViews
  | { readonly kind: 'forward'; readonly query: ForwardedQuery }
  /** `isForeign` says that the text cannot be read or reformulated, so that only its own store can answer it. */
  | { readonly kind: 'refusal'; readonly status: number; readonly message: string; readonly isForeign: boolean };

/** One for each snapshot and for each question. */
export type Report = Reply | { readonly kind: 'opened' } | { readonly kind: 'stopped' };
