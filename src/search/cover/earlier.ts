import { type Offer, offersOfNewViews, offersOfViews } from '../given/offers.js';
import { planGoal } from '../given/planning.js';
import type { Entry } from '../space/entry.js';
import { entriesByGoal, unitedState } from '../space/planned-uses.js';
import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import { isStopped } from '../space/stop-conditions.js';
import { type View, viewKey } from '../space/view.js';
import { OF_GIVEN_VIEW, type Options } from './candidates/options.js';
import { Ledger } from './ledger.js';
import { linkedGroups } from './linked-groups.js';
import { TOLERANCE } from './market/solve.js';
import { candidateFinder } from './states.js';

/** What the views of an earlier recommendation are to a search. */
export class EarlierViews {
  /** Each goal read from the earlier views, with new ones only where those cannot answer it. */
  readonly state: State;
  private readonly offers: Offer[][];

  constructor(
    private readonly views: readonly View[],
    private readonly space: StateSpace,
  ) {
    const { goals, model, settings, checkpoint } = space;
    this.offers = goals.map((goal) => {
      checkpoint();
      const allowed = views.filter((view) => !isStopped(settings.stopConditions, goal.graph.query, view));
      return offersOfViews(allowed, goal, model);
    });
    const uses = goals.flatMap((goal, at) => {
      checkpoint();
      const widened = (): Offer[] => [...this.offers[at], ...offersOfNewViews(goal, model, settings.stopConditions)];
      const { view, uses } = space.initialEntry(goal);
      return planGoal(goal, this.offers[at], model) ?? planGoal(goal, widened(), model) ?? [{ view, use: uses[0] }];
    });
    this.state = unitedState(uses, model);
  }

  /** Makes the views candidates. */
  addTo(options: Options): void {
    const candidateFor = candidateFinder(this.views, options);
    this.offers.forEach((offers, goal) => {
      for (const offer of offers) {
        const [subset, piece] = [options.subsets[goal].indexOf(offer.set), offer.piece()];
        if (subset < 0) continue;
        options.givenPieces.set(
          options.addRead(candidateFor(piece.view), goal, subset, OF_GIVEN_VIEW, offer.cost),
          piece,
        );
      }
    });
  }

  /**
   * Moves goals back to their plans in `state` where that keeps more of the earlier views, while the cost stays within
   * the tolerance of the best. The options cover both plans of each goal, so the bound holds for the result.
   */
  restoredIn(best: State, budgetBytes: number): State {
    const { goals, model } = this.space;
    const [found, earlier] = [best, this.state].map((state) => entriesByGoal(state, goals, model));
    const limit = best.cost / (1 - TOLERANCE);
    const ledger = new Ledger([...found], [...earlier]);
    const keys = new Set(this.views.map(viewKey));
    const costBesideEarlier = (plan: readonly Entry[]): number =>
      plan.reduce((sum, { view, cost, evaluation }) => sum + (keys.has(viewKey(view)) ? evaluation : cost), 0);
    // A goal that loses even if the earlier views are free, such as a new query's, would spoil every move that it is in.
    const movable = [...goals.keys()].filter(
      (goal) => costBesideEarlier(earlier[goal]) <= costBesideEarlier(found[goal]) + limit - best.cost,
    );
    const keysOf = (goal: number): string[] => [...found[goal], ...earlier[goal]].map(({ view }) => viewKey(view));
    const tryMove = (group: readonly number[]): void => {
      const moved = group.filter((goal) => ledger.plans[goal] === found[goal]);
      const atStake = [...new Set(moved.flatMap(keysOf))].filter((key) => keys.has(key));
      const countKept = (): number => atStake.filter((key) => ledger.isRead(key)).length;
      const kept = countKept();
      ledger.trySwap(moved, () => countKept() > kept && ledger.cost <= limit && ledger.bytes <= budgetBytes);
    };

    const disputes = movable.map((goal) => keysOf(goal).filter((key) => !(keys.has(key) && ledger.isRead(key))));
    tryMove(movable);
    for (const group of linkedGroups(disputes)) tryMove(group.map((at) => movable[at]));
    for (const key of keys) if (!ledger.isRead(key)) tryMove(movable.filter((_, at) => disputes[at].includes(key)));
    return ledger.plans.every((plan, goal) => plan === found[goal]) ? best : ledger.state(model);
  }
}
