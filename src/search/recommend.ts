import { gatherStatistics, type Statistics } from '../cost/statistics.js';
import type { StatisticsAdapter } from '../cost/statistics-adapter.js';
import type { ViewDefinition } from '../query/rewriting.js';
import { InputError } from '../rdf/input-error.js';
import { EMPTY_SCHEMA, type RdfsSchema } from '../rdf/schema.js';
import type { FactoredQuery } from '../reformulation/factored.js';
import { factorize } from '../reformulation/factorize.js';
import { decompose, goalsOf } from './decompose.js';
import { type Clock, Limits } from './limits.js';
import type { SearchOutcome, SearchProgress } from './outcome.js';
import { poseProblem, type SearchRequest } from './problem.js';
import { costOf, describeState } from './report.js';
import { SearchRun } from './run.js';
import type { Reasoning } from './settings.js';
import { StateSpace } from './space/state-space.js';
import { strategyFor } from './strategies/registry.js';
import { warningsFor } from './warnings.js';

export type { SearchRequest };

export interface SearchEnvironment extends Clock {
  /** Called about ten times a second. */
  onProgress(progress: SearchProgress): void;
}

/** After pre-reformulation the inferences lie in the rewritings, and the views are over the data as it is. */
function schemaOfViews(schema: RdfsSchema, reasoning: Reasoning): RdfsSchema {
  return reasoning === 'PRE_REFORMULATION' ? EMPTY_SCHEMA : schema;
}

export async function collectStatistics(
  { workload, schema, settings: { reasoning } }: SearchRequest,
  adapter: StatisticsAdapter,
): Promise<Statistics> {
  return gatherStatistics(goalsOf(decompose(workload, schema, reasoning)), schemaOfViews(schema, reasoning), adapter);
}

/** Searches until the strategy ends or a limit is reached, and reports the best state found. */
export function recommend(
  request: SearchRequest,
  statistics: Statistics,
  environment: SearchEnvironment,
): SearchOutcome {
  const { settings } = request;
  const strategy = strategyFor(settings);
  const limits = new Limits(environment, settings.timeLimitSeconds, settings.memoryLimitBytes);
  const problem = poseProblem(request, statistics);
  const space = new StateSpace(problem.goals, problem.model, settings, limits.checkpoint);
  const initial = space.initialState();
  const run = new SearchRun(space, limits, initial, settings.storageBudgetBytes);
  const progress = (): SearchProgress => ({
    seconds: limits.seconds,
    initialCost: initial.cost,
    bestCost: run.best.cost,
    lowerBound: run.lowerBound,
    states: run.counts,
  });
  limits.onPulse = () => environment.onProgress(progress());

  const stopReason = strategy(run);
  if (run.best.bytes > run.budgetBytes) {
    throw new InputError(
      'LIMIT_EXCEEDED',
      `No view set was found that fits the budget of ${run.budgetBytes} bytes. ` +
        `The smallest found takes an estimated ${Math.ceil(run.best.bytes)} bytes.`,
    );
  }
  return {
    stopReason,
    progress: progress(),
    recommendation: {
      cost: costOf(run.best),
      initialCost: costOf(initial),
      relativeCostReduction: initial.cost > 0 ? (initial.cost - run.best.cost) / initial.cost : 0,
      lowerBound: run.lowerBound,
      ...describeState(run.best, problem),
      warnings: warningsFor(request.workload, problem.decomposed, statistics),
    },
  };
}

/** For each view, the query that gives its rows from the source as it is. */
export function viewQueries(
  views: readonly ViewDefinition[],
  schema: RdfsSchema,
  reasoning: Reasoning,
): FactoredQuery[] {
  return views.map((view) => factorize(view, schemaOfViews(schema, reasoning), view.counted));
}
