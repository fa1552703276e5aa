import type { Variable } from '../query/conjunctive.js';
import type { QueryRewriting } from '../query/rewriting.js';
import { InputError } from '../rdf/input-error.js';
import { type Answer, countRows, objectRows, type Row, termRows } from './answer.js';
import { Budget, DEFAULT_MAX_ROWS } from './budget.js';
import { compileQuery } from './compiler.js';
import { Dictionary } from './dictionary.js';
import type { Operator } from './operators/operator.js';
import { readSnapshot, type Snapshot } from './snapshot.js';
import { Table } from './table.js';
import { unknownQuery } from './unknown-query.js';

export interface AnswerOptions {
  /** A longer answer is refused, never cut. A figure above the default also raises the limits on the way there. */
  readonly maxRows?: number;
}

interface Plan {
  readonly root: Operator;
  /** The root's variables, without question marks. */
  readonly names: readonly string[];
  /** The root's column for each of the query's variables, or -1. */
  readonly places: readonly number[];
}

function bareName(variable: Variable): string {
  return variable.slice(1);
}

/** One version of a view set, in memory. Plans, indexes and terms are made when first needed; answers are never kept. */
export class LoadedViewSet {
  readonly name: string;
  readonly version: string;
  readonly queryNames: readonly string[];
  private readonly rewritings: ReadonlyMap<string, QueryRewriting>;
  private readonly plans = new Map<string, Plan>();
  private readonly tables: readonly Table[];
  private readonly dictionary: Dictionary;

  /** The view set lies on the given bytes, so they must not change afterwards. */
  static open(bytes: Uint8Array): LoadedViewSet {
    return new LoadedViewSet(readSnapshot(bytes));
  }

  private constructor({ manifest, terms, views }: Snapshot) {
    this.name = manifest.name;
    this.version = manifest.version;
    this.rewritings = new Map(manifest.queries.map((query) => [query.name, query]));
    this.queryNames = Object.freeze([...this.rewritings.keys()]);
    this.tables = views.map((view) => new Table(view));
    this.dictionary = new Dictionary(terms);
  }

  /** The columns of the query's answer, without question marks. */
  variables(query: string): string[] {
    return this.rewriting(query).variables.map(bareName);
  }

  answer(query: string, { maxRows = DEFAULT_MAX_ROWS }: AnswerOptions = {}): Answer {
    if (!(maxRows >= 0)) throw new InputError('INVALID_VALUE', `maxRows must be 0 or more, not ${maxRows}.`);
    const { root, places } = this.plan(query);
    const result = root.run(new Budget(Math.max(maxRows, DEFAULT_MAX_ROWS)));
    const rows = termRows(result, countRows(result, maxRows), places, this.dictionary);
    return { variables: this.variables(query), rows };
  }

  select(query: string): Row[] {
    const { root, names } = this.plan(query);
    const result = root.run(new Budget(DEFAULT_MAX_ROWS));
    return objectRows(result, countRows(result, DEFAULT_MAX_ROWS), names, this.dictionary);
  }

  private rewriting(query: string): QueryRewriting {
    const rewriting = this.rewritings.get(query);
    if (!rewriting) throw unknownQuery(query, this.queryNames);
    return rewriting;
  }

  private plan(query: string): Plan {
    let plan = this.plans.get(query);
    if (!plan) {
      const rewriting = this.rewriting(query);
      const root = compileQuery(rewriting, this.tables, this.dictionary);
      const places = rewriting.variables.map((variable) => root.variables.indexOf(variable));
      plan = { root, names: root.variables.map(bareName), places };
      this.plans.set(query, plan);
    }
    return plan;
  }
}
