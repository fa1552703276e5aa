import type { StateCounts, StopReason } from '../outcome.js';
import type { State } from '../space/state.js';
import type { StateSpace, Successor } from '../space/state-space.js';
import type { View } from '../space/view.js';
import type { Kinds } from '../transitions/kinds.js';
import type { Limits } from './limits.js';
import { SeenStates } from './seen-states.js';

/** A state with the kinds of transition that remain to be tried on it. */
export interface Visit {
  readonly state: State;
  readonly kinds: Kinds;
  /** False if the state had been reached before, on a path that allowed fewer kinds. */
  readonly isFirst: boolean;
}

/** Leaves its result in `run.best`, and tells why it stopped. */
export type Strategy = (run: SearchRun) => StopReason;

/** What all strategies keep: the best state, the states seen, and the counts of Section 6.3. */
export class SearchRun {
  private seen = new SeenStates();
  private created = 0;
  private duplicates = 0;
  discarded = 0;
  explored = 0;
  lowerBound: number | undefined;

  constructor(
    readonly space: StateSpace,
    readonly limits: Limits,
    public best: State,
    readonly budgetBytes = Number.POSITIVE_INFINITY,
    /** Those of the recommendation that the search starts from. */
    readonly earlierViews: readonly View[] = [],
  ) {}

  get counts(): StateCounts {
    const { created, duplicates, discarded, explored } = this;
    return { distinct: created - duplicates + 1, created, duplicates, discarded, explored };
  }

  /** Takes a state of the whole workload if it is the best: the cheapest that fits the budget, or else the smallest. */
  offer(state: State): void {
    if (isBetter(state, this.best, this.budgetBytes)) this.best = state;
  }

  /** Starts from a state that no transition has made. */
  begin(state: State, kinds: Kinds): Visit {
    return { state, kinds, isFirst: this.seen.claim(state, kinds) === undefined };
  }

  /** Counts a created state. Returns a visit unless it is stopped, or all of `kinds` have been tried on it. */
  reach({ state, isStopped }: Pick<Successor, 'state' | 'isStopped'>, kinds: Kinds): Visit | undefined {
    this.limits.checkpoint();
    const { bytes } = this.seen;
    const claimed = this.seen.claim(state, isStopped ? 0 : kinds);
    this.limits.hold(this.seen.bytes - bytes);
    this.created++;
    if (claimed !== undefined) this.duplicates++;
    else if (isStopped) this.discarded++;
    const left = isStopped ? 0 : kinds & ~(claimed ?? 0);
    return left === 0 ? undefined : { state, kinds: left, isFirst: claimed === undefined };
  }

  /** As `reach`, for a state of the whole workload. A duplicate may have cheaper rewritings, so it is offered too. */
  advance(successor: Successor, kinds: Kinds): Visit | undefined {
    if (!successor.isStopped) this.offer(successor.state);
    return this.reach(successor, kinds);
  }

  /** For a strategy that goes on to the states of another query. */
  forgetSeen(): void {
    const { bytes } = this.seen;
    this.seen = new SeenStates();
    this.limits.hold(this.seen.bytes - bytes);
  }

  /** Counts states that a strategy builds without looking for duplicates. */
  countCreated(states: number): void {
    this.created += states;
  }

  finish({ isFirst }: Visit): void {
    if (isFirst) this.explored++;
  }
}

/** The heap that a kept state takes beyond what it shares with its parent: a few entries, and their paths in the trie. */
export function footprint(state: State): number {
  return 2_700 + 450 * (32 - Math.clz32(state.size));
}

export function isBetter(state: State, other: State, budgetBytes: number): boolean {
  return other.bytes > budgetBytes ? state.bytes < other.bytes : state.bytes <= budgetBytes && state.cost < other.cost;
}
