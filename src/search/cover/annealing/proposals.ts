import { type AtomSet, membersOf } from '../../../query/coded/atom-graph.js';
import { OF_GIVEN_VIEW, type Options } from '../candidates/options.js';
import type { Body, Catalogue, Reading } from './catalogue.js';
import { type Chance, Lottery } from './chance.js';
import type { Draft, Read, Table } from './draft.js';
import type { OwnCovers } from './own-covers.js';

/** How often each choice is made, when it comes up. Tuned on generated workloads; only having all the moves matters much. */
const ODDS = {
  fromRelaxation: 0.3,
  drop: 0.1,
  split: 0.2,
  replace: 0.75,
  replaceAll: 0.7,
  unite: 0.15,
  atomMore: 0.45,
  atomLess: 0.55,
  allColumns: 0.7,
  headMore: 0.7,
};
const MAX_PARTS = 9;
/** What each goal that could read a new view might pay for it, as a part of the proposing goal's cost. */
const CONTRIBUTION = 0.3;

interface NewView {
  readonly body: Body;
  readonly head: number;
}

export interface Proposal {
  readonly added: readonly NewView[];
  readonly dropped: readonly Table[];
  /** The size of a loss that the move might be worth. */
  readonly stake: number;
}

/** Draws the moves of the annealing. */
export class Proposals {
  private readonly goals = new Lottery();
  private readonly usedReads = new Lottery();

  constructor(
    private readonly draft: Draft,
    private readonly options: Options,
    private readonly catalogue: Catalogue,
    private readonly ownCoversOf: (goal: number) => OwnCovers,
    private readonly chance: Chance,
  ) {
    // Dear goals get more of the moves, but one huge goal must not get them all.
    const weights = options.subsets.map((_, goal) => Math.sqrt(this.costOf(goal)));
    options.subsets.forEach(({ isSmall }, goal) => {
      if (isSmall) this.goals.add(goal, weights[goal]);
    });
    const [goals, cuts] = [options.reads.goal.values, options.reads.cut.values];
    options.rememberedUsage.forEach((usage, read) => {
      if (usage > 0 && cuts[read] < OF_GIVEN_VIEW && options.subsets[goals[read]].isSmall)
        this.usedReads.add(read, weights[goals[read]] * usage);
    });
  }

  next(): Proposal | undefined {
    const { chance, draft } = this;
    if (this.goals.isEmpty) return undefined;
    if (!this.usedReads.isEmpty && chance.next() < ODDS.fromRelaxation) return this.fromRelaxation();
    const read = chance.pick(draft.rewritings[this.goals.draw(chance)].reads);
    const stake = stakeIn(read.table);
    if (chance.next() < ODDS.drop) return { added: [], dropped: [read.table], stake };
    if (chance.next() < ODDS.split) return this.split(read);
    const reading = this.neighbourOf(read);
    return reading && this.swap(reading, this.headFor(reading), read.table);
  }

  /** Mostly in the place of the table, and often of all that it makes needless for the reading's goal. */
  private swap({ body, goal, subgoal }: Reading, head: number, table: Table): Proposal {
    const { chance, draft } = this;
    const dropped = new Set(chance.next() < ODDS.replace ? [table] : []);
    if (dropped.size > 0 && chance.next() < ODDS.replaceAll)
      for (const read of draft.rewritings[goal].reads)
        if ((read.reading.subgoal.set & ~subgoal.set) === 0) dropped.add(read.table);
    return { added: [{ body, head }], dropped: [...dropped], stake: stakeIn(table) };
  }

  /** Small views often pay only together: a goal that takes one of them still needs its large view for the other atoms. */
  private split({ reading: { goal, subgoal }, table }: Read): Proposal | undefined {
    const { chance, catalogue } = this;
    const { viewOfPart } = this.ownCoversOf(goal);
    const parts = new Array<AtomSet>(2 + Math.floor(chance.next() * (MAX_PARTS - 1))).fill(0);
    chance.shuffle(membersOf(subgoal.set)).forEach((atom, at) => {
      parts[at % parts.length] |= 1 << atom;
    });
    const sets = [...new Set(parts.map((part) => viewOfPart[part]))].filter(
      (set) => this.options.subsets[goal].indexOf(set) >= 0,
    );
    const readings = sets
      .map((set) => catalogue.reading(goal, set, 0))
      .filter(({ body }) => body.members.length > 1 && body.tables.length === 0);
    if (readings.length < 2) return undefined;
    const added = readings.map((reading) => ({ body: reading.body, head: this.headFor(reading) }));
    return { added, dropped: [table], stake: stakeIn(table) };
  }

  private fromRelaxation(): Proposal | undefined {
    const { chance, options } = this;
    const { reads, views, subsets } = options;
    const read = this.usedReads.draw(chance);
    const goal = reads.goal.values[read];
    const set = subsets[goal].sets[reads.subset.values[read]];
    const reading = this.catalogue.reading(goal, set, reads.cut.values[read]);
    if (reading.body.tables.length > 0) return undefined;
    const { table } = chance.pick(this.draft.rewritings[goal].reads.filter((other) => other.reading.subgoal.set & set));
    return this.swap(reading, views.head.values[reads.view.values[read]], table);
  }

  /** A reading of the same goal with some atoms more or fewer, or another cut, if others could help to pay for its body. */
  private neighbourOf({ reading: { goal, subgoal }, table }: Read): Reading | undefined {
    const { chance, options } = this;
    const subsets = options.subsets[goal];
    const { graph } = subsets.goal;
    let set: AtomSet = subgoal.set;
    if (chance.next() < ODDS.unite) set |= chance.pick(this.draft.rewritings[goal].reads).reading.subgoal.set;
    else
      while (chance.next() < ODDS.atomMore && set !== graph.all) set |= 1 << chance.pick(membersOf(graph.around(set)));
    while (chance.next() < ODDS.atomLess && set !== 0) set ^= 1 << chance.pick(membersOf(set));
    const subset = subsets.indexOf(set);
    const cuts = subset < 0 ? [] : options.members.cutsOf(goal, subset);
    if (cuts.length === 0) return undefined;
    const reading = this.catalogue.reading(goal, set, chance.pick(cuts));
    const { body, head } = reading;
    if (body.members.length < 2 || body.tables.length > 0) return undefined;
    const affordable = (table.size?.price ?? 0) + CONTRIBUTION * this.costOf(goal) * body.members.length;
    return body.sizeWith(head).price < affordable ? reading : undefined;
  }

  /** All columns, or those that a few readings need. */
  private headFor({ body, head }: Reading): number {
    if (this.chance.next() < ODDS.allColumns) return 2 ** body.query.flags.length - 1;
    let united = head;
    while (this.chance.next() < ODDS.headMore) united |= this.chance.pick(this.catalogue.readingsOf(body)).head;
    return united;
  }

  /** With an even part of each view's price. */
  private costOf(goal: number): number {
    return this.draft.rewritings[goal].reads.reduce(
      (sum, { table }) => sum + (table.size?.price ?? 0) / table.reads.length,
      0,
    );
  }
}

function stakeIn({ size, reads }: Table): number {
  return (size?.price ?? 0) / Math.sqrt(reads.length);
}
