import type { CostModel } from '../../../cost/model.js';
import type { AtomSet } from '../../../query/coded/atom-graph.js';
import type { Joins } from '../../space/entry.js';
import { MAX_SETS, type Subsets } from '../candidates/subsets.js';
import type { Catalogue, Reading } from './catalogue.js';
import { type Draft, NO_REWRITING, overlapOf, type Rewriting, readCost, Table } from './draft.js';
import { joinEstimate, type OwnCovers } from './own-covers.js';

/** Covers are ranked by an estimate, and so many of the best are costed exactly. */
const FINALISTS = 2;
/** A change must gain this part of the cost that it touches, so that rounding errors cannot go round in circles. */
const MIN_GAIN = 1e-9;

interface Offer {
  readonly reading: Reading;
  readonly table: Table;
  readonly set: AtomSet;
  readonly cost: number;
  /** The atoms that another read may cover only if the table gets one more column for each. */
  readonly sealed: AtomSet;
  readonly columnPrice: number;
}

/** Some offers, as a list. */
interface Cover {
  readonly set: AtomSet;
  readonly sealed: AtomSet;
  readonly cost: number;
  readonly offer: Offer | undefined;
  readonly rest: Cover | undefined;
}

/** For each set, one more than the place of its cheapest cover so far. */
const PLACES = new Uint16Array(MAX_SETS);

function sizeOf(set: AtomSet): number {
  let size = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) size++;
  return size;
}

/** What the cover's tables would cost more if other reads covered these atoms too. */
function unsealing(cover: Cover, atoms: AtomSet): number {
  const sealed = cover.sealed & atoms;
  let cost = 0;
  for (let at: Cover | undefined = cover; sealed !== 0 && at?.offer; at = at.rest)
    cost += sizeOf(at.offer.sealed & sealed) * at.offer.columnPrice;
  return cost;
}

/** Joins the cheapest pair until one is left. */
function joinsOf(subsets: Subsets, sets: AtomSet[], model: CostModel): Joins | undefined {
  const { rows } = subsets;
  let joins: Joins | undefined;
  while (sets.length > 1) {
    let [least, kept, gone] = [Infinity, 0, 1];
    for (let right = 1; right < sets.length; right++) {
      for (let left = 0; left < right; left++) {
        const both = subsets.indexOf(sets[left] | sets[right]);
        if (both < 0) continue;
        const cost = model.join(rows[subsets.indexOf(sets[left])], rows[subsets.indexOf(sets[right])], rows[both]);
        if (cost < least) [least, kept, gone] = [cost, left, right];
      }
    }
    joins = { left: sets[kept], right: sets[gone], rest: joins, cost: least + (joins?.cost ?? 0) };
    sets[kept] |= sets[gone];
    sets.splice(gone, 1);
  }
  return joins;
}

/** Plans a goal of a draft again, with reads that may overlap, from the draft's tables and from new ones. */
export class Replanner {
  /** How many times it has planned a goal. */
  work = 0;

  constructor(
    private readonly draft: Draft,
    private readonly subsets: readonly Subsets[],
    private readonly catalogue: Catalogue,
    private readonly ownCoversOf: (goal: number) => OwnCovers,
    private readonly model: CostModel,
  ) {}

  /**
   * Returns the change in cost. A goal that reads a `banned` table takes the best plan without those, if there is one.
   * Any other changes only for more than `minGain`, and only to a plan with one of the `wanted` tables, if there are any.
   */
  replan(goal: number, wanted: readonly Table[] = [], banned: readonly Table[] = [], minGain = 0): number {
    const { draft } = this;
    if (!this.subsets[goal].isSmall) return 0;
    this.work++;
    const before = draft.rewritings[goal];
    const mustChange = before.reads.some(({ table }) => banned.includes(table));
    const freed = -draft.set(goal, NO_REWRITING);
    let best = before;
    let least = mustChange ? Infinity : freed * (1 - MIN_GAIN) - minGain;
    for (const cover of this.finalists(goal, least, mustChange ? [] : wanted, banned)) {
      const rewriting = this.complete(goal, cover);
      const cost = draft.set(goal, rewriting);
      draft.set(goal, NO_REWRITING);
      if (cost < least) [best, least] = [rewriting, cost];
    }
    draft.set(goal, best);
    for (const { table } of best.reads) draft.list(table.body);
    return best === before ? 0 : least - freed;
  }

