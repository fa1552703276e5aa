import type * as RDF from '@rdfjs/types';
import type { Answer, Row } from '../engine/answer.js';
import type { QueryParameters } from '../engine/parameters.js';
import type { AnswerOptions, LoadedViewSet } from '../engine/view-set.js';
import { InputError } from '../rdf/input-error.js';
import { loadSnapshot, type SnapshotSource } from './load-snapshot.js';

/** Answers the queries of a workload from views in this process's memory. */
export interface ViewSet {
  readonly name: string;
  readonly version: string;
  /** The names of the workload's queries. */
  readonly queries: readonly string[];
  /** All rows of a SELECT, duplicates included. Only ORDER BY gives them an order. */
  select(name: string, parameters?: QueryParameters): Row[];
  ask(name: string, parameters?: QueryParameters): boolean;
  /** The triples of a CONSTRUCT or a DESCRIBE, each once, in the default graph. */
  construct(name: string, parameters?: QueryParameters): RDF.Quad[];
  /** The answer to a query of any form, as a table of terms in N-Triples syntax. */
  answer(name: string, options?: AnswerOptions): Answer;
  /** Lets go of the views. Rows that were handed out stay valid. */
  close(): Promise<void>;
}

/** Opens a snapshot. It needs no service and no database. */
export async function openViewSet(source: SnapshotSource): Promise<ViewSet> {
  let loaded: LoadedViewSet | null = await loadSnapshot(source);
  const { name, version, queryNames } = loaded;
  const open = (): LoadedViewSet => {
    if (!loaded) throw new InputError('CONFLICT', `The view set ${JSON.stringify(name)} is closed.`);
    return loaded;
  };
  return {
    name,
    version,
    queries: queryNames,
    select: (query, parameters) => open().select(query, parameters),
    ask: (query, parameters) => open().ask(query, parameters),
    construct: (query, parameters) => open().construct(query, parameters),
    answer: (query, options) => open().answer(query, options),
    async close(): Promise<void> {
      loaded = null;
    },
  };
}
