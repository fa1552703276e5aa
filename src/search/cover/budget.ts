import { entriesByGoal } from '../space/planned-uses.js';
import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import { Ledger } from './ledger.js';

const MAX_MULTIPLIERS = 12;
/** Makes a hundred-thousandth of the budget outweigh the whole cost, so that size alone decides. */
const SIZE_FIRST = 1e5;

/** The cheapest states found on either side of a budget. */
export interface Bracket {
  readonly tooLarge: State;
  readonly fitting: State;
}

/**
 * Looks for the price on a byte at which the cheapest state just fits. Each next price is the one at which the two
 * states around the budget cost the same. If even the smallest state is too large, `fitting` is that one.
 */
export function bracketBudget(unbounded: State, budgetBytes: number, solveAt: (bytePrice: number) => State): Bracket {
  let tooLarge = unbounded;
  let fitting = solveAt((SIZE_FIRST * Math.max(1, unbounded.cost)) / Math.max(1, budgetBytes));
  for (let step = 0; step < MAX_MULTIPLIERS && fitting.bytes <= budgetBytes && fitting.cost > tooLarge.cost; step++) {
    const state = solveAt((fitting.cost - tooLarge.cost) / (tooLarge.bytes - fitting.bytes));
    if (state.bytes >= tooLarge.bytes || state.bytes <= fitting.bytes) break;
    if (state.bytes > budgetBytes) tooLarge = state;
    else fitting = state;
  }
  return { tooLarge, fitting };
}

/** No single price on bytes need use a budget up, so goals then move to their plans in the larger state while they fit. */
export function fillBudget({ tooLarge, fitting }: Bracket, budgetBytes: number, space: StateSpace): State {
  const [plans, larger] = [fitting, tooLarge].map((state) => entriesByGoal(state, space.goals, space.model));
  const ledger = new Ledger(plans, larger);
  const gainPerByte = (goal: number): number => {
    const { cost, bytes } = ledger;
    ledger.swap(goal);
    const gain = ledger.bytes <= budgetBytes ? (cost - ledger.cost) / Math.max(1, ledger.bytes - bytes) : 0;
    ledger.swap(goal);
    return gain;
  };

  const gains = plans.map((_, goal) => gainPerByte(goal));
  for (const goal of [...plans.keys()].sort((a, b) => gains[b] - gains[a]))
    if (gainPerByte(goal) > 0) ledger.swap(goal);
  return ledger.state(space.model);
}
