import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import { schemaOf } from '../engine/format/manifest-workload.js';
import type { Answer } from '../engine/results/answer.js';
import type { LoadedViewSet } from '../engine/view-set.js';
import type { Recognition } from '../query/recognition/recognizer.js';
import { InputError } from '../rdf/input-error.js';
import type { Endpoint } from '../sources/endpoint/settings.js';
import { Fallback } from './fallback.js';
import { answerOf, type ForwardedQuery } from './forwarded-query.js';
import { QueryReader } from './query-reader.js';
import type { ReaderSetup } from './reader-entry.js';
import { answerRecognized } from './recognized-answer.js';
import { Refusal } from './refusal.js';

const READING_SECONDS = 5;

export const NO_WORKLOAD =
  'The snapshot lacks the texts of its queries, because an earlier release wrote it. Build the views again.';

export interface AnswererOptions {
  /** The present version. It may be another after every `await`. */
  views(): LoadedViewSet;
  readonly fallback?: Endpoint;
  /** Of an answer from the views. */
  readonly maxRows: number;
  /** For recognising a text, and again for reformulating it. */
  readonly readingSeconds?: number;
  readonly logger: Logger;
}

interface Answered {
  readonly answer: Answer;
  /** Absent if the fallback answered. */
  readonly from?: { readonly query: string; readonly version: string };
}

/** Answers SPARQL texts from whichever version of a view set is the present one, or from the fallback. */
export class Answerer {
  private readonly fallback: Fallback | undefined;
  private current: { workload: unknown; readonly setup: ReaderSetup; readonly reader: QueryReader } | undefined;

  constructor(private readonly options: AnswererOptions) {
    this.fallback = options.fallback && new Fallback(options.fallback);
  }

  warmUp(): Promise<void> {
    return this.reader().warmUp();
  }

  /** `prepare` learns the query's form before any work is spent on its answer, and may refuse. */
  async answer<Prepared>(
    sparql: string,
    abandoned: AbortSignal,
    prepare: (form: Answer['form']) => Prepared,
  ): Promise<[Answered, Prepared]> {
    for (;;) {
      const reader = this.reader();
      const [outcome] = await Promise.allSettled([reader.read(sparql)]);
      abandoned.throwIfAborted();
      // The name has moved to other views meanwhile, where the same text may be another query.
      if (reader !== this.reader()) continue;
      if (outcome.status === 'rejected') throw outcome.reason;
      const reading = outcome.value;
      const prepared = prepare(reading.form);
      return ['select' in reading ? await this.forward(reading, abandoned) : this.fromViews(reading), prepared];
    }
  }

  async close(): Promise<void> {
    await this.current?.reader.close();
  }

  private fromViews(recognition: Recognition): Answered {
    const views = this.options.views();
    try {
      const answer = answerRecognized(views, recognition, this.options.maxRows);
      return { answer, from: { query: recognition.name, version: views.version } };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new Refusal(422, `The query is ${JSON.stringify(recognition.name)}. ${error.message}`);
    }
  }

  private async forward(query: ForwardedQuery, abandoned: AbortSignal): Promise<Answered> {
    return { answer: answerOf(query, await (this.fallback as Fallback).select(query.select, abandoned)) };
  }

  /** A reader and its cache last as long as the queries and the schema stay the same. */
  private reader(): QueryReader {
    const { logger, fallback, readingSeconds = READING_SECONDS } = this.options;
    const views = this.options.views();
    const { workload } = views;
    if (!workload) throw new Refusal(503, NO_WORKLOAD);
    if (this.current?.workload === workload) return this.current.reader;
    const queries = workload.queries.map((query) => ({ ...query, parameters: views.parameters(query.name) }));
    const setup = { queries, schema: schemaOf(workload), timeLimitSeconds: readingSeconds };
    if (!this.current || !isDeepStrictEqual(setup, this.current.setup)) {
      void this.close();
      this.current = { workload, setup, reader: new QueryReader(setup, fallback !== undefined, logger) };
    }
    this.current.workload = workload;
    return this.current.reader;
  }
}
