import { type Offer, offersOfNewViews, offersOfViews } from '../given/offers.js';
import { planGoal } from '../given/planning.js';
import type { Cost } from '../outcome.js';
import { sumOfCosts } from '../report/costs.js';
import { makeEntry } from '../space/entry.js';
import type { PlannedUse } from '../space/planned-uses.js';
import type { StateSpace } from '../space/state-space.js';
import { isSameView, type View, viewKey } from '../space/view.js';

/** What changes if one view is forbidden. A negative figure is a saving. */
export interface Omission {
  /** Null if some query needs this very view. */
  readonly extraCost: Cost | null;
  readonly extraBytes: number | null;
  /** Views that would have to be made in its place. */
  readonly newViews: number;
}

const INDISPENSABLE: Omission = { extraCost: null, extraBytes: null, newViews: 0 };

/** Re-plans the goals that read a view, over the other views and any new ones. All other goals keep their plans. */
export class Omissions {
  private readonly offers: Offer[][];
  private readonly plans: (readonly PlannedUse[])[];
  private readonly readers: Map<View, Set<number>>;

  constructor(
    views: readonly View[],
    private readonly space: StateSpace,
  ) {
    const { goals, model, checkpoint } = space;
    this.readers = new Map(views.map((view) => [view, new Set()]));
    this.offers = goals.map((goal) => {
      checkpoint();
      return offersOfViews(views, goal, model);
    });
    this.plans = goals.map((goal, at) => {
      checkpoint();
      const plan = planGoal(goal, this.offers[at], model) ?? [];
      for (const { view } of plan) this.readers.get(view)?.add(at);
      return plan;
    });
  }

  without(omitted: View): Omission {
    const { model } = this.space;
    const readers = [...(this.readers.get(omitted) ?? [])];
    const added = new Map<string, View>();
    const after: PlannedUse[] = [];
    for (const goal of readers) {
      const plan = this.replan(goal, omitted, [...added.values()]);
      if (!plan) return INDISPENSABLE;
      for (const { view } of plan) if (!this.readers.has(view)) added.set(viewKey(view), view);
      after.push(...plan);
    }
    const before = readers.flatMap((goal) => this.plans[goal]);
    const isIdle = (view: View): boolean =>
      !after.some((read) => read.view === view) &&
      [...(this.readers.get(view) ?? [])].every((goal) => readers.includes(goal));
    const gone = [...new Set([omitted, ...before.map(({ view }) => view)])].filter(isIdle);
    const changes = [
      ...[...added.values()].map((view) => ({ view, sign: 1 })),
      ...gone.map((view) => ({ view, sign: -1 })),
    ];
    const evaluationOf = (reads: readonly PlannedUse[]): number =>
      reads.reduce((sum, { view, use }) => sum + makeEntry(view, [use], model).evaluation, 0);
    return {
      extraCost: sumOfCosts([
        { evaluation: evaluationOf(after) - evaluationOf(before) },
        ...changes.map(({ view, sign }) => ({ storage: sign * view.storage, maintenance: sign * view.maintenance })),
      ]),
      extraBytes: changes.reduce((sum, { view, sign }) => sum + sign * view.bytes, 0),
      newViews: added.size,
    };
  }

  private replan(at: number, omitted: View, added: readonly View[]): PlannedUse[] | undefined {
    const { goals, model, settings, checkpoint } = this.space;
    checkpoint();
    const goal = goals[at];
    const others = this.offers[at].filter((offer) => offer.piece().view !== omitted);
    const suspects = new Set(this.offers[at].filter((offer) => !others.includes(offer)).map(({ set }) => set));
    const fresh = offersOfNewViews(goal, model, settings.stopConditions).filter(
      (offer) => !suspects.has(offer.set) || !isSameView(offer.piece().view, omitted),
    );
    return planGoal(goal, [...others, ...offersOfViews(added, goal, model), ...fresh], model);
  }
}
