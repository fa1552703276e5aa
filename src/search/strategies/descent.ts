import type { SearchRun, Visit } from '../run/run.js';
import type { State } from '../space/state.js';
import type { StateSpace } from '../space/state-space.js';
import type { Piece, View } from '../space/view.js';
import { haveSameBody } from '../space/view.js';
import { fromStratum, JOIN_CUT, type Kinds, SELECTION_CUT, VIEW_BREAK, VIEW_FUSION } from '../transitions/kinds.js';
import { disjointBreaks, overlappingBreaks } from '../transitions/view-break.js';
import { narrowestFusion } from '../transitions/view-fusion.js';

/** One way to relax a view. */
interface Move {
  readonly kind: Kinds;
  /** How many steps are looked at for a view that causes this part of the state's cost. */
  maxLooks(part: number): number;
  steps(view: View, space: StateSpace): Iterable<readonly Piece[]>;
}

const FIXED_LOOKS = (): number => 4_096;

/** A star of ten atoms has 28,000 of them, too many to try on every view of a large workload. */
const OVERLAPPING_BREAKS: Move = {
  kind: VIEW_BREAK,
  maxLooks: (part) => Math.min(30_000, Math.max(1_024, 100_000 * part)),
  steps: (view, space) => overlappingBreaks(view, space.model, space.checkpoint),
};

/** In stratified order. Disjoint breaks are few and hold most of the gain, so they are used up first. */
const MOVES: readonly Move[] = [
  {
    kind: VIEW_BREAK,
    maxLooks: FIXED_LOOKS,
    steps: (view, space) => disjointBreaks(view, space.model, space.checkpoint),
  },
  OVERLAPPING_BREAKS,
  { kind: SELECTION_CUT, maxLooks: FIXED_LOOKS, steps: (view, space) => space.steps(view, SELECTION_CUT) },
  { kind: JOIN_CUT, maxLooks: FIXED_LOOKS, steps: (view, space) => space.steps(view, JOIN_CUT) },
];

/** Takes the cheapest step of each view in turn, the dearest views first, round after round, while any lowers the cost. */
function* relaxations(space: StateSpace, start: State, move: Move): Generator<State> {
  /** The views that no overlapping break improved, so that they are not tried again. */
  const settled = new Set<number>();
  let state = start;
  for (let before: State | undefined; before !== state; ) {
    before = state;
    for (const entry of before.entries().sort((a, b) => b.cost - a.cost)) {
      const key = entry.view.lowHash ^ entry.uses.length;
      if (!state.has(entry) || (move === OVERLAPPING_BREAKS && settled.has(key))) continue;
      const rest = state.without(entry);
      let [cheapest, looks] = [state, move.maxLooks(entry.cost / (state.cost || 1))];
      for (const pieces of move.steps(entry.view, space)) {
        space.checkpoint();
        const next = space.stops(entry, pieces) ? state : space.relax(rest, entry, pieces);
        if (next.cost < cheapest.cost) cheapest = next;
        if (--looks <= 0) break;
      }
      if (cheapest !== state) yield cheapest;
      else if (move === OVERLAPPING_BREAKS) settled.add(key);
      state = cheapest;
    }
  }
}

function* fusions(space: StateSpace, start: State): Generator<State> {
  let state = start;
  for (const entry of [...start.crowds()].flat()) {
    if (!state.has(entry)) continue;
    const [before, rest] = [state, state.without(entry)];
    for (const twin of rest.withBodyHash(entry.view.bodyHash)) {
      space.checkpoint();
      if (!haveSameBody(twin.view, entry.view)) continue;
      const next = rest.with(narrowestFusion(twin, entry, space.model), twin);
      if (next.cost < state.cost) state = next;
    }
    if (state !== before) yield state;
  }
}

/** A stratified path of the given kinds on which each state is cheaper than the last. */
export function* improvements(space: StateSpace, start: State, kinds: Kinds): Generator<[state: State, kind: Kinds]> {
  let last = start;
  for (const move of MOVES) {
    if (kinds & move.kind) for (last of relaxations(space, last, move)) yield [last, move.kind];
  }
  if (kinds & VIEW_FUSION) for (last of fusions(space, last)) yield [last, VIEW_FUSION];
}

/**
 * The first path for a depth-first walk. The paper leaves the order of transitions open, and a walk never gets far from
 * its first path, so that path goes downhill. The steps that were only looked at do not count as states.
 */
export function descend(run: SearchRun, start: Visit): Visit[] {
  const path = [start];
  for (const [state, kind] of improvements(run.space, start.state, start.kinds)) {
    const visit = run.advance({ state, kind, isStopped: false }, start.kinds & fromStratum(kind));
    if (visit) path.push(visit);
  }
  return path;
}
