import { type AtomSet, membersOf } from '../../../query/coded/atom-graph.js';
import { type CodedQuery, columnCount } from '../../../query/coded/coded.js';
import type { StateSpace } from '../../space/state-space.js';
import { isStopped } from '../../space/stop-conditions.js';
import { cutKeys, generalize, predicatesKey } from './generalization.js';
import { Members } from './members.js';
import { Options, withHead } from './options.js';
import { Subsets } from './subsets.js';

/** Heads beyond those that some subset needs, for each body. */
const MAX_UNITED_HEADS = 12;
/** With more members than this they would double the work for little gain, and only the widest head is added. */
const MAX_MEMBERS_WITH_UNITED_HEADS = 200_000;

/** What each will take, with its part of a market: the splits that it keeps in play, its share and its bids. */
const BYTES_PER_SUBSET = 50;
const BYTES_PER_OWN_COVER = 16;
const BYTES_PER_MEMBER = 100;
const BYTES_PER_READ = 70;

/** Is told of memory before it is taken. */
type Hold = (bytes: number) => void;

function countKeys(
  all: readonly Subsets[],
  space: StateSpace,
  keysOf: (goal: CodedQuery, set: AtomSet) => number[],
): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { goal, sets } of all) {
    space.checkpoint();
    for (const set of sets)
      for (const key of keysOf(goal.graph.query, set)) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

function sharableMembers(all: readonly Subsets[], space: StateSpace, hold: Hold): Members {
  const byPredicates = countKeys(all, space, (goal, set) => [predicatesKey(goal, set)]);
  const keysOf = (goal: CodedQuery, set: AtomSet): number[] =>
    byPredicates.get(predicatesKey(goal, set)) === 1 ? [] : cutKeys(goal, set);
  const byConstants = countKeys(all, space, keysOf);

  const members = new Members();
  all.forEach(({ goal: { graph }, sets }, goal) => {
    sets.forEach((set, subset) => {
      const company = keysOf(graph.query, set).map((key) => byConstants.get(key) ?? 0);
      company.forEach((count, cut) => {
        // A cut is worth making only if it brings in a subset that would otherwise stay apart.
        if (count < 2 || membersOf(cut).some((bit) => company[cut ^ (1 << bit)] === count)) return;
        hold(BYTES_PER_MEMBER);
        space.checkpoint();
        const { query } = generalize(graph, set, cut);
        if (!isStopped(space.settings.stopConditions, graph.query, query)) members.add(query, goal, subset, cut);
      });
    });
  });
  return members;
}

/** The heads that members need, some unions of those, and the union of all. */
function headsFor(needed: ReadonlySet<number>, unions: number): Set<number> {
  const heads = new Set(needed);
  const limit = needed.size + unions;
  for (const head of heads) {
    for (const other of needed) if (heads.size < limit) heads.add(head | other);
    if (heads.size === limit) break;
  }
  return heads.add([...needed].reduce((union, head) => union | head));
}

/** Step 1 of COVER: every connected subset of each goal, and a read of each candidate view that it could share. */
export function listOptions(space: StateSpace, hold: Hold = () => {}): Options {
  const { goals, model, settings, checkpoint } = space;
  const all = goals.map((goal) => {
    checkpoint();
    const subsets = new Subsets(goal, model, settings.stopConditions);
    hold(subsets.sets.length * BYTES_PER_SUBSET + (subsets.isSmall ? goal.graph.all * BYTES_PER_OWN_COVER : 0));
    return subsets;
  });
  const members = sharableMembers(all, space, hold);
  const options = new Options(all, members);
  const [heads, goalOf, subsetOf, cutOf] = [members.head, members.goal, members.subset, members.cut].map(
    ({ values }) => values,
  );
  const unions = heads.length > MAX_MEMBERS_WITH_UNITED_HEADS ? 0 : MAX_UNITED_HEADS;

  for (const key of members.bodies.keys()) {
    const group = members.withBody(key);
    if (group.length < 2) continue;
    checkpoint();
    const { goal, sets } = options.subsets[goalOf[group[0]]];
    const { query } = generalize(goal.graph, sets[subsetOf[group[0]]], cutOf[group[0]]);
    const needed = new Set<number>();
    for (const member of group) needed.add(heads[member]);
    for (const head of headsFor(needed, unions)) {
      let served = 0;
      for (const member of group) if ((heads[member] & ~head) === 0) served++;
      if (served < 2) continue;
      hold(served * BYTES_PER_READ);
      const widened = withHead(query, head);
      const [cost, columns] = [model.view(widened), columnCount(widened)];
      const view = options.addView(key, head, cost);
      for (const member of group) {
        if ((heads[member] & ~head) !== 0) continue;
        const [subsets, subset] = [options.subsets[goalOf[member]], subsetOf[member]];
        const asStored = cutOf[member] === 0 && columns === subsets.columns[subset];
        const read = subsets.goal.query.weight * model.read(cost.rows, subsets.rows[subset], asStored);
        options.addRead(view, goalOf[member], subset, cutOf[member], read);
      }
    }
  }
  return options;
}
