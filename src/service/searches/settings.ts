import { type CostWeights, DEFAULT_WEIGHTS } from '../../cost/weights.js';
import {
  COST_MODELS,
  DEFAULT_SETTINGS,
  REASONING_MODES,
  type SearchSettings,
  STOP_CONDITIONS,
  STRATEGIES,
} from '../../search/settings.js';
import { checkStartFrom, strategyFor } from '../../search/strategies/registry.js';
import { type Limits, limitExceeded, MAX_SEARCH } from '../limits.js';
import type { Mistakes } from '../user-errors.js';

/** A string is a decimal number. */
type Bytes = bigint | number | string;

/** Whatever is absent or null takes its default. */
export interface SearchSettingsInput {
  readonly strategy?: string | null;
  readonly reasoning?: string | null;
  readonly costModel?: string | null;
  readonly weights?: { readonly [Name in keyof CostWeights]?: number | null } | null;
  readonly aggressiveViewFusion?: boolean | null;
  readonly stopConditions?: readonly string[] | null;
  readonly timeLimitSeconds?: number | null;
  readonly storageBudgetBytes?: Bytes | null;
  readonly memoryLimitBytes?: Bytes | null;
  /** The id of a recommendation. */
  readonly startFrom?: string | null;
}

const MAX_TIME_LIMIT_SECONDS = MAX_SEARCH.timeLimitSeconds;
const MEMORY_LIMITS = { least: 2 ** 24, most: MAX_SEARCH.memoryLimitBytes };
const BUDGETS = { least: 1, most: Number.MAX_SAFE_INTEGER };

/** The result is of use only if no mistake was added. */
export async function readSearchSettings(input: SearchSettingsInput, mistakes: Mistakes): Promise<SearchSettings> {
  function choose<Name extends string>(path: string[], what: string, known: readonly Name[], asked: string): Name {
    if (!known.some((name) => name === asked)) {
      mistakes.add('UNSUPPORTED', path, `The ${what} ${asked} is not supported. Use ${known.join(' or ')}.`);
    }
    return asked as Name;
  }

  function readBytes(
    field: 'storageBudgetBytes' | 'memoryLimitBytes',
    { least, most }: typeof BUDGETS,
  ): number | undefined {
    const asked = input[field];
    if (asked == null) return undefined;
    if (!(Number(asked) >= least && Number(asked) <= most)) {
      mistakes.add('INVALID_VALUE', [field], `The size must be from ${least} to ${most} bytes, not ${asked}.`);
    }
    return Number(asked);
  }

  const defaults = DEFAULT_SETTINGS;
  const stopConditions = (input.stopConditions ?? defaults.stopConditions).map((name, at) =>
    choose(['stopConditions', String(at)], 'stop condition', STOP_CONDITIONS, name),
  );
  const settings: SearchSettings = {
    strategy: choose(['strategy'], 'strategy', STRATEGIES, input.strategy ?? defaults.strategy),
    reasoning: choose(['reasoning'], 'reasoning mode', REASONING_MODES, input.reasoning ?? defaults.reasoning),
    costModel: choose(['costModel'], 'cost model', COST_MODELS, input.costModel ?? defaults.costModel),
    weights: readWeights(input, mistakes),
    aggressiveViewFusion: input.aggressiveViewFusion ?? defaults.aggressiveViewFusion,
    stopConditions: [...new Set(stopConditions)],
    timeLimitSeconds: readTimeLimit(input, mistakes),
    storageBudgetBytes: readBytes('storageBudgetBytes', BUDGETS),
    memoryLimitBytes: readBytes('memoryLimitBytes', MEMORY_LIMITS) ?? defaults.memoryLimitBytes,
  };
  await mistakes.attempt(['storageBudgetBytes'], () => strategyFor(settings));
  if (input.startFrom != null) await mistakes.attempt(['startFrom'], () => checkStartFrom(settings.strategy));
  return settings;
}

/** What was asked for past the operator's limit is a mistake, and a default is lowered to it. */
export function withinLimits(
  settings: SearchSettings,
  input: SearchSettingsInput,
  limits: Limits,
  mistakes: Mistakes,
): SearchSettings {
  const capped = (field: keyof typeof MAX_SEARCH, name: 'searchSeconds' | 'searchMemoryBytes'): number => {
    const value = settings[field];
    if (input[field] != null && value > limits[name] && value <= MAX_SEARCH[field]) {
      mistakes.add('LIMIT_EXCEEDED', [field], limitExceeded(limits, name, `The search asks for ${value}`).message);
    }
    return Math.min(value, limits[name]);
  };
  return {
    ...settings,
    timeLimitSeconds: capped('timeLimitSeconds', 'searchSeconds'),
    memoryLimitBytes: capped('memoryLimitBytes', 'searchMemoryBytes'),
  };
}

export function checkReasoning(reasoning: string | null | undefined, isHosted: boolean, mistakes: Mistakes): void {
  if (reasoning !== 'SATURATION' || isHosted) return;
  const message =
    'SATURATION writes inferred triples beside the data, so it needs a hosted source: a store of your own is only ' +
    'read. Use post-reformulation, which gives the same answers.';
  mistakes.add('UNSUPPORTED', ['reasoning'], message);
}

function readWeights(input: SearchSettingsInput, mistakes: Mistakes): CostWeights {
  const weights = { ...DEFAULT_WEIGHTS };
  for (const name of Object.keys(weights) as (keyof CostWeights)[]) {
    const weight = input.weights?.[name] ?? weights[name];
    if (!(Number.isFinite(weight) && weight >= 0)) {
      mistakes.add('INVALID_VALUE', ['weights', name], `The weight ${name} must be 0 or more, not ${weight}.`);
    }
    weights[name] = weight;
  }
  return weights;
}

function readTimeLimit(input: SearchSettingsInput, mistakes: Mistakes): number {
  const seconds = input.timeLimitSeconds ?? DEFAULT_SETTINGS.timeLimitSeconds;
  if (!(seconds > 0 && seconds <= MAX_TIME_LIMIT_SECONDS)) {
    const message = `The time limit must be above 0 and at most ${MAX_TIME_LIMIT_SECONDS} seconds, not ${seconds}.`;
    mistakes.add('INVALID_VALUE', ['timeLimitSeconds'], message);
  }
  return seconds;
}
