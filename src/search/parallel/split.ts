import { isVariable } from '../../query/conjunctive.js';
import { linkedGroups } from '../cover/linked-groups.js';
import { decompose, type GoalQuery, goalsOf } from '../problem/decompose.js';
import type { SearchRequest } from '../problem/problem.js';
import type { SavedState } from '../rounds/saved-state.js';

/** Some of a workload's queries, as a search of their own. */
export interface Part {
  readonly request: SearchRequest;
  /** The whole workload's index for each of the part's queries, and for each of its goals. Both ascend. */
  readonly queries: readonly number[];
  readonly goals: readonly number[];
}

/** COVER lists about this many subsets of a larger goal too. */
const MAX_ATOMS_OF_WORK = 10;

/** COVER's candidates keep their predicates, and a variable is as good as any other. */
function predicatesOf(goals: readonly GoalQuery[]): string[] {
  return goals.flatMap(({ atoms }) => atoms.map(([, predicate]) => (isVariable(predicate) ? '?' : predicate)));
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function restrict(state: SavedState, goals: readonly number[]): SavedState {
  const places = new Map(goals.map((goal, place) => [goal, place]));
  const restricted = state.map(({ view, uses }) => ({
    view,
    uses: uses.map((use) => ({ ...use, goal: places.get(use.goal) ?? -1 })).filter(({ goal }) => goal >= 0),
  }));
  return restricted.filter(({ uses }) => uses.length > 0);
}

/**
 * Packs the groups of queries that share no candidate into at most `maxParts` searches, each with `minWork` subsets of
 * atoms or more, and with its share of the memory allowance. Undefined if the request is better run whole.
 */
export function splitRequest(request: SearchRequest, maxParts: number, minWork: number): Part[] | undefined {
  const { workload, schema, settings, round, earlierViews = [] } = request;
  // A budget is common to all queries, and an earlier view with a variable for its predicate may serve any.
  const areAllLinked =
    settings.storageBudgetBytes !== undefined ||
    earlierViews.some(({ atoms }) => atoms.some(([, predicate]) => isVariable(predicate)));
  if (settings.strategy !== 'COVER' || maxParts < 2 || areAllLinked) return undefined;

  const goals = decompose(workload, schema, settings.reasoning).map((patterns) => goalsOf([patterns]));
  const work = goals.map((own) => sum(own.map(({ atoms }) => 2 ** Math.min(atoms.length, MAX_ATOMS_OF_WORK))));
  const groups = linkedGroups(goals.map(predicatesOf))
    .map((queries) => ({ queries, work: sum(queries.map((query) => work[query])) }))
    .sort((a, b) => b.work - a.work);
  const pack = (count: number): typeof groups => {
    const bins: typeof groups = Array.from({ length: count }, () => ({ queries: [], work: 0 }));
    for (const group of groups) {
      const lightest = bins.reduce((least, bin) => (bin.work < least.work ? bin : least));
      lightest.queries.push(...group.queries);
      lightest.work += group.work;
    }
    return bins.some((bin) => bin.work < minWork) && count > 1 ? pack(count - 1) : bins;
  };
  const bins = groups.length > 1 ? pack(Math.min(maxParts, groups.length)) : [];
  if (bins.length < 2) return undefined;

  let next = 0;
  const goalIndexes = goals.map((own) => own.map(() => next++));
  return bins.map((bin) => {
    const queries = bin.queries.toSorted((a, b) => a - b);
    const ownGoals = queries.flatMap((query) => goalIndexes[query]);
    const memoryLimitBytes = Math.floor((settings.memoryLimitBytes * bin.work) / sum(work));
    const own = {
      workload: queries.map((query) => workload[query]),
      settings: { ...settings, memoryLimitBytes },
      round: round && { earlier: round.earlier && restrict(round.earlier, ownGoals) },
    };
    return { request: { ...request, ...own }, queries, goals: ownGoals };
  });
}
