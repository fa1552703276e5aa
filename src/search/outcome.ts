import type { Calibration } from '../cost/calibrated/calibration.js';
import type { QueryRewriting, ViewDefinition } from '../query/rewriting.js';
import type { Warning } from '../rdf/warning.js';
import type { QueryReasons } from './report/plans.js';
import type { SavedState } from './rounds/saved-state.js';

export const STOP_REASONS = ['COMPLETED', 'BOUND_MET', 'TIME_LIMIT', 'MEMORY_LIMIT', 'CANCELLED'] as const;

export type StopReason = (typeof STOP_REASONS)[number];

/** Each part is already multiplied by its weight, so the three add up to the total. */
export interface Cost {
  readonly total: number;
  readonly storage: number;
  readonly evaluation: number;
  readonly maintenance: number;
}

/** As in Section 6.3. */
export interface StateCounts {
  /** Different states reached, the initial one included: `created - duplicates + 1`. */
  readonly distinct: number;
  /** States reached by a transition. */
  readonly created: number;
  /** Created states that had been reached before. */
  readonly duplicates: number;
  /** Distinct states that a stop condition or the strategy excluded from the search. */
  readonly discarded: number;
  /** States on which every transition that the strategy allows has been tried. */
  readonly explored: number;
}

export interface SearchProgress {
  readonly seconds: number;
  readonly initialCost: number;
  readonly bestCost: number;
  readonly lowerBound?: number;
  readonly states: StateCounts;
}

export interface RecommendedView extends ViewDefinition {
  readonly estimatedRows: number;
  readonly estimatedBytes: number;
  /** These two come from a search that counts its views. */
  readonly rowsMeasured?: boolean;
  readonly estimatedRowsBeforeCount?: number;
}

export interface RecommendedRewriting extends QueryRewriting {
  /** For people to read. */
  readonly text: string;
}

/** Plain JSON data. Every number is finite. */
export interface Recommendation {
  readonly cost: Cost;
  readonly initialCost: Cost;
  readonly relativeCostReduction: number;
  /** COVER's, once it has one: no combination of the plans that it considered costs less. */
  readonly lowerBound?: number;
  readonly views: readonly RecommendedView[];
  /** One for each workload query, in the workload's order. */
  readonly rewritings: readonly RecommendedRewriting[];
  /** In the same order. */
  readonly reasons: readonly QueryReasons[];
  /** Only if the views are the queries as they are: what a view for each of their atoms would cost. */
  readonly costOfAtomsInstead?: Cost;
  /** The workload's evaluation cost over a view for each atom. Older stored recommendations lack it. */
  readonly evaluationOverTriples?: number;
  readonly warnings: readonly Warning[];
}

export interface SearchOutcome {
  readonly stopReason: StopReason;
  readonly progress: SearchProgress;
  readonly recommendation: Recommendation;
  /** Of a round, for the next. */
  readonly state?: SavedState;
  /** Of a search that counts its views: the one that the recommendation's figures come from. */
  readonly calibration?: Calibration;
}

export function estimatedBytesOf(views: readonly RecommendedView[]): number {
  return views.reduce((sum, view) => sum + view.estimatedBytes, 0);
}

/** The part of the initial cost that is saved. */
export function relativeCostReduction(initialCost: number, cost: number): number {
  return initialCost > 0 ? (initialCost - cost) / initialCost : 0;
}
