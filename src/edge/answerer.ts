import { isDeepStrictEqual } from 'node:util';
import { RecentlyUsed } from '../caching/recently-used.js';
import { readChanges } from '../engine/format/changes.js';
import { schemaOf } from '../engine/format/manifest-workload.js';
import type { Answer } from '../engine/results/answer.js';
import { rewriterFor, workloadNames, workloadOf } from '../engine/texts.js';
import { LoadedViewSet } from '../engine/view-set.js';
import { parseQuery } from '../query/parse.js';
import { withPrefixes } from '../query/syntax/predefined-prefixes.js';
import { withDataset } from '../query/template/dataset-clauses.js';
import { InputError } from '../rdf/input-error.js';
import { READ_CEILINGS } from '../rdf/read-limits.js';
import type { RdfsSchema } from '../rdf/schema.js';
import type { Rewriter, Rewritten } from '../rewriting/rewriter.js';
import { type ForwardedQuery, forwardedQuery } from './forwarded-query.js';
import type { FromViews, Question, Reply, ThreadSetup } from './messages.js';
import { acceptedFormats, type Format, formatFor } from './negotiation.js';
import { pack } from './packed-answer.js';
import { Refusal } from './refusal.js';

/** Of decoded terms. Without a bound, each thread would come to hold its own copy of them all. */
const KEPT_CHARACTERS = 16_000_000;
const REFORMULATIONS = { entries: 1_000, size: 4_000_000 };
const MAX_WRITTEN_CHARACTERS = 2_000_000;

function foreign(message: string): Reply {
  return { kind: 'refusal', status: 400, message, isForeign: true };
}

function bodyOf(answer: Answer, { write }: Format): FromViews['body'] {
  let text = '';
  for (const chunk of write(answer)) {
    text += chunk;
    if (text.length > MAX_WRITTEN_CHARACTERS) return pack(answer);
  }
  // Never from the pool of small buffers, which could not be handed to another thread.
  const body = Buffer.allocUnsafeSlow(Buffer.byteLength(text));
  body.write(text);
  return body;
}

/** Answers SPARQL texts from one view set, within a query thread. */
export class Answerer {
  private readonly views: LoadedViewSet;
  private readonly rewriter: Rewriter;
  /** Reformulation keeps its caches by this object. */
  private readonly schema: RdfsSchema;
  private readonly reformulations = new RecentlyUsed<ForwardedQuery>(REFORMULATIONS);

  /** What `earlier` has rewritten is kept if the views and the workload are still the same. */
  constructor(
    snapshot: Uint8Array,
    private readonly setup: Omit<ThreadSetup, 'stop'>,
    earlier?: Answerer,
  ) {
    this.views = LoadedViewSet.open(snapshot, KEPT_CHARACTERS);
    const definitionOf = ({ manifest }: LoadedViewSet): unknown => [
      manifest.views,
      manifest.queries,
      manifest.workload,
    ];
    const isSame = earlier && isDeepStrictEqual(definitionOf(earlier.views), definitionOf(this.views));
    this.rewriter = isSame ? earlier.rewriter : rewriterFor(this.views, workloadNames(this.views));
    this.schema = isSame ? earlier.schema : schemaOf(workloadOf(this.views));
  }

  apply(changes: Uint8Array): void {
    this.views.apply(readChanges(changes));
  }

  /** `check` is called now and then while the query runs, and ends it by throwing. */
  answer({ sparql: written, dataset, accept }: Question, check: () => void): Reply {
    let sparql: string;
    let rewritten: Rewritten;
    try {
      sparql = withPrefixes(dataset ? withDataset(written, dataset) : written, this.setup.prefixes);
      rewritten = this.rewriter.rewrite(sparql);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { line, column } = error.place;
      return foreign(line ? `Line ${line}, column ${column}: ${error.message}` : error.message);
    }
    try {
      if ('refusal' in rewritten) return this.forward(sparql, rewritten.refusal);
      const accepted = acceptedFormats(accept, rewritten.form);
      const answer = this.run(rewritten, check);
      const format = formatFor(answer, accepted);
      const { version } = this.views;
      return { kind: 'views', mediaType: format.type, body: bodyOf(answer, format), query: rewritten.name, version };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { kind: 'refusal', status: error.status, message: error.message, isForeign: error.isForeign };
    }
  }

  private run({ rewriting, given, name }: Extract<Rewritten, { rewriting: unknown }>, check: () => void): Answer {
    try {
      return this.views.call(rewriting, given).answer({ maxRows: this.setup.maxRows }, check);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A regular expression is compiled when it is first used, and the store may know more of them.
      const isForeign = error.code === 'UNSUPPORTED';
      throw new Refusal(422, `${name ? `The query is ${JSON.stringify(name)}. ` : ''}${error.message}`, {}, isForeign);
    }
  }

  private forward(sparql: string, lack: string): Reply {
    if (!this.setup.mayForward) throw new Refusal(400, lack);
    try {
      let query = this.reformulations.get(sparql);
      if (!query) {
        query = forwardedQuery(parseQuery(sparql, undefined, [], READ_CEILINGS), this.schema);
        this.reformulations.set(sparql, query, sparql.length + query.select.length);
      }
      return { kind: 'forward', query };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return foreign(`${lack}\nNor can it go to the fallback. ${error.message}`);
    }
  }
}
