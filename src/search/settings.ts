import { type CostWeights, DEFAULT_WEIGHTS } from '../cost/weights.js';

export const STRATEGIES = ['COVER', 'DFS', 'GSTR', 'EXSTR', 'EXNAIVE', 'PRUNING', 'GREEDY', 'HEURISTIC'] as const;
export const REASONING_MODES = ['POST_REFORMULATION', 'PRE_REFORMULATION', 'SATURATION'] as const;
export const COST_MODELS = ['PAPER', 'CALIBRATED'] as const;
export const STOP_CONDITIONS = ['TRIPLE_TABLE', 'ALL_VARIABLES'] as const;

export type StrategyName = (typeof STRATEGIES)[number];
export type Reasoning = (typeof REASONING_MODES)[number];
export type CostModelName = (typeof COST_MODELS)[number];
export type StopCondition = (typeof STOP_CONDITIONS)[number];

export interface SearchSettings {
  readonly strategy: StrategyName;
  readonly reasoning: Reasoning;
  readonly costModel: CostModelName;
  readonly weights: CostWeights;
  readonly aggressiveViewFusion: boolean;
  readonly stopConditions: readonly StopCondition[];
  readonly timeLimitSeconds: number;
  /** The most that the views may take, by their estimate. Only some strategies can keep to one. */
  readonly storageBudgetBytes?: number;
  /** What the search may hold in states and in its record of the states seen. */
  readonly memoryLimitBytes: number;
}

export const DEFAULT_SETTINGS: SearchSettings = {
  strategy: 'COVER',
  reasoning: 'POST_REFORMULATION',
  costModel: 'CALIBRATED',
  weights: DEFAULT_WEIGHTS,
  aggressiveViewFusion: true,
  stopConditions: STOP_CONDITIONS,
  timeLimitSeconds: 30,
  memoryLimitBytes: 512 * 2 ** 20,
};
