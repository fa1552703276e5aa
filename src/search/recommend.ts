import type { Statistics } from '../cost/statistics.js';
import { InputError } from '../rdf/input-error.js';
import { codeViews } from './given/views.js';
import { type Recommendation, relativeCostReduction, type SearchOutcome, type SearchProgress } from './outcome.js';
import { poseProblem, type SearchRequest } from './problem/problem.js';
import { costOfAtoms, keepsGoalsWhole } from './report/advice.js';
import { costOf } from './report/costs.js';
import { describeState } from './report/describe-state.js';
import { copyWarnings, omissionAdvice } from './report/large-views.js';
import { reasonsByQuery } from './report/plans.js';
import { warningsFor } from './report/warnings.js';
import { isGoodEnough, restoreState, saveState } from './rounds/saved-state.js';
import { type Clock, Limits } from './run/limits.js';
import { SearchRun } from './run/run.js';
import { StateSpace } from './space/state-space.js';
import { checkStartFrom, strategyFor } from './strategies/registry.js';

export interface SearchEnvironment extends Clock {
  /** Called about ten times a second. */
  onProgress(progress: SearchProgress): void;
}

export function overBudget(
  budgetBytes: number,
  smallestBytes: number,
  smallest: Pick<Recommendation, 'views' | 'rewritings'>,
): InputError {
  const sentences = [
    `No view set was found that fits the budget of ${budgetBytes} bytes.`,
    `The smallest found takes an estimated ${Math.ceil(smallestBytes)} bytes.`,
    omissionAdvice(smallest),
  ];
  return new InputError('LIMIT_EXCEEDED', sentences.join(' ').trimEnd());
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
  if (earlier && earlier !== run.best && isGoodEnough(earlier, run.best, initial, run.budgetBytes)) {
    run.best = earlier;
    if (stopReason === 'BOUND_MET') stopReason = 'COMPLETED';
  }
  const chosen = describeState(run.best, problem);
  if (!request.round && run.best.bytes > run.budgetBytes) throw overBudget(run.budgetBytes, run.best.bytes, chosen);
  const atoms = costOfAtoms(problem);
  return {
    stopReason,
    progress: progress(),
    state: request.round && saveState(run.best, problem),
    recommendation: {
      cost: costOf(run.best),
      initialCost: costOf(initial),
      relativeCostReduction: relativeCostReduction(initial.cost, run.best.cost),
      lowerBound: lowerBound(),
      ...chosen,
      reasons: reasonsByQuery(run.best, initial, problem),
      costOfAtomsInstead: keepsGoalsWhole(run.best) ? atoms : undefined,
      evaluationOverTriples: atoms.evaluation,
      warnings: [...warningsFor(request.workload, problem.decomposed, statistics), ...copyWarnings(chosen)],
    },
  };
}
