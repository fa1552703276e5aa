import { type AtomSet, membersOf } from '../../query/atom-graph.js';
import { type CodedQuery, columnCount } from '../../query/coded.js';
import { mix } from '../../query/hash.js';
import { readCost } from '../space/entry.js';
import type { Subgoal } from '../space/goal.js';
import type { StateSpace } from '../space/state-space.js';
import { isStopped } from '../space/stop-conditions.js';
import { haveSameBody, makeView, type Piece, type View } from '../space/view.js';
import { cutSelection } from '../transitions/selection-cut.js';
import type { GoalOptions, ViewTable } from './options.js';

/** Of a subset with more constants in subjects and objects, only the first so many are ever made variables. */
const MAX_CUT_CONSTANTS = 4;
/** Heads beyond those that some subset needs, for each body. */
const MAX_UNITED_HEADS = 12;

/** A subset of a goal, with some constants cut, as a view. */
interface Member extends Piece {
  readonly options: GoalOptions;
  readonly subset: number;
  readonly subgoal: Subgoal;
}

/** A sum over atoms, so that two subsets with the same body have the same key. It is far cheaper than a canonical form. */
function predicatesKey({ codes }: CodedQuery, set: AtomSet): number {
  let key = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) {
    key += mix(1, Math.max(-1, codes[(31 - Math.clz32(rest & -rest)) * 3 + 1])) >> 2;
  }
  return (key << 2) >> 2;
}

/** The places in a subset's query that can be cut, and for each set of those, one bit each, the key of what is left. */
function cutKeys(goal: CodedQuery, set: AtomSet): { places: number[]; keys: number[] } {
  const places: number[] = [];
  const terms: number[] = [];
  membersOf(set).forEach((atom, index) => {
    for (let position = 0; position < 3; position += 2) {
      const code = goal.codes[atom * 3 + position];
      if (code < 0) continue;
      places.push(index * 3 + position);
      terms.push(mix(mix(position, Math.max(-1, goal.codes[atom * 3 + 1])), code) >> 2);
    }
  });
  const keys = [terms.reduce((key, term) => ((key + term) << 2) >> 2, predicatesKey(goal, set))];
  for (const term of terms.slice(0, MAX_CUT_CONSTANTS)) keys.push(...keys.map((key) => ((key - term) << 2) >> 2));
  return { places, keys };
}

function increment(counts: Map<number, number>, key: number): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** The subsets and generalizations whose body may be another's too. */
function* sharableMembers(all: readonly GoalOptions[], space: StateSpace, views: ViewTable): Generator<Member> {
  const byPredicates = new Map<number, number>();
  for (const { subsets } of all) {
    space.checkpoint();
    for (const set of subsets.sets) increment(byPredicates, predicatesKey(subsets.goal.graph.query, set));
  }
  const hasCompany = (goal: CodedQuery, set: AtomSet): boolean => byPredicates.get(predicatesKey(goal, set)) !== 1;
  const byConstants = new Map<number, number>();
  for (const { subsets } of all) {
    space.checkpoint();
    const { query } = subsets.goal.graph;
    for (const set of subsets.sets) {
      if (hasCompany(query, set)) for (const key of cutKeys(query, set).keys) increment(byConstants, key);
    }
  }

  for (const options of all) {
    const { goal, sets, rows } = options.subsets;
    for (const [subset, set] of sets.entries()) {
      if (!hasCompany(goal.graph.query, set)) continue;
      const { places, keys } = cutKeys(goal.graph.query, set);
      const company = keys.map((key) => byConstants.get(key) ?? 0);
      for (const [cut, count] of company.entries()) {
        // A cut is worth making only if it brings in a subset that would otherwise stay apart.
        if (count < 2 || membersOf(cut).some((bit) => company[cut ^ (1 << bit)] === count)) continue;
        space.checkpoint();
        const exact = goal.graph.subquery(set);
        const query = membersOf(cut).reduce((wider, bit) => cutSelection(wider, places[bit]), exact);
        if (isStopped(space.settings.stopConditions, goal.graph.query, query)) continue;
        const { view, atoms } = makeView(query, space.model, membersOf(set));
        const subgoal = { set, rows: rows[subset], variables: exact.flags.length, columns: columnCount(exact) };
        yield { view: views.intern(view), atoms, options, subset, subgoal };
      }
    }
  }
}

/** The heads that members need, some unions of those, and the union of all. */
function headsFor(needed: readonly View[]): (readonly number[])[] {
  const unite = (a: readonly number[], b: readonly number[]): number[] => a.map((flag, variable) => flag | b[variable]);
  const heads = new Map(needed.map(({ flags }) => [flags.join(''), flags]));
  const limit = heads.size + MAX_UNITED_HEADS;
  for (const head of heads.values()) {
    for (const { flags } of needed) {
      const united = unite(head, flags);
      if (heads.size < limit) heads.set(united.join(''), united);
    }
    if (heads.size === limit) break;
  }
  const widest = needed.map(({ flags }) => flags).reduce(unite);
  return [...heads.set(widest.join(''), widest).values()];
}

function offerBody(members: readonly Member[], space: StateSpace, views: ViewTable): void {
  const { codes } = members[0].view;
  const needed = [...new Set(members.map(({ view }) => view))];
  for (const [index, flags] of headsFor(needed).entries()) {
    space.checkpoint();
    const served = members.filter(({ view }) => view.flags.every((flag, variable) => (flag & ~flags[variable]) === 0));
    if (served.length < 2) continue;
    const united = index < needed.length ? undefined : makeView({ codes, flags }, space.model);
    const view = united ? views.intern(united.view) : needed[index];
    for (const { options, subset, subgoal, atoms } of served) {
      options.reads.push({
        view,
        subset,
        atoms: united && !view.rigid ? united.atoms.map((atom) => atoms[atom]) : atoms,
        cost: options.subsets.goal.query.weight * readCost(view, subgoal, space.model),
        share: undefined,
      });
    }
  }
}

/** Step 1 of COVER: gives each goal a read of every candidate view that it could share. */
export function addSharedReads(all: readonly GoalOptions[], space: StateSpace, views: ViewTable): void {
  const bodies = new Map<number, Member[]>();
  for (const member of sharableMembers(all, space, views)) {
    let key = member.view.bodyHash >> 2;
    while (!haveSameBody(bodies.get(key)?.[0].view ?? member.view, member.view)) key++;
    if (!bodies.get(key)?.push(member)) bodies.set(key, [member]);
  }
  for (const members of bodies.values()) if (members.length > 1) offerBody(members, space, views);
}
