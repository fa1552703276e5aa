import { type AtomGraph, type AtomSet, membersOf } from '../../../query/coded/atom-graph.js';
import { type CodedQuery, codeAt, isConstant, pickAtoms } from '../../../query/coded/coded.js';
import { mix } from '../../../query/coded/hash.js';
import { bodyOrder } from '../../space/view.js';
import { cutSelection } from '../../transitions/selection-cut.js';

/*
 * A cut says which of a subset's constants in subjects, objects and graphs become variables: one bit each, in their order. The
 * keys are sums over atoms, equal for equal bodies and far cheaper than a canonical form.
 */

/** Further constants stay. */
const MAX_CUT_CONSTANTS = 4;

/** Keeps a sum a small integer, which a map stores without boxing. */
function wrap(key: number): number {
  return (key << 2) >> 2;
}

export function predicatesKey(goal: CodedQuery, set: AtomSet): number {
  let key = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) {
    key = wrap(key + mix(1, Math.max(-1, codeAt(goal, 31 - Math.clz32(rest & -rest), 1))));
  }
  return key;
}

/** For each cut, the key of the predicates and of the constants that it leaves. */
export function cutKeys(goal: CodedQuery, set: AtomSet): number[] {
  const terms: number[] = [];
  for (let rest = set; rest !== 0; rest &= rest - 1) {
    const atom = 31 - Math.clz32(rest & -rest);
    for (let place = 0; place < goal.arity; place += place === 0 ? 2 : 1) {
      const code = codeAt(goal, atom, place);
      if (isConstant(code)) terms.push(mix(mix(place, Math.max(-1, codeAt(goal, atom, 1))), code));
    }
  }
  const keys = [terms.reduce((key, term) => wrap(key + term), predicatesKey(goal, set))];
  for (let bit = 0; bit < Math.min(terms.length, MAX_CUT_CONSTANTS); bit++) {
    for (let cut = 0; cut < 1 << bit; cut++) keys.push(wrap(keys[cut] - terms[bit]));
  }
  return keys;
}

/** A subset of a goal after a cut, in canonical order, with the goal's atom for each of its own. */
export function generalize(graph: AtomGraph, set: AtomSet, cut: number): { query: CodedQuery; atoms: number[] } {
  let query = graph.subquery(set);
  for (let place = 0, bits = cut; bits !== 0; place++) {
    if (place % query.arity === 1 || !isConstant(query.codes[place])) continue;
    if (bits & 1) query = cutSelection(query, place);
    bits >>= 1;
  }
  const { order } = bodyOrder(query);
  const members = membersOf(set);
  return { query: pickAtoms(query, order), atoms: order.map((atom) => members[atom]) };
}
