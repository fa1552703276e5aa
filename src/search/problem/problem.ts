import { CorrelationEstimator } from '../../cost/calibrated/estimator.js';
import { CalibratedModel } from '../../cost/calibrated/model.js';
import type { CostModel } from '../../cost/model.js';
import { IndependenceEstimator } from '../../cost/paper/estimator.js';
import { PaperModel } from '../../cost/paper/model.js';
import type { Statistics } from '../../cost/statistics.js';
import type { WorkloadQuery } from '../../query/algebra/algebra.js';
import { TermCodes } from '../../query/coded/coded.js';
import type { ViewDefinition } from '../../query/rewriting.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import type { SavedState } from '../rounds/saved-state.js';
import type { SearchSettings } from '../settings.js';
import { Goal } from '../space/goal.js';
import { type DecomposedWorkload, decompose, goalsOf } from './decompose.js';
import { weighLookUps } from './look-ups.js';

export interface SearchRequest {
  readonly workload: readonly WorkloadQuery[];
  readonly schema: RdfsSchema;
  readonly settings: SearchSettings;
  /** Those of a recommendation to start from. */
  readonly earlierViews?: readonly ViewDefinition[];
  /** What the queries' texts and the schema will add to the snapshot. */
  readonly workloadBytes?: number;
  /** Set for one round of a search that counts its views. A round may end above the budget, since its sizes may yet move. */
  readonly round?: { readonly earlier?: SavedState };
}

/** A request in the search's own terms. */
export interface Problem {
  readonly workload: readonly WorkloadQuery[];
  readonly decomposed: DecomposedWorkload;
  readonly goals: readonly Goal[];
  readonly terms: TermCodes;
  readonly model: CostModel;
}

function modelFor({ costModel, weights }: SearchSettings, statistics: Statistics, terms: TermCodes): CostModel {
  if (costModel === 'PAPER') return new PaperModel(new IndependenceEstimator(statistics, terms), weights);
  if (!statistics.calibration) throw new Error('The statistics were gathered for another cost model.');
  return new CalibratedModel(new CorrelationEstimator(statistics, statistics.calibration, terms), weights);
}

export function poseProblem({ workload, schema, settings }: SearchRequest, statistics: Statistics): Problem {
  const terms = new TermCodes();
  const model = modelFor(settings, statistics, terms);
  const asWritten = decompose(workload, schema, settings.reasoning);
  const decomposed = settings.costModel === 'PAPER' ? asWritten : weighLookUps(workload, asWritten, terms, model);
  const goals = goalsOf(decomposed).map((query) => new Goal(query, terms, model));
  return { workload, decomposed, goals, terms, model };
}

/** For each query, its goals. */
export function goalsByQuery({ decomposed, goals }: Problem): Goal[][] {
  let end = 0;
  return decomposed.map((patterns) => {
    const start = end;
    end += goalsOf([patterns]).length;
    return goals.slice(start, end);
  });
}
