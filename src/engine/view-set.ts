import type * as RDF from '@rdfjs/types';
import type { Arguments, Page, QueryForm } from '../query/algebra/algebra.js';
import type { QueryRewriting } from '../query/rewriting.js';
import { InputError } from '../rdf/input-error.js';
import { Call, type CallOptions } from './call.js';
import { type ViewSetChanges, writeChanges } from './format/changes.js';
import type { Manifest } from './format/manifest.js';
import type { ManifestWorkload } from './format/manifest-workload.js';
import { readSnapshot, writeSnapshot } from './format/snapshot.js';
import { argumentsFor, type QueryParameters, signatureOf } from './parameters.js';
import { Plan } from './planning/plan.js';
import { type Answer, answerColumns, bareName, type Row } from './results/answer.js';
import { Store } from './storage/store.js';
import { unknownQuery } from './unknown-query.js';

export interface AnswerOptions extends CallOptions {
  readonly parameters?: QueryParameters;
}

/** A version as other threads can open it: a snapshot in shared memory, and the files of changes that follow it. */
export interface SharedVersion {
  readonly snapshot: Uint8Array;
  readonly changes: readonly Uint8Array[];
}

/** A view set in memory, at one version at a time. Plans, indexes and terms are made when first needed; answers are never kept. */
export class LoadedViewSet {
  readonly name: string;
  /** Without the further names of a log's lines. */
  readonly queryNames: readonly string[];
  /** Older snapshots lack it. */
  readonly workload: ManifestWorkload | undefined;
  private readonly rewritings: ReadonlyMap<string, QueryRewriting>;
  /** A plan goes when whoever made its rewriting lets go of that. */
  private plans = new WeakMap<QueryRewriting, Plan>();
  private present: Manifest;
  private store: Store;
  /** What the store lies on, for as long as no change has come. */
  private bytes: Uint8Array | undefined;
  private shared: { readonly snapshot: Uint8Array; readonly changes: Uint8Array[] } | undefined;

  /**
   * The view set lies on the given bytes, so they must not change afterwards. With `keptCharacters`, it keeps no more
   * than that of the terms that it has decoded.
   */
  static open(bytes: Uint8Array, keptCharacters?: number): LoadedViewSet {
    return new LoadedViewSet(bytes, keptCharacters);
  }

  private constructor(
    bytes: Uint8Array,
    private readonly keptCharacters: number | undefined,
  ) {
    const { manifest, ...content } = readSnapshot(bytes);
    this.name = manifest.name;
    this.workload = manifest.workload;
    this.present = manifest;
    this.rewritings = new Map(manifest.queries.map((query) => [query.name, query]));
    this.queryNames = Object.freeze(manifest.queries.flatMap(({ name, aliasOf }) => (aliasOf ? [] : [name])));
    this.store = new Store(content, keptCharacters);
    this.bytes = bytes;
  }

  get manifest(): Manifest {
    return this.present;
  }

  get version(): string {
    return this.present.version;
  }

  /** Undefined if the snapshot has none. Such a view set takes no changes. */
  get stamp(): string | undefined {
    return this.present.stamp;
  }

  get builtAt(): string | undefined {
    return this.present.builtAt;
  }

  rowCount(view: number): number {
    return this.store.tables[view].relation.size;
  }

  /** Moves on to another version, or throws `InputError` and stays as it is. */
  apply(changes: ViewSetChanges): void {
    const { version, stamp, builtAt } = changes.to;
    if (this.stamp === undefined || changes.from !== this.stamp) {
      throw new InputError('CONFLICT', `The changes do not start from version ${this.version}, which is loaded.`);
    }
    this.store.apply(changes.views, this.present.views);
    this.present = { ...this.present, version, stamp, builtAt };
    this.bytes = undefined;
    this.shared?.changes.push(writeChanges(changes));
    if (this.store.isWorn) {
      this.store = new Store(this.store.compacted(), this.keptCharacters);
      this.plans = new WeakMap();
      this.shared = undefined;
    } else if (this.store.dropAccessPaths((table) => table.isStale)) this.plans = new WeakMap();
  }

  /** A snapshot file of the present version. One snapshot and one sequence of changes always give the same bytes. */
  toBytes(): Uint8Array {
    return writeSnapshot({ manifest: this.present, ...this.store.compacted() });
  }

  /**
   * Moves the views to shared memory, if they are not there. The result stays the same object, and its list grows with
   * each change, until so much has changed that the next call makes a new snapshot.
   */
  share(): SharedVersion {
    if (!this.shared) {
      const bytes = this.bytes ?? this.toBytes();
      const snapshot = new Uint8Array(new SharedArrayBuffer(bytes.length));
      snapshot.set(bytes);
      this.store = new Store(readSnapshot(snapshot), this.keptCharacters);
      this.plans = new WeakMap();
      this.bytes = snapshot;
      this.shared = { snapshot, changes: [] };
    }
    return this.shared;
  }

  form(query: string): QueryForm {
    return this.rewriting(query).form;
  }

  /** The columns of the query's answer, without question marks. */
  variables(query: string): string[] {
    return answerColumns(this.rewriting(query));
  }

  /** Without question marks. */
  parameters(query: string): string[] {
    return signatureOf(this.rewriting(query)).parameters.map(bareName);
  }

  /** For a query of any form. */
  answer(query: string, options: AnswerOptions = {}): Answer {
    return this.callByName(query, options.parameters).answer(options);
  }

  select(query: string, parameters?: QueryParameters, page?: Page): Row[] {
    return this.callByName(query, parameters).select(page);
  }

  ask(query: string, parameters?: QueryParameters): boolean {
    return this.callByName(query, parameters).ask();
  }

  /** Also for DESCRIBE. */
  construct(query: string, parameters?: QueryParameters, page?: Page): RDF.Quad[] {
    return this.callByName(query, parameters).construct(page);
  }

  /** For a rewriting over these views that is not the snapshot's own. */
  call(rewriting: QueryRewriting, given: Arguments): Call {
    // Ever new queries would pile up indexes without end.
    if (!this.plans.has(rewriting) && this.store.dropAccessPaths((table) => table.isCluttered))
      this.plans = new WeakMap();
    return new Call(this.plan(rewriting), given);
  }

  private callByName(query: string, parameters: QueryParameters | undefined): Call {
    const plan = this.plan(this.rewriting(query));
    return new Call(plan, argumentsFor(query, plan.signature, parameters));
  }

  private rewriting(query: string): QueryRewriting {
    const rewriting = this.rewritings.get(query);
    if (!rewriting) throw unknownQuery(query, this.queryNames);
    return rewriting;
  }

  private plan(rewriting: QueryRewriting): Plan {
    let plan = this.plans.get(rewriting);
    if (!plan) {
      plan = new Plan(rewriting, this.store.tables, this.store.dictionary);
      this.plans.set(rewriting, plan);
    }
    return plan;
  }
}
