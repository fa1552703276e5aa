import type { CostModel } from '../../cost/model.js';
import { AtomGraph, type AtomSet, membersOf } from '../../query/coded/atom-graph.js';
import { atomCount, type CodedQuery } from '../../query/coded/coded.js';
import { makeView, type Piece } from '../space/view.js';

/** The two halves of a query. Each exports every variable that the other has too, or a join would be lost. */
export function halves(graph: AtomGraph, left: AtomSet, right: AtomSet, model: CostModel): Piece[] {
  return [
    makeView(graph.subquery(left, right), model, membersOf(left)),
    makeView(graph.subquery(right, left), model, membersOf(right)),
  ];
}

/** Definition 3.2, for halves with no atom in common. `checkpoint` is called on the way from one to the next. */
export function* disjointBreaks(view: CodedQuery, model: CostModel, checkpoint: () => void): Generator<Piece[]> {
  if (atomCount(view) < 3) return;
  const graph = new AtomGraph(view);
  for (const left of graph.connectedSupersets(1)) {
    checkpoint();
    const right = graph.all & ~left;
    if (right !== 0 && graph.isConnected(right)) yield halves(graph, left, right, model);
  }
}

/** Definition 3.2, for halves that overlap. */
export function* overlappingBreaks(view: CodedQuery, model: CostModel, checkpoint: () => void): Generator<Piece[]> {
  if (atomCount(view) < 3) return;
  const graph = new AtomGraph(view);
  for (const left of graph.connectedSupersets(1)) {
    if (left === graph.all) continue;
    for (const right of graph.connectedSupersets(graph.all & ~left)) {
      checkpoint();
      const isMirror = (right & 1) !== 0 && right < left;
      if (right !== graph.all && (right & left) !== 0 && !isMirror) yield halves(graph, left, right, model);
    }
  }
}

export function* viewBreaks(view: CodedQuery, model: CostModel, checkpoint: () => void): Generator<Piece[]> {
  yield* disjointBreaks(view, model, checkpoint);
  yield* overlappingBreaks(view, model, checkpoint);
}
