import type { CostModel } from '../../cost/model.js';
import { atomCount } from '../../query/coded/coded.js';
import type { SearchSettings } from '../settings.js';
import { joinCuts } from '../transitions/join-cut.js';
import { type Kinds, SELECTION_CUT, VIEW_BREAK, VIEW_FUSION } from '../transitions/kinds.js';
import { selectionCuts } from '../transitions/selection-cut.js';
import { viewBreaks } from '../transitions/view-break.js';
import { narrowestFusion, viewFusions } from '../transitions/view-fusion.js';
import { type Entry, makeEntry, replaceView } from './entry.js';
import type { Goal } from './goal.js';
import { State } from './state.js';
import { isStopped } from './stop-conditions.js';
import { haveSameBody, isSameView, makeView, type Piece, type View } from './view.js';

export interface Successor {
  readonly state: State;
  readonly kind: Kinds;
  /** Whether a stop condition excludes the state. */
  readonly isStopped: boolean;
}

/** Larger views have too many breaks to list at once. */
const MAX_ATOMS_OF_LISTED_BREAKS = 5;
const MAX_KEPT_STEPS = 30_000;

/** The states of a workload and the transitions between them (Section 3). */
export class StateSpace {
  private readonly keptSteps = new Map<number, { readonly view: View; readonly steps: readonly Piece[][] }>();
  private keptStepCount = 0;

  /** `checkpoint` is called often during long enumerations, and may throw to end them. */
  constructor(
    readonly goals: readonly Goal[],
    readonly model: CostModel,
    readonly settings: Pick<SearchSettings, 'aggressiveViewFusion' | 'stopConditions'>,
    readonly checkpoint: () => void,
  ) {}

  /** The goal as a view of its own. */
  initialEntry(goal: Goal): Entry {
    const { view, atoms } = makeView(goal.graph.query, this.model);
    return makeEntry(view, [{ goal, atoms, subgoal: goal.subgoal(goal.graph.all), joins: undefined }], this.model);
  }

  /** S0 of Section 5.1, with nothing fused. */
  initialState(): State {
    return this.goals.reduce((state, goal) => state.with(this.initialEntry(goal)), State.EMPTY);
  }

  /** Where a search starts: S0, after aggressive view fusion if that is on. */
  startState(): State {
    return this.goals.reduce((state, goal) => this.add(state, this.initialEntry(goal)), State.EMPTY);
  }

  /** With `fuse`, the entry merges into one of the same body if there is one. */
  add(state: State, entry: Entry, fuse = this.settings.aggressiveViewFusion): State {
    const twin = fuse
      ? state.withBodyHash(entry.view.bodyHash).find(({ view }) => haveSameBody(view, entry.view))
      : undefined;
    return twin ? state.with(narrowestFusion(twin, entry, this.model), twin) : state.with(entry);
  }

  /** The state after a view break or a cut of the entry's view. `rest` is the state without the entry. */
  relax(rest: State, entry: Entry, pieces: readonly Piece[]): State {
    let state = rest;
    for (const made of replaceView(entry, pieces, this.model)) state = this.add(state, made);
    return state;
  }

  stops(entry: Entry, pieces: readonly Piece[]): boolean {
    return pieces.some(({ view }) => isStopped(this.settings.stopConditions, entry.view, view));
  }

  /** Every transition of the given kinds, kind by kind. The views are taken in turn from the `first`. */
  *successors(state: State, kinds: readonly Kinds[], first = 0): Generator<Successor> {
    for (const kind of kinds) {
      if (kind === VIEW_FUSION) {
        for (const fused of this.fusions(state)) yield { state: fused, kind, isStopped: false };
        continue;
      }
      // Once from the first view to the end, and once more for those before it.
      for (let from = first % (state.size || 1), end = state.size; end > 0; end = from, from = 0) {
        for (let at = state.nextFor(kind, from); at < end; at = state.nextFor(kind, at + 1)) {
          const entry = state.at(at);
          const rest = state.without(entry);
          for (const pieces of this.steps(entry.view, kind)) {
            yield { state: this.relax(rest, entry, pieces), kind, isStopped: this.stops(entry, pieces) };
          }
        }
      }
    }
  }

  /** What each view break, selection cut or join cut makes of a view. */
  steps(view: View, kind: Kinds): Iterable<readonly Piece[]> {
    const { model, checkpoint } = this;
    if (kind === VIEW_BREAK && atomCount(view) > MAX_ATOMS_OF_LISTED_BREAKS) return viewBreaks(view, model, checkpoint);
    const key = (view.lowHash & 0x3ffffff0) | kind;
    const kept = this.keptSteps.get(key);
    if (kept && isSameView(kept.view, view)) return kept.steps;

    checkpoint();
    const cuts = kind === SELECTION_CUT ? selectionCuts : joinCuts;
    const steps = [...(kind === VIEW_BREAK ? viewBreaks(view, model, checkpoint) : cuts(view, model))];
    this.keptStepCount += 1 + steps.length;
    if (this.keptStepCount > MAX_KEPT_STEPS) {
      this.keptSteps.clear();
      this.keptStepCount = 0;
    }
    this.keptSteps.set(key, { view, steps });
    return steps;
  }

  private *fusions(state: State): Generator<State> {
    for (const crowd of state.crowds()) {
      for (const [index, right] of crowd.entries()) {
        for (const left of crowd.slice(0, index)) {
          if (!haveSameBody(left.view, right.view)) continue;
          for (const fused of viewFusions(left, right, this.model)) yield state.without(right).with(fused, left);
        }
      }
    }
  }
}
