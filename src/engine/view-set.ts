import type * as RDF from '@rdfjs/types';
import type { QueryForm } from '../query/algebra/algebra.js';
import type { QueryRewriting } from '../query/rewriting.js';
import { InputError } from '../rdf/input-error.js';
import { Budget, DEFAULT_MAX_ROWS } from './budget.js';
import type { ViewSetChanges } from './format/changes.js';
import type { Manifest } from './format/manifest.js';
import type { ManifestWorkload } from './format/manifest-workload.js';
import { readSnapshot, type Snapshot, writeSnapshot } from './format/snapshot.js';
import type { QueryParameters } from './parameters.js';
import { Plan } from './planning/plan.js';
import { type Answer, answerColumns, bareName, countRows, type Row, termRows } from './results/answer.js';
import { quadsOf } from './results/quads.js';
import { Store } from './storage/store.js';
import { unknownQuery } from './unknown-query.js';

export interface AnswerOptions {
  readonly parameters?: QueryParameters;
  /** A longer answer is refused, never cut. A figure above the default also raises the limits on the way there. */
  readonly maxRows?: number;
}

const METHODS = { SELECT: 'select', ASK: 'ask', CONSTRUCT: 'construct', DESCRIBE: 'construct' } as const;

/** A view set in memory, at one version at a time. Plans, indexes and terms are made when first needed; answers are never kept. */
export class LoadedViewSet {
  readonly name: string;
  readonly queryNames: readonly string[];
  /** Older snapshots lack it. */
  readonly workload: ManifestWorkload | undefined;
  private readonly rewritings: ReadonlyMap<string, QueryRewriting>;
  private readonly plans = new Map<string, Plan>();
  private manifest: Manifest;
  private store: Store;

  /** The view set lies on the given bytes, so they must not change afterwards. */
  static open(bytes: Uint8Array): LoadedViewSet {
    return new LoadedViewSet(readSnapshot(bytes));
  }

  private constructor({ manifest, terms, views }: Snapshot) {
    this.name = manifest.name;
    this.workload = manifest.workload;
    this.manifest = manifest;
    this.rewritings = new Map(manifest.queries.map((query) => [query.name, query]));
    this.queryNames = Object.freeze([...this.rewritings.keys()]);
    this.store = new Store({ terms, views });
  }

  get version(): string {
    return this.manifest.version;
  }

  /** Undefined if the snapshot has none. Such a view set takes no changes. */
  get stamp(): string | undefined {
    return this.manifest.stamp;
  }

  get builtAt(): string | undefined {
    return this.manifest.builtAt;
  }

  /** Moves on to another version, or throws `InputError` and stays as it is. */
  apply({ from, to: { version, stamp, builtAt }, views }: ViewSetChanges): void {
    if (this.stamp === undefined || from !== this.stamp) {
      throw new InputError('CONFLICT', `The changes do not start from version ${this.version}, which is loaded.`);
    }
    this.store.apply(views, this.manifest.views);
    this.manifest = { ...this.manifest, version, stamp, builtAt };
    if (this.store.isWorn) {
      this.store = new Store(this.store.compacted());
      this.plans.clear();
    } else if (this.store.dropStaleAccessPaths()) this.plans.clear();
  }

  /** A snapshot file of the present version. One snapshot and one sequence of changes always give the same bytes. */
  toBytes(): Uint8Array {
    return writeSnapshot({ manifest: this.manifest, ...this.store.compacted() });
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
    return this.rewriting(query).parameters.map(bareName);
  }

  /** For a query of any form. */
  answer(query: string, { parameters, maxRows = DEFAULT_MAX_ROWS }: AnswerOptions = {}): Answer {
    if (!(maxRows >= 0)) throw new InputError('INVALID_VALUE', `maxRows must be 0 or more, not ${maxRows}.`);
    const plan = this.plan(query);
    const rows = plan.run(parameters, new Budget(Math.max(maxRows, DEFAULT_MAX_ROWS)), (result) =>
      termRows(result, countRows(result, maxRows), plan.places, this.store.dictionary),
    );
    return { form: this.form(query), variables: this.variables(query), rows };
  }

  select(query: string, parameters?: QueryParameters): Row[] {
    const plan = this.planFor('select', query);
    return plan.run(parameters, new Budget(DEFAULT_MAX_ROWS), plan.objects);
  }

  ask(query: string, parameters?: QueryParameters): boolean {
    return this.planFor('ask', query).run(parameters, new Budget(DEFAULT_MAX_ROWS), ({ size }) => size > 0);
  }

  /** Also for DESCRIBE. */
  construct(query: string, parameters?: QueryParameters): RDF.Quad[] {
    return this.planFor('construct', query).run(parameters, new Budget(DEFAULT_MAX_ROWS), (triples) =>
      quadsOf(triples, this.store.dictionary),
    );
  }

  private rewriting(query: string): QueryRewriting {
    const rewriting = this.rewritings.get(query);
    if (!rewriting) throw unknownQuery(query, this.queryNames);
    return rewriting;
  }

  private plan(query: string): Plan {
    let plan = this.plans.get(query);
    if (!plan) {
      plan = new Plan(this.rewriting(query), this.store.tables, this.store.dictionary);
      this.plans.set(query, plan);
    }
    return plan;
  }

  private planFor(method: (typeof METHODS)[QueryForm], query: string): Plan {
    const plan = this.plan(query);
    const { form } = plan.query;
    if (METHODS[form] === method) return plan;
    const message = `The query ${JSON.stringify(query)} has the form ${form}. Call ${METHODS[form]}, not ${method}.`;
    throw new InputError('INVALID_VALUE', message);
  }
}
