import type { Calibration } from '../../cost/calibrated/calibration.js';
import { countViews } from '../../cost/calibrated/count-views.js';
import type { Statistics } from '../../cost/statistics.js';
import type { StatisticsAdapter } from '../../cost/statistics-adapter.js';
import { InputError } from '../../rdf/input-error.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import type { Warning } from '../../rdf/warning.js';
import {
  estimatedBytesOf,
  type Recommendation,
  type SearchOutcome,
  type SearchProgress,
  type StopReason,
} from '../outcome.js';
import type { SearchRequest } from '../problem/problem.js';
import { overBudget } from '../recommend.js';
import { schemaOfViews } from '../source-queries.js';
import { sizesOf, totalBytes, withManifest } from './manifest-size.js';

export interface CountedSearchEnvironment {
  /** Runs `recommend`, here or in another thread. */
  runSearch(
    request: SearchRequest,
    statistics: Statistics,
    onProgress: (progress: SearchProgress) => void,
  ): Promise<SearchOutcome>;
  /**
   * Lends the source for one round's counts, with the part of the request's schema that the source does not apply
   * itself. Undefined if the source fails, or the search is cancelled meanwhile.
   */
  withSource<Result>(
    work: (adapter: StatisticsAdapter, schema: RdfsSchema) => Promise<Result>,
  ): Promise<Result | undefined>;
  onProgress(progress: SearchProgress): void;
  /** Aborted by a cancellation. */
  readonly signal: { readonly aborted: boolean };
}

const MAX_ROUNDS = 4;
/** A search fills a budget to the brim, so its views change with every count. */
const MAX_ROUNDS_WITH_BUDGET = 7;
/** Of the time left, for each round but the last. */
const TIME_SHARE = 0.6;
/** A total that moves by less is not worth another search. */
const BYTES_TOLERANCE = 0.02;
/** From this round on, a broken budget makes the next round overstate sizes, by one more step each time. */
const CAUTION = { from: 3, step: 0.02 };

interface Round {
  readonly outcome: SearchOutcome;
  /** With every count taken up to the end of the round. */
  readonly known: Calibration;
  /** The size of the outcome's views under `known`. */
  readonly bytes: number;
}

/** For the round after one that broke the budget: views that fit under this leave room for the rewritings. */
function tightened(known: Calibration, bytes: number, budget: number, round: number): Calibration {
  const room = budget - (bytes - bytes / known.overhead);
  const margin = 1 + CAUTION.step * Math.max(0, 1 + round - CAUTION.from);
  return room > 0 ? { ...known, overhead: (margin * budget) / room } : known;
}

/** Time adds up. Each round walks the same states again, so their counts are those of the round that got furthest. */
function following(earlier: SearchProgress | undefined, progress: SearchProgress): SearchProgress {
  if (!earlier) return progress;
  const { states } = earlier.states.created > progress.states.created ? earlier : progress;
  return { ...progress, states, seconds: earlier.seconds + progress.seconds };
}

/** Marks the views whose rows are as counted, and gives each the estimate that the search began with. */
function withCounts({ outcome, known }: Round, statistics: Statistics, first: Calibration): Recommendation {
  const { recommendation } = outcome;
  const [before, after] = [first, known].map((calibration) => sizesOf(recommendation, statistics, calibration));
  const views = recommendation.views.map((view, at) => ({
    ...view,
    estimatedRowsBeforeCount: before[at].rows,
    rowsMeasured: after[at].isMeasured && Math.abs(after[at].rows - view.estimatedRows) < 0.5,
  }));
  const unmeasured = views.filter(({ rowsMeasured }) => !rowsMeasured).length;
  const message =
    `The rows of ${unmeasured} of the ${views.length} views are estimated, not counted, so their size is less sure. ` +
    'No answer depends on it.';
  const warnings: Warning[] = unmeasured > 0 ? [{ code: 'UNCOUNTED_VIEWS', message }] : [];
  return { ...recommendation, views, warnings: [...recommendation.warnings, ...warnings] };
}

