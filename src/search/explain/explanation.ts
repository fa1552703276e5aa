import type { Statistics } from '../../cost/statistics.js';
import { codeViews } from '../given/views.js';
import { estimatedBytesOf, type Recommendation } from '../outcome.js';
import { poseProblem, type SearchRequest } from '../problem/problem.js';
import { describeState } from '../report/describe-state.js';
import { type Clock, Limits } from '../run/limits.js';
import type { State } from '../space/state.js';
import { StateSpace } from '../space/state-space.js';
import { type CurvePoint, traceCurve } from './curve.js';
import { fileBytesInstead } from './file-size.js';
import { type Omission, Omissions } from './omissions.js';

/** A question about a finished search, whose request and statistics these are. */
export interface Inquiry {
  readonly request: SearchRequest;
  readonly statistics: Statistics;
  readonly timeLimitSeconds: number;
}

/** The reasons that take a search of their own. Plain JSON data. */
export interface Explanation {
  readonly timeLimitSeconds: number;
  /** False if the time limit left views out, or the curve coarser. */
  readonly isComplete: boolean;
  /** `view` is an index into the recommendation's views. In that order. */
  readonly omissions: readonly (Omission & { readonly view: number })[];
  readonly curve: readonly CurvePoint[];
}

const TIME_SHARE_OF_OMISSIONS = 0.5;

export function explain(
  { request, statistics, timeLimitSeconds }: Inquiry,
  { views, cost }: Pick<Recommendation, 'views' | 'cost'>,
  clock: Clock,
): Explanation {
  const { settings } = request;
  const limits = new Limits(clock, timeLimitSeconds, settings.memoryLimitBytes);
  const omissions: Explanation['omissions'][number][] = [];
  const ended = limits.attempt(() => {
    const problem = poseProblem(request, statistics);
    const coded = codeViews(views, problem, statistics);
    const space = new StateSpace(problem.goals, problem.model, settings, limits.checkpoint);
    const replanner = new Omissions(
      coded.filter((view) => view !== undefined),
      space,
    );
    // The largest views are those that a team most wants to know about.
    for (const at of [...views.keys()].sort((a, b) => views[b].estimatedBytes - views[a].estimatedBytes)) {
      const view = coded[at];
      if (view) omissions.push({ view: at, ...replanner.without(view) });
    }
  }, TIME_SHARE_OF_OMISSIONS);

  const weights = { ...settings.weights, storage: 0 };
  const unweighted = poseProblem({ ...request, settings: { ...settings, weights } }, statistics);
  const bytes = estimatedBytesOf(views);
  const sizeOf = (state: State, ofRecommended: State): number => {
    const { calibration } = statistics;
    if (settings.costModel === 'PAPER' || !calibration) return state.bytes;
    const recommended = { ...describeState(ofRecommended, unweighted), views };
    return fileBytesInstead(describeState(state, unweighted), recommended, statistics, calibration);
  };
  const { curve, isComplete } = traceCurve(
    new StateSpace(unweighted.goals, unweighted.model, settings, limits.checkpoint),
    limits,
    settings.weights.storage,
    { bytes, cost, views: views.length, storageWeight: null, recommended: true },
    codeViews(views, unweighted, statistics).filter((view) => view !== undefined),
    sizeOf,
  );
  omissions.sort((a, b) => a.view - b.view);
  return { timeLimitSeconds, isComplete: isComplete && ended === 'COMPLETED', omissions, curve };
}
