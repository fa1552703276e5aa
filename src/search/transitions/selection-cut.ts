import type { CostModel } from '../../cost/model.js';
import { type CodedQuery, IN_HEAD, isConstant } from '../../query/coded/coded.js';
import { makeView, type Piece } from '../space/view.js';

/** The query with a new head variable in the place of a constant. */
export function cutSelection({ arity, codes, flags }: CodedQuery, place: number): CodedQuery {
  return { arity, codes: codes.with(place, ~flags.length), flags: [...flags, IN_HEAD] };
}

/** Definition 3.3. */
export function* selectionCuts(view: CodedQuery, model: CostModel): Generator<Piece[]> {
  for (const [place, code] of view.codes.entries()) {
    if (isConstant(code)) yield [makeView(cutSelection(view, place), model)];
  }
}
