import { InputError } from '../../rdf/input-error.js';
import type { Strategy } from '../run/run.js';
import type { SearchSettings, StrategyName } from '../settings.js';
import { greedy, heuristic, pruning } from './competitors.js';
import { cover } from './cover.js';
import { dfs } from './dfs.js';
import { exnaive, exstr } from './exhaustive.js';
import { gstr } from './gstr.js';

const STRATEGY_BY_NAME: Record<StrategyName, Strategy> = {
  COVER: cover,
  DFS: dfs,
  GSTR: gstr,
  EXSTR: exstr,
  EXNAIVE: exnaive,
  PRUNING: pruning,
  GREEDY: greedy,
  HEURISTIC: heuristic,
};

const KEEP_TO_A_BUDGET: readonly StrategyName[] = ['COVER', 'PRUNING'];

/** Refuses settings that the strategy cannot honour. */
export function strategyFor({ strategy, storageBudgetBytes }: SearchSettings): Strategy {
  if (storageBudgetBytes !== undefined && !KEEP_TO_A_BUDGET.includes(strategy)) {
    const message = `${strategy} cannot keep to a storage budget. Choose ${KEEP_TO_A_BUDGET.join(' or ')}, or give no budget.`;
    throw new InputError('UNSUPPORTED', message);
  }
  return STRATEGY_BY_NAME[strategy];
}

export function checkStartFrom(strategy: StrategyName): void {
  if (strategy === 'COVER') return;
  const message = `${strategy} cannot start from an earlier recommendation. Choose COVER, or search afresh.`;
  throw new InputError('UNSUPPORTED', message);
}
