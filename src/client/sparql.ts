import type * as RDF from '@rdfjs/types';
import type { Call, CallOptions } from '../engine/call.js';
import type { Answer, Row } from '../engine/results/answer.js';
import { rewriterFor } from '../engine/texts.js';
import type { LoadedViewSet } from '../engine/view-set.js';
import { type Prefixes, readPrefixes, withPrefixes } from '../query/syntax/predefined-prefixes.js';
import { InputError } from '../rdf/input-error.js';
import type { Rewriter } from '../rewriting/rewriter.js';
import { HeldViewSet, type ViewSet } from './view-set.js';

/**
 * Answers SPARQL texts from a view set's present version. A query whose patterns the views do not cover exactly is an
 * `InputError` with the code `NOT_FOUND`, which names the pattern.
 */
export interface SparqlAnswers {
  /** All rows of a SELECT, duplicates included. */
  select(sparql: string): Row[];
  ask(sparql: string): boolean;
  /** The triples of a CONSTRUCT or a DESCRIBE. */
  construct(sparql: string): RDF.Quad[];
  /** The answer to a query of any form, as a table of terms in N-Triples syntax. */
  answer(sparql: string, options?: CallOptions): Answer;
}

export interface SparqlOptions {
  /** PREFIX declarations that queries may leave out, beyond the usual ones. */
  readonly prefixes?: string;
}

/** Each has the plans of its view set, however often `withSparql` is called. */
const rewriters = new WeakMap<LoadedViewSet, Rewriter>();

function callOf(views: LoadedViewSet, sparql: string, prefixes: Prefixes): Call {
  // A caller in plain JavaScript may pass anything.
  if (typeof sparql !== 'string') throw new InputError('INVALID_VALUE', 'A query must be a string.');
  const rewriter = rewriters.get(views) ?? rewriterFor(views);
  rewriters.set(views, rewriter);
  const rewritten = rewriter.rewrite(withPrefixes(sparql, prefixes));
  if ('refusal' in rewritten) throw new InputError('NOT_FOUND', rewritten.refusal);
  return views.call(rewritten.rewriting, rewritten.given);
}

/** Takes what `connect` or `openViewSet` gave. This is a module of its own because it brings the SPARQL parser. */
export function withSparql(
  viewSet: Pick<ViewSet, 'name' | 'version' | 'close'>,
  options: SparqlOptions = {},
): SparqlAnswers {
  if (!(viewSet instanceof HeldViewSet)) {
    throw new InputError('INVALID_VALUE', 'withSparql takes the view set that connect or openViewSet resolves to.');
  }
  const prefixes = readPrefixes(options.prefixes ?? '');
  const call = (sparql: string): Call => callOf(viewSet.loaded, sparql, prefixes);
  return {
    select: (sparql) => call(sparql).select(),
    ask: (sparql) => call(sparql).ask(),
    construct: (sparql) => call(sparql).construct(),
    answer: (sparql, callOptions) => call(sparql).answer(callOptions),
  };
}
