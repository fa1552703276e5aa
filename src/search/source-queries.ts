import { gatherCalibration } from '../cost/calibrated/gather.js';
import { gatherStatistics, type Statistics } from '../cost/statistics.js';
import type { StatisticsAdapter } from '../cost/statistics-adapter.js';
import type { ViewDefinition } from '../query/rewriting.js';
import { EMPTY_SCHEMA, type RdfsSchema } from '../rdf/schema.js';
import type { FactoredQuery } from '../reformulation/factored.js';
import { factorize } from '../reformulation/factorize.js';
import { decompose, goalsOf } from './problem/decompose.js';
import type { SearchRequest } from './problem/problem.js';
import type { Reasoning } from './settings.js';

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

/** For each view, the query that gives its rows from the source as it is. */
export function viewQueries(
  views: readonly ViewDefinition[],
  schema: RdfsSchema,
  reasoning: Reasoning,
): FactoredQuery[] {
  return views.map((view) => factorize(view, schemaOfViews(schema, reasoning), view.counted));
}
