import type * as RDF from '@rdfjs/types';
import type { QueryParameters } from '../engine/parameters.js';
import type { Answer, Row } from '../engine/results/answer.js';
import type { AnswerOptions, LoadedViewSet } from '../engine/view-set.js';
import type { Page } from '../query/algebra/algebra.js';
import { InputError } from '../rdf/input-error.js';
import { loadSnapshot, type SnapshotSource } from './load-snapshot.js';
import type {
  AnswerArguments,
  AnyQueries,
  Described,
  PagedArguments,
  ParameterArguments,
  QueryName,
  RowOf,
} from './query-types.js';

/** Answers the queries of a workload from views in this process's memory. `viewsmith types` writes `Queries`. */
export interface ViewSet<Queries extends Described<Queries> = AnyQueries> {
  readonly name: string;
  readonly version: string;
  /** Tells this version from every other, also of another service. Absent from old snapshots. */
  readonly stamp: string | undefined;
  /** When the service made this version, in ISO 8601. Absent from old snapshots. */
  readonly builtAt: string | undefined;
  /** The names of the workload's queries. */
  readonly queries: readonly string[];
  /** All rows of a SELECT, duplicates included. Only ORDER BY gives them an order. A page gives some of them. */
  select<Name extends QueryName<Queries, 'SELECT'>>(
    name: Name,
    ...parameters: PagedArguments<Queries[Name]>
  ): RowOf<Queries[Name]>[];
  ask<Name extends QueryName<Queries, 'ASK'>>(name: Name, ...parameters: ParameterArguments<Queries[Name]>): boolean;
  /** The triples of a CONSTRUCT or a DESCRIBE, each once, in the default graph. */
  construct<Name extends QueryName<Queries, 'CONSTRUCT' | 'DESCRIBE'>>(
    name: Name,
    ...parameters: PagedArguments<Queries[Name]>
  ): RDF.Quad[];
  /** The answer to a query of any form, as a table of terms in N-Triples syntax. */
  answer<Name extends QueryName<Queries>>(name: Name, ...options: AnswerArguments<Queries[Name]>): Answer;
  /** Lets go of the views. Rows that were handed out stay valid. */
  close(): Promise<void>;
}

type Identity = Pick<LoadedViewSet, 'name' | 'version' | 'stamp' | 'builtAt' | 'queryNames'>;

function identityOf({ name, version, stamp, builtAt, queryNames }: Identity): Identity {
  return { name, version, stamp, builtAt, queryNames };
}

/** Answers from one version at a time. Every call is synchronous, so none sees two. */
export class HeldViewSet implements ViewSet {
  private views: LoadedViewSet | null;
  /** Outlives the views, so that a closed view set still tells what it held. */
  private identity: Identity;

  constructor(views: LoadedViewSet) {
    this.views = views;
    this.identity = views;
  }

  /** The present version. Ask again after every `await`. */
  get loaded(): LoadedViewSet {
    if (!this.views) throw new InputError('CONFLICT', `The view set ${JSON.stringify(this.name)} is closed.`);
    return this.views;
  }

  get name(): string {
    return this.identity.name;
  }

  get version(): string {
    return this.identity.version;
  }

  get stamp(): string | undefined {
    return this.identity.stamp;
  }

  get builtAt(): string | undefined {
    return this.identity.builtAt;
  }

  get queries(): readonly string[] {
    return this.identity.queryNames;
  }

  // Bound, so that a caller may take them off the view set.
  readonly select = (name: string, parameters?: QueryParameters, page?: Page): Row[] =>
    this.loaded.select(name, parameters, page);
  readonly ask = (name: string, parameters?: QueryParameters): boolean => this.loaded.ask(name, parameters);
  readonly construct = (name: string, parameters?: QueryParameters, page?: Page): RDF.Quad[] =>
    this.loaded.construct(name, parameters, page);
  readonly answer = (name: string, options?: AnswerOptions): Answer => this.loaded.answer(name, options);
  readonly close = (): Promise<void> => this.release();

  protected hold(views: LoadedViewSet): void {
    this.views = views;
    this.identity = views;
  }

  protected async release(): Promise<void> {
    this.identity = identityOf(this.identity);
    this.views = null;
  }
}

/** Opens a snapshot. It needs no service and no database. */
export async function openViewSet<Queries extends Described<Queries> = AnyQueries>(
  source: SnapshotSource,
): Promise<ViewSet<Queries>> {
  return new HeldViewSet(await loadSnapshot(source)) as ViewSet as ViewSet<Queries>;
}
