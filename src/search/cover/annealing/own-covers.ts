import type { CostModel } from '../../../cost/model.js';
import type { AtomSet } from '../../../query/coded/atom-graph.js';
import { IN_HEAD } from '../../../query/coded/coded.js';
import type { Subsets } from '../candidates/subsets.js';

/** What one more column adds to a view's cost, as a part of it. */
const COLUMN_GUESS = 0.25;

/** About what it costs to join a read into a goal's answer, whatever the order. */
export function joinEstimate(rows: number, goalRows: number, model: CostModel): number {
  const fewer = Math.min(rows, goalRows);
  return model.join(rows, fewer, fewer);
}

/**
 * For each set of a goal's atoms, connected or not, the cheapest new views that cover it. A view may borrow atoms from
 * outside its part, since a selective atom makes every view that has it small.
 */
export class OwnCovers {
  /** With an estimate for the joins. */
  readonly cost: Float64Array;
  /** The atoms that its views have beyond their parts. */
  readonly borrowed: Uint16Array;
  /** The part of the cover's first view. */
  private readonly firstPart: Uint16Array;
  /** For each part, the atoms of its view. */
  readonly viewOfPart: Uint16Array;

  constructor(
    subsets: Subsets,
    model: CostModel,
    readonly bytePrice: number,
  ) {
    const { all } = subsets.goal.graph;
    this.cost = new Float64Array(all + 1);
    [this.borrowed, this.firstPart, this.viewOfPart] = [0, 1, 2].map(() => new Uint16Array(all + 1));
    const { cost, borrowed, firstPart, viewOfPart } = this;
    const { costOfPart, exporting } = this.chooseViews(subsets, model, bytePrice);
    for (let set = 1; set <= all; set++) {
      const rest = set & (set - 1);
      let least = Infinity;
      for (let left = rest; ; left = (left - 1) & rest) {
        const part = set ^ left;
        // The view that has a borrowed atom as its own must export its variables too.
        const total = costOfPart[part] + cost[left] + (viewOfPart[part] & left ? exporting[part] : 0);
        if (total < least) {
          least = total;
          firstPart[set] = part;
        }
        if (left === 0) break;
      }
      cost[set] = least;
      borrowed[set] = (viewOfPart[firstPart[set]] ^ firstPart[set]) | borrowed[set ^ firstPart[set]];
    }
  }

  /** For a set of finite cost. */
  viewsFor(set: AtomSet): AtomSet[] {
    const views: AtomSet[] = [];
    for (let rest = set; rest !== 0; rest ^= this.firstPart[rest]) views.push(this.viewOfPart[this.firstPart[rest]]);
    return views;
  }

  /**
   * From the largest part down, each hands its view on to the parts with one atom less. `exporting` is what a part pays
   * for the further columns that borrowed atoms need.
   */
  private chooseViews(
    subsets: Subsets,
    model: CostModel,
    bytePrice: number,
  ): { costOfPart: Float64Array; exporting: Float64Array } {
    const { goal, sets, rows, bytes, price } = subsets;
    const { graph, query } = goal;
    const { viewOfPart } = this;
    const [costOfPart, plain, exporting] = [0, 1, 2].map(() => new Float64Array(graph.all + 1));
    const reading = (viewRows: number, ownRows: number, asStored: boolean): number =>
      query.weight * (model.read(viewRows, ownRows, asStored) + joinEstimate(ownRows, rows[sets.length - 1], model));
    plain.fill(Infinity);
    sets.forEach((set, at) => {
      plain[set] = price[at] + bytePrice * bytes[at] + reading(rows[at], rows[at], true);
    });
    const hidable = graph.holders.filter((_, variable) => !(graph.query.flags[variable] & IN_HEAD));
    /** For each part, the variables that nothing outside it needs. */
    const hidden = new Uint8Array(graph.all + 1);
    for (const holders of hidable) for (let set = holders; set <= graph.all; set = (set + 1) | holders) hidden[set]++;

    for (let part = graph.all; part > 0; part--) {
      let [least, lender] = [plain[part], part];
      for (let others = graph.all ^ part; others !== 0; others &= others - 1) {
        const larger = part | (others & -others);
        const estimate = costOfPart[larger] * (1 + COLUMN_GUESS * (hidden[larger] - hidden[part]));
        if (estimate < least) [least, lender] = [estimate, larger];
      }
      const view = lender === part ? part : viewOfPart[lender];
      if (hidden[lender] > hidden[part] && least < plain[graph.all]) {
        const wider = model.view(graph.subquery(view, graph.all ^ part));
        const ofWider = wider.storage + wider.maintenance + bytePrice * wider.bytes;
        least = ofWider + reading(wider.rows, rows[subsets.indexOf(view)], false);
      }
      viewOfPart[part] = least < plain[part] ? view : part;
      costOfPart[part] = Math.min(least, plain[part]);
      if (viewOfPart[part] !== part) exporting[part] = Math.max(0, least - plain[view]);
    }
    return { costOfPart, exporting };
  }
}
