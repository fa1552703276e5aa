import { IndependenceEstimator } from '../cost/independence-estimator.js';
import type { CostModel } from '../cost/model.js';
import { PaperModel } from '../cost/paper-model.js';
import type { Statistics } from '../cost/statistics.js';
import type { WorkloadQuery } from '../query/algebra.js';
import { TermCodes } from '../query/coded.js';
import type { RdfsSchema } from '../rdf/schema.js';
import { type DecomposedWorkload, decompose, goalsOf } from './decompose.js';
import type { SearchSettings } from './settings.js';
import { Goal } from './space/goal.js';

export interface SearchRequest {
  readonly workload: readonly WorkloadQuery[];
  readonly schema: RdfsSchema;
  readonly settings: SearchSettings;
}

/** A request in the search's own terms. */
export interface Problem {
  readonly workload: readonly WorkloadQuery[];
  readonly decomposed: DecomposedWorkload;
  readonly goals: readonly Goal[];
  readonly terms: TermCodes;
  readonly model: CostModel;
}

export function poseProblem({ workload, schema, settings }: SearchRequest, statistics: Statistics): Problem {
  const terms = new TermCodes();
  const model = new PaperModel(new IndependenceEstimator(statistics, terms), settings.weights);
  const decomposed = decompose(workload, schema, settings.reasoning);
  const goals = goalsOf(decomposed).map((query) => new Goal(query, terms, model));
  return { workload, decomposed, goals, terms, model };
}
