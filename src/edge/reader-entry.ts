import { createContext, Script } from 'node:vm';
import { workerData } from 'piscina';
import { parseQuery } from '../query/parse.js';
import { type KnownQuery, type Recognition, Recognizer } from '../query/recognition/recognizer.js';
import { InputError } from '../rdf/input-error.js';
import { READ_CEILINGS } from '../rdf/read-limits.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { type ForwardedQuery, forwardedQuery } from './forwarded-query.js';

export interface ReaderSetup {
  readonly queries: readonly KnownQuery[];
  readonly schema: RdfsSchema;
  readonly timeLimitSeconds: number;
}

export interface ReadingTask {
  readonly goal: 'recognize' | 'reformulate';
  readonly sparql: string;
}

/** What a text comes to. A `refusal` is of a valid query that is not in the workload, a `mistake` of any other. */
export type Reading =
  | Recognition
  | ForwardedQuery
  | { readonly refusal: string }
  | { readonly mistake: string }
  | { readonly isLate: true };

const { queries, schema, timeLimitSeconds } = workerData as ReaderSetup;
const recognizer = new Recognizer(queries);
/** Reformulation keeps its caches by this object. */
let cachedSchema = schema;

// A script's time limit also ends the functions that it calls, and leaves the thread ready for the next task.
const context = createContext();
const script = new Script('work()');

export default function read({ goal, sparql }: ReadingTask): Reading {
  context.work = (): Reading =>
    goal === 'recognize'
      ? recognizer.recognize(sparql)
      : forwardedQuery(parseQuery(sparql, undefined, [], READ_CEILINGS), cachedSchema);
  try {
    return script.runInContext(context, { timeout: Math.ceil(timeLimitSeconds * 1000) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
      // The work may have ended halfway through a cache's entry.
      cachedSchema = { ...schema };
      return { isLate: true };
    }
    if (!(error instanceof InputError)) throw error;
    const { line, column } = error.place;
    return { mistake: line ? `Line ${line}, column ${column}: ${error.message}` : error.message };
  }
}
