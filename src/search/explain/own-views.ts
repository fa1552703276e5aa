import { onlyPattern } from '../../query/algebra/only-pattern.js';
import { MAX_GRAPH_ATOMS } from '../../query/coded/atom-graph.js';
import { conjunctiveQuery } from '../../query/conjunctive.js';
import { connectedParts } from '../../query/connected-parts.js';
import { parseQuery } from '../../query/parse.js';
import type { ViewDefinition } from '../../query/rewriting.js';
import { InputError } from '../../rdf/input-error.js';
import { offersOfViews } from '../given/offers.js';
import { planGoal } from '../given/planning.js';
import { codeViews } from '../given/views.js';
import type { Cost } from '../outcome.js';
import { goalsByQuery, poseProblem } from '../problem/problem.js';
import { sumOfCosts } from '../report/costs.js';
import { type Clock, Limits } from '../run/limits.js';
import { makeEntry } from '../space/entry.js';
import type { Inquiry } from './explanation.js';

/** A team's own views under the cost model of a search. */
export interface OwnViewsCost {
  /** Of every view that has an estimate, read or not, and of the queries that the views answer. */
  readonly cost: Cost;
  /** In the order given. The estimates are null if the search counted nothing like one of the view's atoms. */
  readonly views: readonly {
    readonly name: string;
    readonly estimatedRows: number | null;
    readonly estimatedBytes: number | null;
    /** Indexes of the queries that read it. */
    readonly queries: readonly number[];
  }[];
  /** For each query, its evaluation cost, or null if the views cannot answer it. */
  readonly evaluations: readonly (number | null)[];
}

const ACCEPTED = 'A view is a SELECT or SELECT DISTINCT over one connected basic graph pattern.';

/** A plain SELECT keeps its duplicates, as counts. A SELECT DISTINCT has lost them. */
export function readOwnView(name: string, sparql: string, baseIri?: string): ViewDefinition {
  const { head, atoms, bag } = onlyPattern(parseQuery(sparql, baseIri), ACCEPTED);
  if (atoms.length > MAX_GRAPH_ATOMS) {
    const message = `A view has at most ${MAX_GRAPH_ATOMS} triple patterns, not ${atoms.length}.`;
    throw new InputError('LIMIT_EXCEEDED', message);
  }
  const query = conjunctiveQuery(head, atoms);
  const { length } = connectedParts(query, MAX_GRAPH_ATOMS);
  if (length !== 1) throw new InputError('UNSUPPORTED', `The pattern has ${length} connected parts. ${ACCEPTED}`);
  return { ...query, name, head, counted: bag };
}

export function costOwnViews(
  { request, statistics, timeLimitSeconds }: Inquiry,
  definitions: readonly ViewDefinition[],
  clock: Clock,
): OwnViewsCost {
  const limits = new Limits(clock, timeLimitSeconds, request.settings.memoryLimitBytes);
  const problem = poseProblem(request, statistics);
  const { model } = problem;
  const coded = codeViews(definitions, problem, statistics);
  const known = coded.filter((view) => view !== undefined);
  const uncounted = new Set(coded.filter((_, at) => !definitions[at].counted).filter((view) => view !== undefined));
  const readers = new Map(known.map((view) => [view, new Set<number>()]));
  const evaluations: (number | null)[] = [];
  const ended = limits.attempt(() => {
    for (const [query, goals] of goalsByQuery(problem).entries()) {
      const plans = goals.map((goal) => {
        limits.look();
        return planGoal(goal, offersOfViews(known, goal, model, uncounted), model);
      });
      const reads = plans.includes(undefined) ? undefined : plans.flatMap((plan) => plan ?? []);
      for (const { view } of reads ?? []) readers.get(view)?.add(query);
      evaluations.push(
        reads?.reduce((sum, { view, use }) => sum + makeEntry(view, [use], model).evaluation, 0) ?? null,
      );
    }
  });
  if (ended !== 'COMPLETED') {
    const message =
      `In ${timeLimitSeconds} s only ${evaluations.length} of the ${request.workload.length} queries were planned ` +
      'over these views. Allow more time, or give fewer views.';
    throw new InputError('LIMIT_EXCEEDED', message);
  }
  return {
    cost: sumOfCosts([...known, ...evaluations.map((evaluation) => ({ evaluation: evaluation ?? 0 }))]),
    views: coded.map((view, at) => ({
      name: definitions[at].name,
      estimatedRows: view?.rows ?? null,
      estimatedBytes: view?.bytes ?? null,
      queries: [...((view && readers.get(view)) ?? [])],
    })),
    evaluations,
  };
}
