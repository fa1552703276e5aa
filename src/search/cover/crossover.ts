import type { Entry } from '../space/entry.js';
import { entriesByGoal } from '../space/planned-uses.js';
import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import { viewKey } from '../space/view.js';
import { Ledger } from './ledger.js';
import { linkedGroups } from './linked-groups.js';

/**
 * The cheaper of two states, with the other's plans wherever those are cheaper still. Goals change sides together if
 * they share a view that only one of the states has. `bytePrice` is added to the price of every byte.
 */
export function crossover(one: State, other: State, { goals, model }: StateSpace, bytePrice: number): State {
  const priced = ({ cost, bytes }: Pick<State, 'cost' | 'bytes'>): number => cost + bytePrice * bytes;
  const [better, worse] = priced(other) < priced(one) ? [other, one] : [one, other];
  const [plans, others] = [better, worse].map((state) => entriesByGoal(state, goals, model));
  const keysOf = (plan: readonly Entry[]): string[] => plan.map(({ view }) => viewKey(view));
  const [keys, otherKeys] = [plans, others].map((byGoal) => byGoal.map(keysOf));
  const inBetter = new Set(keys.flat());
  const inBoth = new Set(otherKeys.flat().filter((key) => inBetter.has(key)));
  const disputes = keys.map((own, goal) => [...own, ...otherKeys[goal]].filter((key) => !inBoth.has(key)));

  const ledger = new Ledger(plans, others);
  for (const group of linkedGroups(disputes)) ledger.trySwap(group, (before) => priced(ledger) < priced(before));
  const crossed = ledger.state(model);
  return priced(crossed) < priced(better) ? crossed : better;
}
