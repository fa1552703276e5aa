import type { CostModel } from '../../../cost/model.js';
import { addJoin, type Joins } from '../../space/entry.js';
import type { Goal } from '../../space/goal.js';
import { unitedState } from '../../space/planned-uses.js';
import type { State } from '../../space/state.js';
import { makeView } from '../../space/view.js';
import { headOf, withHead } from '../candidates/options.js';
import type { Body, Catalogue, Reading, Size } from './catalogue.js';

/** A view of a draft. Its head is what its reads need, so it widens and narrows as they come and go. */
export class Table {
  readonly reads: Read[] = [];
  /** Columns that it has whether or not a read needs them. */
  reserved: number | undefined;
  head = 0;
  /** Undefined while it is not in the draft. */
  size: Size | undefined;

  constructor(readonly body: Body) {}
}

export interface Read {
  readonly reading: Reading;
  readonly table: Table;
  readonly head: number;
}

export interface Rewriting {
  readonly reads: readonly Read[];
  readonly joins: Joins | undefined;
}

export const NO_REWRITING: Rewriting = { reads: [], joins: undefined };

export function priceOf(tables: readonly Table[]): number {
  return tables.reduce((sum, { size }) => sum + (size?.price ?? 0), 0);
}

export function readCost({ body, weight, subgoal }: Reading, { rows, columns }: Size, model: CostModel): number {
  const asStored = body.query.flags.length === subgoal.variables && columns === subgoal.columns;
  return weight * model.read(rows, subgoal.rows, asStored);
}

/** A state that changes in place. Each change returns what it adds to the cost. */
export class Draft {
  readonly rewritings: Rewriting[];
  /** For each goal, its readings of bodies that the draft has, and of some that it had. */
  private readonly listed: Reading[][];
  private listedBodies: Body[] = [];
  private listedWhenTidied = 0;

  constructor(
    start: State,
    private readonly goals: readonly Goal[],
    private readonly catalogue: Catalogue,
    private readonly model: CostModel,
  ) {
    this.rewritings = goals.map(() => NO_REWRITING);
    this.listed = goals.map(() => []);
    const indexes = new Map(goals.map((goal, index) => [goal, index]));
    const found = goals.map((): { reads: Read[]; joins: Joins | undefined } => ({ reads: [], joins: undefined }));
    for (const { view, uses } of start.entries()) {
      let table: Table | undefined;
      for (const use of uses) {
        const goal = indexes.get(use.goal) ?? -1;
        const reading = catalogue.readingOfUse(goal, use.subgoal.set, view, use.atoms);
        table ??= new Table(reading.body);
        found[goal].reads.push({ reading, table, head: headOf(view) });
        for (let join = use.joins; join; join = join.rest)
          found[goal].joins = addJoin(found[goal].joins, use.goal, join.left, join.right, model);
      }
    }
    found.forEach(({ reads, joins }, goal) => {
      const overlap = overlapOf(reads.map(({ reading }) => reading));
      const narrowed = reads.map((read) => ({
        ...read,
        head: read.head & read.table.body.headFor(read.reading, overlap),
      }));
      this.set(goal, { reads: narrowed, joins });
      for (const { table } of reads) this.list(table.body);
    });
  }

  set(goal: number, rewriting: Rewriting): number {
    const before = this.rewritings[goal];
    this.rewritings[goal] = rewriting;
    let change = this.goals[goal].query.weight * ((rewriting.joins?.cost ?? 0) - (before.joins?.cost ?? 0));
    for (const read of before.reads) {
      const { table } = read;
      table.reads[table.reads.indexOf(read)] = table.reads[table.reads.length - 1];
      table.reads.pop();
      if (table.size) change -= readCost(read.reading, table.size, this.model);
      change += this.fit(table);
    }
    for (const read of rewriting.reads) {
      const { table } = read;
      table.reads.push(read);
      if (table.size) change += readCost(read.reading, table.size, this.model);
      if (!table.size || read.head & ~table.head) change += this.fit(table);
    }
    return change;
  }

  reserve(table: Table, head: number | undefined): number {
    table.reserved = head;
    return this.fit(table);
  }

  /** Lets all goals know that they could read the body. */
  list(body: Body): void {
    if (body.isListed) return;
    body.isListed = true;
    this.listedBodies.push(body);
    for (const reading of this.catalogue.readingsOf(body)) this.listed[reading.goal].push(reading);
  }

  readingsFor(goal: number): readonly Reading[] {
    return this.listed[goal];
  }

  /** Forgets the bodies that have left, once they may be half of those listed. Not for a change that may yet be undone. */
  tidy(): void {
    if (this.listedBodies.length <= 2 * this.listedWhenTidied) return;
    for (const body of this.listedBodies) body.isListed = body.tables.length > 0;
    this.listedBodies = this.listedBodies.filter(({ isListed }) => isListed);
    this.listedWhenTidied = this.listedBodies.length;
    for (const [goal, readings] of this.listed.entries())
      this.listed[goal] = readings.filter(({ body }) => body.isListed);
  }

  state(): State {
    const { goals, model } = this;
    const uses = this.rewritings.flatMap(({ reads, joins }, goal) =>
      reads.map(({ reading: { atoms, subgoal }, table }, at) => {
        const piece = makeView(withHead(table.body.query, table.head), model, atoms);
        const use = { goal: goals[goal], atoms: piece.atoms, subgoal, joins: at === 0 ? joins : undefined };
        return { view: piece.view, use };
      }),
    );
    return unitedState(uses, model);
  }

  /** Gives the table the head that its reads need, or takes it out if there are none. */
  private fit(table: Table): number {
    const { body, reads, reserved, size: before } = table;
    const isNeeded = reads.length > 0 || reserved !== undefined;
    let head = reserved ?? 0;
    for (const read of reads) head |= read.head;
    if (isNeeded ? before && head === table.head : !before) return 0;

    const size = isNeeded ? body.sizeWith(head) : undefined;
    table.head = head;
    table.size = size;
    if (!before) body.tables.push(table);
    if (!size) body.tables.splice(body.tables.indexOf(table), 1);
    return this.costAt(table, size) - this.costAt(table, before);
  }

  private costAt({ reads }: Table, size: Size | undefined): number {
    if (!size) return 0;
    let cost = size.price;
    for (const { reading } of reads) cost += readCost(reading, size, this.model);
    return cost;
  }
}

/** The atoms that more than one of the readings cover. */
export function overlapOf(readings: readonly Reading[]): number {
  let covered = 0;
  let overlap = 0;
  for (const { subgoal } of readings) {
    overlap |= covered & subgoal.set;
    covered |= subgoal.set;
  }
  return overlap;
}