  private offers(goal: number, limit: number, banned: readonly Table[]): Offer[] {
    const { model } = this;
    const { rows } = this.subsets[goal];
    const offers: Offer[] = [];
    for (const reading of this.draft.readingsFor(goal)) {
      const { body, subgoal, weight } = reading;
      for (const table of body.tables) {
        if (banned.includes(table) || !table.size) continue;
        const head = table.head | reading.head;
        const size = head === table.head ? table.size : body.sizeWith(head);
        const joining = weight * joinEstimate(subgoal.rows, rows[rows.length - 1], model);
        const cost = size.price - table.size.price + readCost(reading, size, model) + joining;
        if (cost - joining >= limit) continue;
        const sealed = body.sealedBy(reading, head);
        offers.push({ reading, table, set: subgoal.set, cost, sealed, columnPrice: size.columnPrice });
      }
    }
    return offers;
  }

  /** The cheapest cover of each set that the offers add up to, ranked with own views for the atoms that it leaves. */
  private finalists(goal: number, limit: number, wanted: readonly Table[], banned: readonly Table[]): Cover[] {
    if (limit <= 0) return [];
    const offers = this.offers(goal, limit, banned);
    const {
      rows,
      goal: { graph, query },
    } = this.subsets[goal];
    const own = this.ownCoversOf(goal);
    const goalRows = rows[rows.length - 1];
    // There is one join fewer than there are reads.
    const cost = -query.weight * joinEstimate(goalRows, goalRows, this.model);
    const empty: Cover = { set: 0, sealed: 0, cost, offer: undefined, rest: undefined };
    const covers = wanted.length > 0 ? [] : [empty];
    const extend = (rest: Cover, offer: Offer): void => {
      const set = rest.set | offer.set;
      const place = PLACES[set] - 1;
      const bound = place < 0 ? limit : covers[place].cost;
      let cost = rest.cost + offer.cost;
      if (set === rest.set || cost >= bound) return;
      cost += sizeOf(offer.sealed & rest.set) * offer.columnPrice + unsealing(rest, offer.set);
      if (cost >= bound) return;
      const cover = { set, sealed: (rest.sealed & ~offer.set) | (offer.sealed & ~rest.set), cost, offer, rest };
      if (place < 0) PLACES[set] = covers.push(cover);
      else covers[place] = cover;
    };
    for (const offer of offers) if (wanted.includes(offer.table)) extend(empty, offer);
    for (const offer of offers) for (let at = covers.length - 1; at >= 0; at--) extend(covers[at], offer);

    const finalists: Cover[] = [];
    for (const cover of covers) {
      PLACES[cover.set] = 0;
      const left = graph.all ^ cover.set;
      const cost = cover.cost + own.cost[left] + unsealing(cover, own.borrowed[left]);
      if (cost >= (finalists[FINALISTS - 1]?.cost ?? limit)) continue;
      let at = Math.min(finalists.length, FINALISTS - 1);
      for (; at > 0 && finalists[at - 1].cost > cost; at--) finalists[at] = finalists[at - 1];
      finalists[at] = { ...cover, cost };
    }
    return finalists;
  }

  /** The cover with own views for the atoms that it leaves, and without the reads that others make needless. */
  private complete(index: number, cover: Cover): Rewriting {
    const { goal } = this.subsets[index];
    const readings: Reading[] = [];
    const tables: Table[] = [];
    for (let at: Cover | undefined = cover; at?.offer; at = at.rest) {
      readings.push(at.offer.reading);
      tables.push(at.offer.table);
    }
    for (const set of this.ownCoversOf(index).viewsFor(goal.graph.all ^ cover.set)) {
      const reading = this.catalogue.reading(index, set, 0);
      readings.push(reading);
      tables.push(new Table(reading.body));
    }
    let overlap = overlapOf(readings);
    for (let at = readings.length - 1; at >= 0; at--) {
      if (readings[at].subgoal.set & ~overlap) continue;
      readings.splice(at, 1);
      tables.splice(at, 1);
      overlap = overlapOf(readings);
    }
    return {
      reads: readings.map((reading, at) => ({
        reading,
        table: tables[at],
        head: reading.body.headFor(reading, overlap),
      })),
      joins: joinsOf(
        this.subsets[index],
        readings.map(({ subgoal }) => subgoal.set),
        this.model,
      ),
    };
  }
}
