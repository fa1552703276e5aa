import type { CostModel } from '../../cost/model.js';
import { atomCount, codeAt, columnCount, NON_LITERAL, PLACES, withFlags } from '../../query/coded/coded.js';
import { type Entry, makeEntry, reorder, unite } from '../space/entry.js';
import { isSameView, makeView, type View } from '../space/view.js';

/** A very symmetric body has factorially many automorphisms. Those not tried only leave a fusion unused. */
const MAX_MATCHING_STEPS = 2_000;

/** For each atom and each variable of one view, its partner in another with the same body. */
interface Matching {
  readonly atoms: readonly number[];
  readonly variables: readonly number[];
}

/** The identity comes first. */
function automorphisms(view: View): Matching[] {
  const { flags } = view;
  const found: Matching[] = [];
  let steps = 0;
  const extend = (atoms: readonly number[], variables: readonly number[]): void => {
    if (atoms.length === atomCount(view)) {
      found.push({ atoms, variables });
      return;
    }
    for (let target = 0; target < atomCount(view) && steps < MAX_MATCHING_STEPS; target++) {
      if (atoms.includes(target)) continue;
      steps++;
      // Variables are numbered as they appear, so one that has no partner yet is the next in the list.
      const mapped = [...variables];
      const fits = PLACES.every((place) => {
        const [from, to] = [codeAt(view, atoms.length, place), codeAt(view, target, place)];
        if (from >= 0 || to >= 0) return from === to;
        if (~from < mapped.length) return mapped[~from] === ~to;
        return !((flags[~from] ^ flags[~to]) & NON_LITERAL) && !mapped.includes(~to) && mapped.push(~to) > 0;
      });
      if (fits) extend([...atoms, target], mapped);
    }
  };
  extend([], []);
  return found;
}

function unitedFlags(left: View, right: View, { variables }: Matching): number[] {
  return left.flags.map((flag, variable) => flag | right.flags[variables[variable]]);
}

function fuseBy(left: Entry, right: Entry, matching: Matching, model: CostModel): Entry {
  const { view, atoms } = makeView(withFlags(left.view, unitedFlags(left.view, right.view, matching)), model);
  const rightOrder = atoms.map((atom) => matching.atoms[atom]);
  const uses = [...left.uses.map((use) => reorder(use, atoms)), ...right.uses.map((use) => reorder(use, rightOrder))];
  return makeEntry(view, uses, model);
}

/** Definition 3.5 for two entries with the same body: one result for each head that an isomorphism gives. */
export function viewFusions(left: Entry, right: Entry, model: CostModel): Entry[] {
  if (left.view.rigid) return [narrowestFusion(left, right, model)];
  const byHead = new Map<string, Matching>();
  for (const matching of automorphisms(left.view))
    byHead.set(unitedFlags(left.view, right.view, matching).join(), matching);
  return [...byHead.values()]
    .map((matching) => fuseBy(left, right, matching, model))
    .filter(({ view }, index, all) => all.findIndex((other) => isSameView(other.view, view)) === index);
}

/** The fusion with the fewest columns. */
export function narrowestFusion(left: Entry, right: Entry, model: CostModel): Entry {
  const flags = left.view.flags.map((flag, variable) => flag | right.view.flags[variable]);
  const wider = [left.view, right.view].find((view) => isSameView(view, withFlags(left.view, flags)));
  if (wider || left.view.rigid)
    return unite(wider ?? makeView(withFlags(left.view, flags), model).view, left, right, model);
  const width = (matching: Matching): number =>
    columnCount(withFlags(left.view, unitedFlags(left.view, right.view, matching)));
  const narrowest = automorphisms(left.view).reduce((best, next) => (width(next) < width(best) ? next : best));
  return fuseBy(left, right, narrowest, model);
}
