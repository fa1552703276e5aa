import type { CostModel } from '../../cost/model.js';
import type { Entry } from '../space/entry.js';
import { unitedState } from '../space/planned-uses.js';
import type { State } from '../space/state.js';
import { viewKey } from '../space/view.js';

/** Two plans for each goal, as `entriesByGoal` gives them, and the cost and size of those in force. */
export class Ledger {
  cost = 0;
  bytes = 0;
  private readonly readers = new Map<string, number>();

  constructor(
    readonly plans: (readonly Entry[])[],
    readonly others: (readonly Entry[])[],
  ) {
    for (const entries of plans) this.count(entries, 1);
  }

  isRead(key: string): boolean {
    return (this.readers.get(key) ?? 0) > 0;
  }

  /** Puts the goal's other plan in force. */
  swap(goal: number): void {
    const { plans, others } = this;
    this.count(plans[goal], -1);
    [plans[goal], others[goal]] = [others[goal], plans[goal]];
    this.count(plans[goal], 1);
  }

  /** Swaps the goals' plans, and swaps them back unless the result is to be kept. */
  trySwap(goals: readonly number[], isKept: (before: { cost: number; bytes: number }) => boolean): void {
    const before = { cost: this.cost, bytes: this.bytes };
    for (const goal of goals) this.swap(goal);
    if (isKept(before)) return;
    for (const goal of goals) this.swap(goal);
    // A huge plan that came and went leaves its rounding error.
    Object.assign(this, before);
  }

  state(model: CostModel): State {
    const uses = this.plans.flat().map(({ view, uses: [use] }) => ({ view, use }));
    return unitedState(uses, model);
  }

  private count(entries: readonly Entry[], change: 1 | -1): void {
    for (const { view, evaluation } of entries) {
      const now = (this.readers.get(viewKey(view)) ?? 0) + change;
      this.readers.set(viewKey(view), now);
      const comesOrGoes = Number(now === Math.max(change, 0));
      this.cost += change * (evaluation + comesOrGoes * (view.storage + view.maintenance));
      this.bytes += change * comesOrGoes * view.bytes;
    }
  }
}
