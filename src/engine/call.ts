import type * as RDF from '@rdfjs/types';
import type { Arguments, Page, QueryForm } from '../query/algebra/algebra.js';
import { InputError } from '../rdf/input-error.js';
import { Budget, DEFAULT_MAX_ROWS } from './budget.js';
import { checkedPage } from './parameters.js';
import type { Plan } from './planning/plan.js';
import { type Answer, countRows, type Row, termRows } from './results/answer.js';
import { quadsOf } from './results/quads.js';

export interface CallOptions extends Page {
  /** A longer answer is refused, never cut. A figure above the default also raises the limits on the way there. */
  readonly maxRows?: number;
}

const METHODS = { SELECT: 'select', ASK: 'ask', CONSTRUCT: 'construct', DESCRIBE: 'construct' } as const;

/** A plan with its arguments, to be run at once: it holds only until its view set changes. */
export class Call {
  constructor(
    private readonly plan: Plan,
    private readonly given: Arguments,
  ) {}

  /** For a query of any form. `check` is called now and then while it runs, and ends it by throwing. */
  answer(options: CallOptions = {}, check?: () => void): Answer {
    const { maxRows = DEFAULT_MAX_ROWS } = options;
    if (!(maxRows >= 0)) throw new InputError('INVALID_VALUE', `maxRows must be 0 or more, not ${maxRows}.`);
    const { plan } = this;
    const rows = plan.run(
      this.given,
      new Budget(Math.max(maxRows, DEFAULT_MAX_ROWS), check),
      (result) => termRows(result, countRows(result, maxRows), plan.places, plan.dictionary),
      checkedPage(options),
    );
    return { form: plan.query.form, variables: [...plan.columns], rows };
  }

  select(page?: Page): Row[] {
    const plan = this.planFor('select');
    return plan.run(this.given, new Budget(DEFAULT_MAX_ROWS), plan.objects, page && checkedPage(page));
  }

  ask(): boolean {
    return this.planFor('ask').run(this.given, new Budget(DEFAULT_MAX_ROWS), ({ size }) => size > 0);
  }

  /** Also for DESCRIBE. */
  construct(page?: Page): RDF.Quad[] {
    const plan = this.planFor('construct');
    return plan.run(
      this.given,
      new Budget(DEFAULT_MAX_ROWS),
      (triples) => quadsOf(triples, plan.dictionary),
      checkedPage(page),
    );
  }

  private planFor(method: (typeof METHODS)[QueryForm]): Plan {
    const { form, name } = this.plan.query;
    if (METHODS[form] === method) return this.plan;
    const query = name === '' ? 'The query' : `The query ${JSON.stringify(name)}`;
    throw new InputError('INVALID_VALUE', `${query} has the form ${form}. Call ${METHODS[form]}, not ${method}.`);
  }
}
