import type { Entry } from '../space/entry.js';
import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import type { View } from '../space/view.js';
import { entriesByGoal, stateOfUses } from './states.js';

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
  const readers = new Map<string, number>();
  let [cost, bytes] = [0, 0];
  const count = (entries: readonly Entry[], change: 1 | -1): void => {
    for (const { view, evaluation } of entries) {
      const now = (readers.get(keyOf(view)) ?? 0) + change;
      readers.set(keyOf(view), now);
      const comesOrGoes = Number(now === Math.max(change, 0));
      cost += change * (evaluation + comesOrGoes * (view.storage + view.maintenance));
      bytes += change * comesOrGoes * view.bytes;
    }
  };
  const swap = (goal: number): void => {
    count(plans[goal], -1);
    [plans[goal], larger[goal]] = [larger[goal], plans[goal]];
    count(plans[goal], 1);
  };
  const gainPerByte = (goal: number): number => {
    const before = { cost, bytes };
    swap(goal);
    const gain = bytes <= budgetBytes ? (before.cost - cost) / Math.max(1, bytes - before.bytes) : 0;
    swap(goal);
    return gain;
  };

  for (const entries of plans) count(entries, 1);
  const gains = plans.map((_, goal) => gainPerByte(goal));
  for (const goal of [...plans.keys()].sort((a, b) => gains[b] - gains[a])) if (gainPerByte(goal) > 0) swap(goal);
  const views = new Map(plans.flat().map(({ view }) => [keyOf(view), view]));
  const uses = plans.flat().map(({ view, uses: [use] }) => ({ view: views.get(keyOf(view)) ?? view, use }));
  return stateOfUses(uses, space.model);
}

function keyOf({ codes, flags }: View): string {
  return `${codes}/${flags}`;
}
