import { type CostWeights, DEFAULT_WEIGHTS } from '../../cost/weights.js';
import {
  COST_MODELS,
  REASONING_MODES,
  type SearchSettings,
  STOP_CONDITIONS,
  STRATEGIES,
} from '../../search/settings.js';
import { builder } from '../schema/builder.js';
import { describedEnum } from '../schema/described-enum.js';

export const Strategy = describedEnum('Strategy', 'How a search moves through the sets of views.', STRATEGIES, {
  COVER: 'Chooses among all connected parts of the queries at once, and bounds how far from the best that is.',
  DFS: 'Depth first, with the kinds of transition in a fixed order. Given time, it reaches every state.',
  GSTR: 'Goes on from the best state of each kind of transition. Quicker, and may miss the best state.',
  EXSTR: 'Exhaustive, cheapest state first, with the kinds of transition in a fixed order. It holds many states.',
  EXNAIVE: 'Exhaustive, with transitions in any order, so it meets the same state many times. For comparison.',
  PRUNING: "Lists each query's states, then combines them and drops those that another beats. For comparison.",
  GREEDY: "Lists each query's states, then combines them and keeps only the best combination. For comparison.",
  HEURISTIC: "Combines each query's best state, and those with a view that another query could share. For comparison.",
});

export const Reasoning = describedEnum('Reasoning', 'How inferences get into the views.', REASONING_MODES, {
  POST_REFORMULATION:
    'Search as if the data were saturated, then reformulate the chosen views. The data stays as it is.',
  PRE_REFORMULATION: 'Reformulate the queries first, and search for views of every term of their unions.',
  SATURATION: 'Add every inference to a temporary copy of the data, and read that. For hosted sources only.',
});

export const CostModel = describedEnum('CostModel', 'How the cost of a set of views is estimated.', COST_MODELS, {
  PAPER: 'Exact counts for single triple patterns. Joins assume independent columns with uniform values.',
  CALIBRATED:
    "Storage is the snapshot's bytes, and evaluation the engine's work. Joins are estimated from counted pairs of " +
    'triple patterns, and the chosen views are counted before they are reported.',
});

export const StopCondition = describedEnum('StopCondition', 'States that a search discards.', STOP_CONDITIONS, {
  TRIPLE_TABLE: 'Those with a view that holds every triple.',
  ALL_VARIABLES: 'Those with a view that has no constant.',
});

const WEIGHT_MEANINGS: Record<keyof CostWeights, string> = {
  storage: 'cs: the weight of the space that the views take.',
  evaluation: 'cr: the weight of answering the workload from the views.',
  maintenance: 'cm: the weight of keeping the views up to date.',
  io: 'c1: within evaluation, the weight of reading views.',
  cpu: 'c2: within evaluation, the weight of selections and joins.',
  fanOut: 'f: the factor by which each atom of a view multiplies its maintenance.',
};

function forEachWeight<Field>(field: (name: keyof CostWeights) => Field): Record<keyof CostWeights, Field> {
  const names = Object.keys(WEIGHT_MEANINGS) as (keyof CostWeights)[];
  return Object.fromEntries(names.map((name) => [name, field(name)])) as Record<keyof CostWeights, Field>;
}

export const CostWeightsInput = builder.inputType('CostWeightsInput', {
  description: 'The weights of the cost model. One that is left out keeps its default.',
  fields: (t) =>
    forEachWeight((name) => t.float({ description: `${WEIGHT_MEANINGS[name]} Default: ${DEFAULT_WEIGHTS[name]}.` })),
});

const CostWeightsType = builder.objectRef<CostWeights>('CostWeights').implement({
  description: 'The weights of the cost model.',
  fields: (t) => forEachWeight((name) => t.exposeFloat(name, { description: WEIGHT_MEANINGS[name] })),
});

export const SETTING_MEANINGS = {
  strategy: 'How the search moves through the sets of views.',
  reasoning: 'How inferences get into the views.',
  costModel: 'How costs are estimated.',
  weights: 'What each part of the cost counts for.',
  aggressiveViewFusion: 'Whether views with the same body are fused at once, which spares the states between.',
  stopConditions: 'Which states are discarded.',
  timeLimitSeconds: 'Seconds for the search itself, once the statistics are in. It then keeps its best state.',
  storageBudgetBytes: 'The most bytes that the views may take, by their estimate. For COVER and PRUNING.',
  memoryLimitBytes: 'Bytes that the search may hold in states. It then stops and keeps its best state.',
};

export const SearchSettingsType = builder.objectRef<SearchSettings>('SearchSettings').implement({
  description: 'What a search runs with, defaults filled in.',
  fields: (t) => ({
    strategy: t.expose('strategy', { type: Strategy, description: SETTING_MEANINGS.strategy }),
    reasoning: t.expose('reasoning', { type: Reasoning, description: SETTING_MEANINGS.reasoning }),
    costModel: t.expose('costModel', { type: CostModel, description: SETTING_MEANINGS.costModel }),
    weights: t.expose('weights', { type: CostWeightsType, description: SETTING_MEANINGS.weights }),
    aggressiveViewFusion: t.exposeBoolean('aggressiveViewFusion', {
      description: SETTING_MEANINGS.aggressiveViewFusion,
    }),
    stopConditions: t.expose('stopConditions', { type: [StopCondition], description: SETTING_MEANINGS.stopConditions }),
    timeLimitSeconds: t.exposeFloat('timeLimitSeconds', { description: SETTING_MEANINGS.timeLimitSeconds }),
    storageBudgetBytes: t.expose('storageBudgetBytes', {
      type: 'BigInt',
      nullable: true,
      description: SETTING_MEANINGS.storageBudgetBytes,
    }),
    memoryLimitBytes: t.expose('memoryLimitBytes', {
      type: 'BigInt',
      description: SETTING_MEANINGS.memoryLimitBytes,
    }),
  }),
});