/**
 * A whole search. Under the CALIBRATED model it counts the chosen views, and searches again while the numbers move.
 * Every figure of the outcome comes from the model of one round. The rounds share the time limit.
 */
export async function searchAndCount(
  request: SearchRequest,
  statistics: Statistics,
  { runSearch, withSource, onProgress, signal }: CountedSearchEnvironment,
): Promise<SearchOutcome> {
  const first = statistics.calibration;
  if (!first) return runSearch(request, statistics, onProgress);
  const { settings } = request;
  const budget = settings.storageBudgetBytes ?? Number.POSITIVE_INFINITY;
  const lastRound = Number.isFinite(budget) ? MAX_ROUNDS_WITH_BUDGET : MAX_ROUNDS;
  const rounds: Round[] = [];
  let progress: SearchProgress | undefined;
  let ending: StopReason | undefined;

  for (let number = 1, calibration = first; number <= lastRound; number++) {
    const isLast = number === lastRound;
    const used = { ...statistics, calibration };
    const secondsLeft = Math.max(0, settings.timeLimitSeconds - (progress?.seconds ?? 0));
    const timeLimitSeconds = secondsLeft * (isLast ? 1 : TIME_SHARE);
    const round = { earlier: rounds.at(-1)?.outcome.state };
    const outcome = await runSearch({ ...request, settings: { ...settings, timeLimitSeconds }, round }, used, (now) =>
      onProgress(following(progress, now)),
    ).catch((error) => {
      // A thread that runs out of memory loses its own round alone.
      if (rounds.length === 0 || !(error instanceof InputError && error.code === 'LIMIT_EXCEEDED')) throw error;
    });
    if (!outcome) {
      ending = 'MEMORY_LIMIT';
      break;
    }
    progress = following(progress, outcome.progress);

    const { recommendation } = outcome;
    const count = (adapter: StatisticsAdapter, schema: RdfsSchema): Promise<Calibration> =>
      countViews(recommendation.views, used, schemaOfViews(schema, settings.reasoning), adapter);
    const isOfUse = !signal.aborted && (!isLast || Number.isFinite(budget));
    const counted = isOfUse ? await withSource(count) : undefined;
    const known = withManifest(recommendation, statistics, counted ?? calibration, request.workloadBytes);
    const sizes = sizesOf(recommendation, statistics, known);
    const bytes = totalBytes(sizes);
    rounds.push({ outcome: { ...outcome, calibration }, known, bytes });

    const reported = reportedBytes(outcome);
    const hasMoved =
      Math.abs(bytes - reported) > BYTES_TOLERANCE * bytes ||
      bytes > budget !== reported > budget ||
      sizes.some(({ rows }, at) => Math.abs(rows - recommendation.views[at].estimatedRows) >= 0.5);
    // With nothing left to cut, the next round would find the same views again.
    const isHopeless = reported > budget && bytes > budget && number > 1 && bytes >= rounds[number - 2].bytes;
    if (signal.aborted || isHopeless || !(hasMoved || outcome.stopReason === 'TIME_LIMIT')) break;
    calibration = bytes > budget ? tightened(known, bytes, budget, number) : known;
  }

  const needed = ({ outcome, bytes }: Round): number =>
    bytes > budget ? bytes : Math.max(bytes, reportedBytes(outcome));
  const final = rounds.findLast((round) => needed(round) <= budget);
  if (!final) {
    const smallest = rounds.reduce((least, round) => (needed(round) < needed(least) ? round : least));
    throw overBudget(budget, needed(smallest), smallest.outcome.recommendation);
  }
  const { outcome } = final;
  return {
    ...outcome,
    stopReason: signal.aborted ? 'CANCELLED' : (ending ?? outcome.stopReason),
    progress: { ...outcome.progress, ...(progress && { seconds: progress.seconds, states: progress.states }) },
    recommendation: withCounts(final, statistics, first),
  };
}

function reportedBytes({ recommendation }: SearchOutcome): number {
  return estimatedBytesOf(recommendation.views);
}
