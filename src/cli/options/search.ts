import { type Command, InvalidArgumentError, Option } from 'commander';
import type { CostWeights } from '../../cost/weights.js';
import { COST_MODELS, DEFAULT_SETTINGS, REASONING_MODES, STOP_CONDITIONS, STRATEGIES } from '../../search/settings.js';
import { checkReasoning, readSearchSettings } from '../../service/searches/settings.js';
import { Mistakes } from '../../service/user-errors.js';
import { accepted } from '../api/user-errors.js';
import type { StartSearchInput } from '../generated/graphql.js';
import { byteSize, nonNegativeNumber, positiveNumber } from './values.js';

export type SearchChoices = Omit<StartSearchInput, 'sourceId' | 'workloadId' | 'schemaId' | 'startFrom'> & {
  readonly startFrom?: string;
};

type WeightName = keyof CostWeights;

export type SearchOptions = Omit<
  SearchChoices,
  'weights' | 'timeLimitSeconds' | 'storageBudgetBytes' | 'memoryLimitBytes'
> &
  Partial<Record<`${WeightName}Weight`, number>> & {
    readonly timeLimit?: number;
    readonly budget?: string;
    readonly memoryLimit?: string;
  };

const WEIGHT_MEANINGS: Readonly<Record<WeightName, string>> = {
  storage: 'cs: the space that the views take',
  evaluation: 'cr: answering the workload',
  maintenance: 'cm: keeping the views up to date',
  io: 'c1: reading views, within evaluation',
  cpu: 'c2: selections and joins, within evaluation',
  fanOut: "f: each atom's factor on a view's maintenance",
};

const WEIGHT_NAMES = Object.keys(WEIGHT_MEANINGS) as WeightName[];

function flagFor(camelCase: string): string {
  return `--${camelCase.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** An enum value as it is typed: TRIPLE_TABLE is `triple-table`, and POST_REFORMULATION is `post`. */
export function spelling(value: string): string {
  return value
    .replace(/_REFORMULATION$/, '')
    .replaceAll('_', '-')
    .toLowerCase();
}

function valueSpelt(values: readonly string[], text: string): string {
  const value = values.find((candidate) => spelling(candidate) === text.toLowerCase());
  if (value) return value;
  throw new InvalidArgumentError(`Allowed choices are ${values.map(spelling).join(', ')}.`);
}

function choice(flags: string, meaning: string, values: readonly string[], usual: string): Option {
  const description = `${meaning}: ${values.map(spelling).join(', ')} (default: ${spelling(usual)})`;
  return new Option(flags, description).argParser((text) => valueSpelt(values, text));
}

/** Defaults are shown but not sent, so that the service's own apply. */
export function addSearchOptions(command: Command): void {
  const usual = DEFAULT_SETTINGS;
  command
    .optionsGroup('Search:')
    .addOption(choice('--strategy <name>', 'how to search', STRATEGIES, usual.strategy))
    .addOption(choice('--reasoning <mode>', 'how inferences get into the views', REASONING_MODES, usual.reasoning))
    .option('--time-limit <seconds>', `for the search itself (default: ${usual.timeLimitSeconds})`, positiveNumber)
    .option('--budget <size>', 'the most that the views may take, such as 20MB; for cover and pruning', byteSize)
    .option('--start-from <id>', 'a recommendation on --server, whose views are kept where they still pay; for cover')
    .option(
      '--memory-limit <size>',
      `for the search's states (default: ${usual.memoryLimitBytes / 2 ** 20}MiB)`,
      byteSize,
    )
    .option('--aggressive-view-fusion', 'fuse views with the same body at once (default)')
    .option('--no-aggressive-view-fusion', 'treat fusion like any other transition')
    .option(
      '--stop-conditions <list>',
      `states to discard, or "none" (default: ${usual.stopConditions.map(spelling).join(',')})`,
      (text) => (text === 'none' ? [] : text.split(',').map((item) => valueSpelt(STOP_CONDITIONS, item.trim()))),
    )
    .optionsGroup('Cost:')
    .addOption(choice('--cost-model <name>', 'how costs are estimated', COST_MODELS, usual.costModel));
  for (const name of WEIGHT_NAMES) {
    const description = `${WEIGHT_MEANINGS[name]} (default: ${usual.weights[name]})`;
    command.option(`${flagFor(name)}-weight <number>`, description, nonNegativeNumber);
  }
}

/** Applies the service's own checks at once: it would get to them only after the data has been loaded. */
export async function searchChoices(options: SearchOptions, isHosted: boolean): Promise<SearchChoices> {
  const { strategy, reasoning, costModel, aggressiveViewFusion, stopConditions, timeLimit, startFrom } = options;
  const weights = Object.fromEntries(WEIGHT_NAMES.map((name) => [name, options[`${name}Weight`]]));
  const choices = {
    strategy,
    reasoning,
    costModel,
    aggressiveViewFusion,
    stopConditions,
    weights,
    startFrom,
    timeLimitSeconds: timeLimit,
    storageBudgetBytes: options.budget,
    memoryLimitBytes: options.memoryLimit,
  };
  const mistakes = new Mistakes();
  await readSearchSettings(choices, mistakes);
  checkReasoning(reasoning, isHosted, mistakes);
  return accepted(mistakes.found ? null : choices, mistakes.refusal().userErrors, optionForSetting);
}

/** The option behind a path into `StartSearchInput`. */
export function optionForSetting([field, weight]: readonly string[]): string | undefined {
  if (field === 'weights') return weight && `${flagFor(weight)}-weight`;
  if (field === 'storageBudgetBytes') return '--budget';
  return field && flagFor(field.replace(/(Seconds|Bytes)$/, ''));
}
