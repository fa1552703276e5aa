import type { Limits } from '../../run/limits.js';
import type { State } from '../../space/state.js';
import type { StateSpace } from '../../space/state-space.js';
import type { Options } from '../candidates/options.js';
import { crossover } from '../crossover.js';
import { Catalogue, type Reading } from './catalogue.js';
import { Chance } from './chance.js';
import { Draft, priceOf, type Rewriting, Table } from './draft.js';
import { OwnCovers } from './own-covers.js';
import { type Proposal, Proposals } from './proposals.js';
import { Replanner } from './replanning.js';

/** The loss that is at first accepted on average, as a part of what a move has at stake. */
const FIRST_HEAT = 0.2;
/** The part of the work after which no loss is accepted. */
const COOLING = 0.9;
const MAX_SWEEPS = 10;
const MOVES_PER_LOOK = 32;
/** A catalogue that has grown by so many readings, about 50 MB, is begun again. */
const MAX_NEW_READINGS = 150_000;

// The next are parts of the price of the views that a move adds.
/** A move that has lost more once the dropped views' readers have moved is given up. */
const HOPELESS_LOSS = 1.5;
/** A move that has lost less in the end has its goals planned once more. */
const NEAR_MISS = 0.4;
/** Goals that would together gain less than this leave their plans as they are. */
const SLIGHT_GAIN = 0.1;
/** After `SAMPLE` goals, the others are expected to gain at the rate of those, with this added. */
const BENEFIT_OF_DOUBT = 0.3;
const SAMPLE = 16;

/** A draft, and the moves on it. */
class Walk {
  readonly draft: Draft;
  private readonly catalogue: Catalogue;
  readonly replanner: Replanner;
  private readonly proposals: Proposals;
  private readonly firstSize: number;
  /** The rewritings that the present move has replaced, and what it has added to the cost. */
  private readonly replaced = new Map<number, Rewriting>();
  private change = 0;

  constructor(
    start: State,
    options: Options,
    private readonly space: StateSpace,
    bytePrice: number,
    private readonly chance: Chance,
  ) {
    const { goals, model } = space;
    const ownCoversOf = (goal: number): OwnCovers => {
      if (options.ownCovers[goal]?.bytePrice !== bytePrice)
        options.ownCovers[goal] = new OwnCovers(options.subsets[goal], model, bytePrice);
      return options.ownCovers[goal];
    };
    this.catalogue = new Catalogue(options, model, bytePrice);
    this.draft = new Draft(start, goals, this.catalogue, model);
    this.replanner = new Replanner(this.draft, options.subsets, this.catalogue, ownCoversOf, model);
    this.settle();
    this.proposals = new Proposals(this.draft, options, this.catalogue, ownCoversOf, chance);
    this.firstSize = this.catalogue.size;
  }

  get isCluttered(): boolean {
    return this.catalogue.size > this.firstSize + MAX_NEW_READINGS;
  }

  /** Plans one goal at a time, until none gains. */
  settle(): void {
    const { length } = this.space.goals;
    for (let turn = 0, unchanged = 0; unchanged < length && turn < MAX_SWEEPS * length; turn++) {
      this.space.checkpoint();
      unchanged = this.replanner.replan(turn % length) < 0 ? 1 : unchanged + 1;
    }
  }

  /** `heat` is the loss that it accepts on average, as a part of what is at stake. */
  move(heat: number): void {
    const { draft, replaced } = this;
    const proposal = this.proposals.next();
    if (!proposal) return;
    replaced.clear();
    this.change = 0;
    const allowance = -heat * proposal.stake * Math.log(this.chance.next());
    this.carryOut(proposal, allowance);
    if (this.change > allowance) for (const [goal, rewriting] of replaced) draft.set(goal, rewriting);
    draft.tidy();
  }

  /** The goals take the new views as if they were free. If that nearly pays, they plan again at the real prices. */
  private carryOut({ added, dropped }: Proposal, allowance: number): void {
    const { draft, replaced } = this;
    const tables = added.map(({ body, head }) => {
      const table = new Table(body);
      this.change += draft.reserve(table, head);
      draft.list(body);
      return table;
    });
    const price = priceOf(tables.length > 0 ? tables : dropped);
    // The price of a dropped view comes back only when its last reader has moved.
    const ceiling = this.change + priceOf(dropped) + allowance;
    for (const goal of this.goalsOf(dropped.flatMap(({ reads }) => reads.map(({ reading }) => reading))))
      if (this.change <= ceiling) this.replan(goal, tables, dropped);
    if (this.change < HOPELESS_LOSS * price + allowance) this.offerToAll(tables, dropped, allowance);
    for (const table of tables) this.change += draft.reserve(table, undefined);
    if (this.change < NEAR_MISS * price + allowance)
      for (const goal of [...replaced.keys()]) this.replan(goal, [], dropped);
  }

  /** Stops once the gains so far make it unlikely that the remaining goals will pay for the tables. */
  private offerToAll(tables: readonly Table[], banned: readonly Table[], allowance: number): void {
    const readings = tables.flatMap(({ body }) => this.catalogue.readingsOf(body));
    const goals = this.goalsOf(readings).filter((goal) => !this.replaced.has(goal));
    const [before, price] = [this.change, priceOf(tables)];
    const minGain = (SLIGHT_GAIN * price) / (goals.length * tables.length);
    for (const [tried, goal] of goals.entries()) {
      const hopedFor = ((before - this.change + BENEFIT_OF_DOUBT * price) * (goals.length - tried)) / tried;
      if (tried >= SAMPLE && this.change - allowance > hopedFor) return;
      this.replan(goal, tables, banned, minGain);
    }
  }

  private replan(goal: number, wanted: readonly Table[], banned: readonly Table[], minGain = 0): void {
    const before = this.draft.rewritings[goal];
    this.change += this.replanner.replan(goal, wanted, banned, minGain);
    if (this.draft.rewritings[goal] !== before && !this.replaced.has(goal)) this.replaced.set(goal, before);
  }

  /** Each once, in random order. */
  private goalsOf(readings: readonly Reading[]): number[] {
    return this.chance.shuffle([...new Set(readings.map(({ goal }) => goal))]);
  }
}

export interface Annealing {
  /** Added to the price of every byte stored. */
  readonly bytePrice: number;
  /** In goals planned again, for each goal. */
  readonly work: number;
  /** Of the time left. It cools in time for that, however few moves it has made. */
  readonly share: number;
}

/** Step 2 of COVER: simulated annealing over views, with plans that may overlap. The result is no dearer than the start. */
export function anneal(
  start: State,
  options: Options,
  space: StateSpace,
  limits: Limits,
  { bytePrice, work, share }: Annealing,
): State {
  const [began, seconds, allWork] = [limits.seconds, share * limits.secondsLeft, work * space.goals.length];
  const chance = new Chance(start.lowHash + work);
  let walk = new Walk(start, options, space, bytePrice, chance);
  for (let done = 0; ; ) {
    const progress = Math.max(done / allWork, (limits.seconds - began) / seconds);
    if (!(progress < 1)) break;
    if (walk.isCluttered) walk = new Walk(walk.draft.state(), options, space, bytePrice, chance);
    space.checkpoint();
    const before = walk.replanner.work;
    for (let move = 0; move < MOVES_PER_LOOK; move++) walk.move(FIRST_HEAT * Math.max(0, 1 - progress / COOLING));
    done += MOVES_PER_LOOK + walk.replanner.work - before;
  }
  walk.settle();
  return crossover(start, walk.draft.state(), space, bytePrice);
}
