import type { CostModel } from '../../cost/model.js';
import { AtomGraph } from '../../query/coded/atom-graph.js';
import { type CodedQuery, IN_HEAD } from '../../query/coded/coded.js';
import { makeView, type Piece } from '../space/view.js';
import { halves } from './view-break.js';

/**
 * Definition 3.4, once for each occurrence of a join variable that can be renamed. Whether the view falls apart is
 * judged after the renaming: in a star, that detaches an atom although only one of its edges was named.
 */
export function* joinCuts({ arity, codes, flags }: CodedQuery, model: CostModel): Generator<Piece[]> {
  for (const [place, code] of codes.entries()) {
    if (code >= 0) continue;
    const first = codes.indexOf(code);
    // Of just two occurrences, renaming either gives the same view.
    if (place === first && codes.filter((other) => other === code).length <= 2) continue;
    const exported = flags[~code] | IN_HEAD;
    const cut = { arity, codes: codes.with(place, ~flags.length), flags: [...flags.with(~code, exported), exported] };
    const graph = new AtomGraph(cut);
    const component = graph.component(1, graph.all);
    yield component === graph.all ? [makeView(cut, model)] : halves(graph, component, graph.all & ~component, model);
  }
}
