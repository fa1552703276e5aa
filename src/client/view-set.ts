import type * as RDF from '@rdfjs/types';
import type { Row } from '../engine/answer.js';
import type { LoadedViewSet } from '../engine/view-set.js';
import { InputError } from '../rdf/input-error.js';
import { loadSnapshot, type SnapshotSource } from './load-snapshot.js';

/** Values by parameter name, without question marks. */
export type QueryParameters = Readonly<Record<string, RDF.Term>>;

/** Answers the queries of a workload from views in this process's memory. */
export interface ViewSet {
  readonly name: string;
  readonly version: string;
  /** The names that `select` takes. */
  readonly queries: readonly string[];
  /** All rows of the query, duplicates included, in no particular order. */
  select(name: string, parameters?: QueryParameters): Row[];
  /** Lets go of the views. Rows that were handed out stay valid. */
  close(): Promise<void>;
}

function refuseParameters(viewSet: LoadedViewSet, query: string, parameters: QueryParameters): void {
  const given = Object.keys(parameters);
  // An unknown query is the greater mistake, and gets its own error.
  if (given.length === 0 || !viewSet.queryNames.includes(query)) return;
  const names = given.map((name) => JSON.stringify(name)).join(' or ');
  throw new InputError('INVALID_VALUE', `The query ${JSON.stringify(query)} has no parameter ${names}.`);
}

/** Opens a snapshot. It needs no service and no database. */
export async function openViewSet(source: SnapshotSource): Promise<ViewSet> {
  let loaded: LoadedViewSet | null = await loadSnapshot(source);
  const { name, version, queryNames } = loaded;
  return {
    name,
    version,
    queries: queryNames,
    select(query: string, parameters?: QueryParameters): Row[] {
      if (!loaded) throw new InputError('CONFLICT', `The view set ${JSON.stringify(name)} is closed.`);
      if (parameters) refuseParameters(loaded, query, parameters);
      return loaded.select(query);
    },
    async close(): Promise<void> {
      loaded = null;
    },
  };
}
