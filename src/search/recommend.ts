import { gatherCalibration } from '../cost/calibrated/gather.js';
import { gatherStatistics, type Statistics } from '../cost/statistics.js';
import type { StatisticsAdapter } from '../cost/statistics-adapter.js';
import type { ViewDefinition } from '../query/rewriting.js';
import { InputError } from '../rdf/input-error.js';
import { EMPTY_SCHEMA, type RdfsSchema } from '../rdf/schema.js';
import type { FactoredQuery } from '../reformulation/factored.js';
import { factorize } from '../reformulation/factorize.js';
import { codeViews } from './given/views.js';
import type { SearchOutcome, SearchProgress } from './outcome.js';
import { decompose, goalsOf } from './problem/decompose.js';
import { poseProblem, type SearchRequest } from './problem/problem.js';
import { costOfAtomsInstead } from './report/advice.js';
import { costOf, describeState } from './report/describe-state.js';
import { reasonsByQuery } from './report/plans.js';
import { warningsFor } from './report/warnings.js';
import { isGoodEnough, restoreState, saveState } from './rounds/saved-state.js';
import { type Clock, Limits } from './run/limits.js';
import { SearchRun } from './run/run.js';
import type { Reasoning } from './settings.js';
import { StateSpace } from './space/state-space.js';
import { checkStartFrom, strategyFor } from './strategies/registry.js';

export type { SearchRequest };

export interface SearchEnvironment extends Clock {
  /** Called about ten times a second. */
  onProgress(progress: SearchProgress): void;
}

/** After pre-reformulation the inferences lie in the rewritings, and the views are over the data as it is. */
export function schemaOfViews(schema: RdfsSchema, reasoning: Reasoning): RdfsSchema {
  return reasoning === 'PRE_REFORMULATION' ? EMPTY_SCHEMA : schema;
}

export async function collectStatistics(
  { workload, schema, settings: { reasoning, costModel } }: SearchRequest,
  adapter: StatisticsAdapter,
): Promise<Statistics> {
  const goals = goalsOf(decompose(workload, schema, reasoning));
  const applied = schemaOfViews(schema, reasoning);
  const statistics = await gatherStatistics(goals, applied, adapter);
  if (costModel === 'PAPER') return statistics;
  return { ...statistics, calibration: await gatherCalibration(goals, statistics, applied, adapter) };
}

export function overBudget(budgetBytes: number, smallestBytes: number): InputError {
  return new InputError(
    'LIMIT_EXCEEDED',
    `No view set was found that fits the budget of ${budgetBytes} bytes. ` +
      `The smallest found takes an estimated ${Math.ceil(smallestBytes)} bytes.`,
  );
}

/** Searches until the strategy ends or a limit is reached, and reports the best state found. */
export function recommend(
  request: SearchRequest,
  statistics: Statistics,
  environment: SearchEnvironment,
): SearchOutcome {
  const { settings } = request;
  const strategy = strategyFor(settings);
  if (request.earlierViews) checkStartFrom(settings.strategy);
  const limits = new Limits(environment, settings.timeLimitSeconds, settings.memoryLimitBytes);
  const problem = poseProblem(request, statistics);
  const space = new StateSpace(problem.goals, problem.model, settings, limits.checkpoint);
  const initial = space.initialState();
  const earlierViews = codeViews(request.earlierViews ?? [], problem, statistics).filter((view) => view !== undefined);
  const run = new SearchRun(space, limits, initial, settings.storageBudgetBytes, earlierViews);
  const earlier = request.round?.earlier && restoreState(request.round.earlier, problem);
  if (earlier) run.offer(earlier);
  // An earlier round's plans need not be among those that this round's bound covers so far.
  const lowerBound = (): number | undefined =>
    run.best === earlier && (run.lowerBound ?? 0) > earlier.cost ? undefined : run.lowerBound;
  const progress = (): SearchProgress => ({
    seconds: limits.seconds,
    initialCost: initial.cost,
    bestCost: run.best.cost,
    lowerBound: lowerBound(),
    states: run.counts,
  });
  limits.onPulse = () => environment.onProgress(progress());

  let stopReason = strategy(run);
  if (earlier && earlier !== run.best && isGoodEnough(earlier, run.best, run.budgetBytes)) {
    run.best = earlier;
    if (stopReason === 'BOUND_MET') stopReason = 'COMPLETED';
  }
  if (!request.round && run.best.bytes > run.budgetBytes) throw overBudget(run.budgetBytes, run.best.bytes);
  return {
    stopReason,
    progress: progress(),
    state: request.round && saveState(run.best, problem),
    recommendation: {
      cost: costOf(run.best),
      initialCost: costOf(initial),
      relativeCostReduction: initial.cost > 0 ? (initial.cost - run.best.cost) / initial.cost : 0,
      lowerBound: lowerBound(),
      ...describeState(run.best, problem),
      reasons: reasonsByQuery(run.best, initial, problem),
      costOfAtomsInstead: costOfAtomsInstead(run.best, problem),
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
