import type { StopReason } from '../outcome.js';
import { footprint, type SearchRun } from '../run/run.js';
import { State } from '../space/state.js';
import { OneQueryStates } from './one-query-states.js';

/** For each body hash, the first and the last query with a state that holds such a view. */
type Holders = ReadonlyMap<number, { readonly first: number; readonly last: number }>;

/** What sets the three strategies of Section 6.1 apart. */
interface Competitor {
  /** Which of a query's states take part. */
  choose(query: OneQueryStates, holders: Holders): readonly State[];
  /** Partial states compete only with those of the same class. `covered` is the index of the last query in them. */
  classOf(partial: State, covered: number, holders: Holders): string;
}

function holdersOf(queries: readonly OneQueryStates[], checkpoint: () => void): Holders {
  const holders = new Map<number, { first: number; last: number }>();
  queries.forEach(({ states }, last) => {
    for (const state of states) {
      checkpoint();
      for (const { view } of state.entries()) {
        holders.set(view.bodyHash, { first: holders.get(view.bodyHash)?.first ?? last, last });
      }
    }
  });
  return holders;
}

/** The views that a later query could be fused with. Of two states that agree in those, the dearer cannot win. */
function fusionChances(partial: State, covered: number, holders: Holders): string {
  const shared = partial.entries().filter(({ view }) => (holders.get(view.bodyHash)?.last ?? 0) > covered);
  return shared.map(({ view }) => view.lowHash).join();
}

/** Adds the states up, and fuses views where that pays, or always under aggressive view fusion. */
function combine(run: SearchRun, partial: State, addition: State): State {
  return addition.entries().reduce((state, entry) => {
    const fused = run.space.add(state, entry, true);
    if (run.space.settings.aggressiveViewFusion || fused.size > state.size) return fused;
    const apart = state.with(entry);
    return fused.cost <= apart.cost ? fused : apart;
  }, partial);
}

class Combination {
  /** The best state of the first `covered` queries. */
  leader = State.EMPTY;
  covered = 0;
  private partials = [State.EMPTY];

  constructor(private readonly run: SearchRun) {}

  extend(additions: readonly State[], classOf: (partial: State) => string): void {
    const { run } = this;
    const hasBudget = Number.isFinite(run.budgetBytes);
    const beats = (a: State, b: State): boolean => a.cost <= b.cost && (!hasBudget || a.bytes <= b.bytes);
    const weight = (states: readonly State[]): number => states.reduce((sum, state) => sum + 2 * footprint(state), 0);
    const classes = new Map<string, State[]>();
    let smallest: State | undefined;
    for (const partial of this.partials) {
      for (const addition of additions) {
        run.limits.checkpoint();
        const state = combine(run, partial, addition);
        if (!smallest || state.bytes < smallest.bytes) smallest = state;
        const key = classOf(state);
        const rivals = classes.get(key) ?? [];
        const isKept = state.bytes <= run.budgetBytes && !rivals.some((rival) => beats(rival, state));
        const kept = isKept ? [...rivals.filter((rival) => !beats(state, rival)), state] : rivals;
        if (isKept) classes.set(key, kept);
        run.countCreated(1);
        run.discarded += rivals.length + 1 - kept.length;
        run.limits.hold(weight(kept) - weight(rivals));
      }
    }
    run.limits.hold(-weight(this.partials));
    // If nothing fits the budget, the smallest state goes on alone, so that the refusal can name a size.
    this.partials = classes.size > 0 || !smallest ? [...classes.values()].flat() : [smallest];
    this.leader = this.partials.reduce((best, state) => (state.cost < best.cost ? state : best));
    this.covered++;
  }
}

/** Divide and conquer. At a limit, the best partial state is completed with each other query's best state so far. */
function compete(run: SearchRun, competitor: Competitor): StopReason {
  const queries = run.space.goals.map((goal) => new OneQueryStates(run.space.initialEntry(goal)));
  const combination = new Combination(run);
  const offerCompleted = (partial: State, covered: number): void =>
    run.offer(queries.slice(covered).reduce((state, { best }) => combine(run, state, best), partial));

  const reason = run.limits.attempt(() => {
    for (const query of queries) query.enumerate(run);
    offerCompleted(State.EMPTY, 0);
    const holders = holdersOf(queries, run.limits.checkpoint);
    queries.forEach((query, index) => {
      combination.extend(competitor.choose(query, holders), (partial) => competitor.classOf(partial, index, holders));
    });
  });
  offerCompleted(combination.leader, combination.covered);
  return reason;
}

/** Keeps each partial state that fits the budget and that no other with the same chances of fusion beats. */
export function pruning(run: SearchRun): StopReason {
  return compete(run, { choose: ({ states }) => states, classOf: fusionChances });
}

/** Keeps only the cheapest partial state. */
export function greedy(run: SearchRun): StopReason {
  return compete(run, { choose: ({ states }) => states, classOf: () => '' });
}

/** Pruning, over each query's cheapest state and those that could share a view with another query. */
export function heuristic(run: SearchRun): StopReason {
  const canShare = (state: State, holders: Holders): boolean =>
    state.entries().some(({ view }) => holders.get(view.bodyHash)?.first !== holders.get(view.bodyHash)?.last);
  return compete(run, {
    choose: ({ states, best }, holders) => states.filter((state) => state === best || canShare(state, holders)),
    classOf: fusionChances,
  });
}
